import type { ParseState, Progress } from "./parse-state.js";

/* What a parser keeps while it waits for data, so that its work stays linear. */

export function progressOf(data: { progress?: Progress | undefined }): Progress {
  return (data.progress ??= {
    scan: undefined,
    escape: undefined,
    count: undefined,
    retryAt: 0,
    repeats: undefined,
  });
}

/** For a parser that will not go on where it starved. */
export function forgetProgress(progress: Progress): void {
  progress.scan = progress.escape = progress.count = undefined;
  progress.retryAt = 0;
}

/** Whether more data can come into scope. */
export function expectsMore({ ended, box }: Partial<Pick<ParseState, "ended" | "box">>): boolean {
  return ended === false && box! < 0;
}

/** Whether a starved decision is worth repeating on the data at hand. */
export function isWorthRetrying({ ended, available, progress }: ParseState): boolean {
  return ended || progress === undefined || available >= progress.retryAt;
}

/** Lets a starved parser go on. */
export function endStarving(state: ParseState): void {
  state.starved = false;
  if (state.progress) state.progress.retryAt = 0;
}

/** Up to 256 KiB, a decision that must start over is repeated for every new chunk. */
const maxEagerBits = 0x200000;
/** In small chunks it is put off sooner: once its repeats have gone over 16 MiB. */
const maxRepeatedBits = 0x8000000;

/** Like `touchEnd`, for work that must start over at `start`. Backing off keeps that linear. */
export function touchEndFrom(state: ParseState, start: number): void {
  state.touchEnd();
  if (!state.starved) return;
  const progress = progressOf(state);
  const reached = state.limit;
  const last = progress.repeats;
  const doneBits = reached - start;
  const bits = doneBits + (last?.start === start && last.reached < reached ? last.bits : 0);
  progress.repeats = { start, reached, bits };
  if (doneBits > maxEagerBits || bits > maxRepeatedBits) progress.retryAt = reached + doneBits;
}
