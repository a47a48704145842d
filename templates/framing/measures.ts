import type { Encoding } from "../../generator/terms/term.js";
import { code, rt, type Operand } from "../code/code.js";
import type { Place } from "../context/place.js";
import { charsetOf } from "../expressions/settings.js";

/* dfdl:valueLength and dfdl:contentLength of the element at hand, where an expression asks. */

export type Region = "value" | "content";

/** Each measure is worked out only if it is asked for. */
export function noteLength(
  place: Place,
  region: Region,
  bits: () => Operand,
  characters: () => Operand | undefined = () => 0,
): void {
  const element = place.term;
  if (element.kind !== "element") return;
  for (const [unit, measure] of [
    ["Bits", bits],
    ["Characters", characters],
  ] as const) {
    const length = place.needs(element, `${region}${unit}`) ? measure() : undefined;
    if (length === undefined) continue;
    place.out.line(code`${place.entry(element, `${region}${unit}`)} = ${length};`);
  }
}

export function isMeasured(place: Place, region: Region): boolean {
  const { term } = place;
  if (term.kind !== "element") return false;
  return place.needs(term, `${region}Bits`) || place.needs(term, `${region}Characters`);
}

export function noteRange(
  place: Place,
  region: Region,
  start: Operand,
  end: Operand,
  encoding: Encoding | undefined,
): void {
  const count = (charset: Operand) =>
    code`${rt.countCharacters}(${place.bytes}, ${charset}, ${start}, ${end})`;
  const characters = () => encoding && count(charsetOf(place, encoding));
  noteLength(place, region, () => code`${end} - (${start})`, characters);
}

/** Whether the unparser has left no gap from now to where the result is used. */
export function withoutGaps(place: Place): Operand {
  if (!place.unparses || place.plan.pending.size === 0) return true;
  const gaps = code`${place.state}.gaps`;
  return code`${gaps} === ${place.out.constant("gaps", gaps)}`;
}

/** Measures what `body` passes over. */
export function measuring(
  place: Place,
  region: Region,
  encoding: Encoding | undefined,
  body: () => Place,
): Place {
  if (!isMeasured(place, region)) return body();
  const start = place.mark(`${region}Start`);
  const isKnown = withoutGaps(place);
  const after = body();
  place.out.if(isKnown, () => noteRange(place, region, start, after.here, encoding));
  return after;
}
