import type { ElementTerm, SimpleContent, TextRepresentation } from "../../generator/terms/term.js";
import { isSearchableByByte } from "../../runtime-min/text/delimiter-scope.js";
import { code, joined, rt, type Local } from "../code/code.js";
import type { Collector } from "../sinks/collector.js";
import type { Place } from "../context/frame.js";
import type { Membership } from "../framing/separators.js";
import { charsetOf, delimiterOf, escapeSchemeOf } from "../expressions/settings.js";

/* The items of an array of delimited strings that need no decision are taken in one loop. */

function isUnframed({ framing, statements }: ElementTerm): boolean {
  return (
    !framing.initiator &&
    !framing.terminator &&
    framing.leadingSkipInBits + framing.trailingSkipInBits === 0 &&
    8 % framing.alignmentInBits === 0 &&
    statements.tests.length + statements.setVariables.length === 0
  );
}

function plainTextOf(content: SimpleContent): TextRepresentation | undefined {
  const { representation: text, length, conversion, nil } = content;
  if (text.kind !== "text" || length.kind !== "delimited" || conversion.kind !== "none")
    return undefined;
  if (nil && nil.kind !== "literalValue") return undefined;
  const { charset } = text.encoding;
  const settings = [...(text.escape?.settings ?? []), ...(nil ? [nil.values.text] : [])];
  const isPlain =
    charset &&
    isSearchableByByte(charset) &&
    !text.trims &&
    settings.every((each) => typeof each === "string");
  return isPlain ? text : undefined;
}

/** Whether nothing but the value of an occurrence is wanted, and it cannot be cut off half way. */
function wantsOnlyValues(place: Place, element: ElementTerm): boolean {
  const { program, target, frame } = place;
  const { fastPaths, mixesBitOrders, tunables } = program.analysis;
  return (
    fastPaths &&
    !mixesBitOrders &&
    tunables.maximumSimpleElementSizeInCharacters === Infinity &&
    place.mode !== "resumable" &&
    !place.isMissing &&
    target.file !== "trace" &&
    [...target.needs.of(frame.type, element)].every((kind) => kind === "read" || kind === "counted")
  );
}

/** Comes before each occurrence that is tried. `seen` counts those so far, absent ones too. */
export function takePlainItems(
  outer: Place,
  element: ElementTerm,
  { separators, initiatedIn }: Membership,
  collector: Collector,
  { seen, max }: { readonly seen: Local; readonly max: number },
  onFull: () => void,
): void {
  const { content } = element;
  const { count, plainList } = collector;
  if (!separators || separators.position === "postfix" || initiatedIn || !plainList) return;
  if (content.kind !== "simple" || !isUnframed(element) || !wantsOnlyValues(outer, element)) return;
  const text = plainTextOf(content);
  if (!text) return;
  const place = outer.with({ term: element });
  const { out, state, position, scope } = place;
  const { maxOccursBounds } = place.program.analysis.tunables;
  const charset = charsetOf(place, text.encoding);
  const nilValue =
    content.nil?.kind === "literalValue" ? delimiterOf(place, content.nil.values) : undefined;
  const escapeScheme = text.escape ? escapeSchemeOf(place, text.escape, charset) : undefined;
  const most = Math.min(max, maxOccursBounds);
  const maxCount = max === Infinity ? most : code`${count} + ${most} - ${seen}`;
  const format = joined([charset, escapeScheme ?? (nilValue && code`undefined`), nilValue]);
  const reader = place.program.built("plainItems", code`new ${rt.PlainItems}(${format})`);
  const operands = joined([state, position, scope, separators.leads, plainList, count, maxCount]);
  place.moveTo(code`${reader}.take(${operands})`);
  out.if(code`${state}.itemCount > ${count}`, () => {
    out.lineIfUsed(seen, code`${seen} += ${state}.itemCount - ${count};`);
    out.assign(count, code`${state}.itemCount`);
    separators.notePresent(place);
    out.if(max < Infinity && code`${seen} === ${max}`, onFull);
  });
}
