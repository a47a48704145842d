import type { Encoding } from "../generator/terms/term.js";
import type { DataPattern } from "../runtime-min/parse/pattern.js";
import { code, rt, type Operand } from "./code.js";
import type { Place } from "./frame.js";
import { literal } from "./literals.js";
import { charsetOf } from "./settings.js";

/** Enforces one of Daffodil's limits on text, if it is set. */
export function checkCharacters(
  place: Place,
  tunable: "maximumRegexMatchLengthInCharacters" | "maximumSimpleElementSizeInCharacters",
  count: Operand,
): void {
  const most = place.program.analysis.tunables[tunable];
  if (most === Infinity) return;
  place.refuseIf(code`${count} > ${most}`, `the text is longer than ${tunable} (${most})`, "limit");
}

/** Matches a regular expression at the next place where text can start (section 12.3.5). */
export function findMatchEnd(
  place: Place,
  { regex, touchesEnd }: DataPattern,
  encoding: Encoding,
): { readonly start: Operand; readonly end: Operand } {
  const { out, state, here } = place;
  const charset = charsetOf(place, encoding);
  const isAligned = place.residue === 0 || encoding.charset?.alignmentInBits === 1;
  const start = out.constant(
    "start",
    isAligned ? here : code`${rt.alignUp}(${here}, ${charset}.alignmentInBits)`,
  );
  const pattern = place.program.constant("pattern", literal({ regex, touchesEnd }));
  const end = out.variable("end", undefined, code`number`);
  const match = code`${rt.matchPattern}(${state}, ${pattern}, ${charset}, ${start})`;
  place.guarded(() => place.decideInto(end, match));
  const count = code`${rt.countCharacters}(${place.bytes}, ${charset}, ${start}, ${end})`;
  checkCharacters(place, "maximumRegexMatchLengthInCharacters", count);
  return { start, end };
}
