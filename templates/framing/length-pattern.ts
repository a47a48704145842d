import type { DataPattern, Encoding } from "../../generator/terms/term.js";
import { code, rt, type Code, type Operand } from "../code/code.js";
import { literal } from "../code/literals.js";
import type { Place } from "../context/place.js";
import { charsetOf } from "../expressions/settings.js";

/** The first literal text of some length, which tells one pattern of an element from another. */
function wordsOf({ source }: RegExp): string {
  const plain = source
    .replace(/\\\//g, " ")
    .replace(/\\(?:x..|u....|.)|\[[^\]]*\]|\{[^}]*\}/g, "|");
  return /\w[\w -]{2,15}/.exec(plain)?.[0] ?? "";
}

/** Enforces one of Daffodil's limits on text, if it is set. */
export function checkCharacters(
  place: Place,
  tunable: "maximumRegexMatchLengthInCharacters" | "maximumSimpleElementSizeInCharacters",
  count: Operand,
): void {
  const most = place.plan.tunables[tunable];
  if (most === Infinity) return;
  place.refuseIf(code`${count} > ${most}`, `the text is longer than ${tunable} (${most})`, "limit");
}

function matchCall(
  place: Place,
  pattern: DataPattern,
  encoding: Encoding,
  charset: Operand,
  start: Operand,
): Code {
  const { state } = place;
  const { regex, touchesEnd } = pattern;
  const automaton = place.plan.fast.automaton(pattern, encoding);
  if (!automaton) {
    const both = place.constant(`pattern ${wordsOf(regex)}`, literal({ regex, touchesEnd }));
    return code`${rt.matchPattern}(${state}, ${both}, ${charset}, ${start})`;
  }
  const built = place.built(
    `automaton ${wordsOf(regex)}`,
    code`new ${rt.Automaton}(${literal({ ...automaton })})`,
  );
  return code`${built}.match(${state}, ${charset}, ${start})`;
}

/** Matches a regular expression at the next place where text can start (section 12.3.5). */
export function findMatchEnd(
  place: Place,
  pattern: DataPattern,
  encoding: Encoding,
): { readonly start: Operand; readonly end: Operand } {
  const { out, here } = place;
  const charset = charsetOf(place, encoding);
  const isAligned = place.residue === 0 || encoding.charset?.alignmentInBits === 1;
  const start = out.constant(
    "matchStart",
    isAligned ? here : code`${rt.alignUp}(${here}, ${charset}.alignmentInBits)`,
  );
  const end = out.variable("matchEnd", undefined, code`number`);
  const match = matchCall(place, pattern, encoding, charset, start);
  place.guarded(() => place.decideInto(end, match));
  const count = code`${rt.countCharacters}(${place.bytes}, ${charset}, ${start}, ${end})`;
  checkCharacters(place, "maximumRegexMatchLengthInCharacters", count);
  return { start, end };
}
