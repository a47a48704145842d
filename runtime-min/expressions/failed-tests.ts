import { Fault } from "../core/errors.js";
import { NOTHING } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";

/*
 * An assert or a discriminator that fails after its term, which is from `start` to `end`. It is
 * shown at `start`. The three differ in how far they count as having got.
 */

/** For an assert on complex content. It gets as far as any failure that the content went on from. */
export function failAssert(
  state: ParseState,
  site: number,
  start: number,
  end: number,
  expected: string,
  message?: string,
  reach = end,
): number {
  const fault = message === undefined ? undefined : new Fault(message);
  if (fault) fault.place = { site, position: start };
  state.fail(site, reach, expected, fault ?? (start < end ? start - end : undefined));
  state.failedAt = end;
  return NOTHING;
}

/** For a simple element. A failure of the field after it has got further. */
export function failValue(
  state: ParseState,
  site: number,
  start: number,
  end: number,
  expected: string,
  message?: string,
): number {
  return failAssert(state, site, start, end, expected, message, Math.max(end - 1, start));
}

/** Complex content that a discriminator refuses was the wrong thing to read, with all its failures. */
export function failDiscriminator(
  state: ParseState,
  site: number,
  start: number,
  end: number,
  expected: string,
  message?: string,
): number {
  if (start < end && state.furthestPosition <= (state.source.layerPosition ?? end)) {
    state.furthestPosition = NOTHING;
  }
  return failAssert(state, site, start, end, expected, message, Math.min(start + 1, end));
}
