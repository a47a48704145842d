import type { ElementTerm } from "../../generator/terms/term.js";
import { code, joined, rt, type Local } from "../code/code.js";
import type { Occurrences, Place } from "../context/place.js";
import { plainEscapeEdges, readsPlainText } from "../expressions/plain-text.js";
import { charsetOf, delimiterOf, escapeSchemeOf } from "../expressions/settings.js";
import type { Membership } from "../framing/separators.js";

/* The items of an array of delimited strings that need no decision are taken in one loop. */

/** Comes before each occurrence that is tried. `seen` counts those so far, absent ones too. */
export function takePlainItems(
  outer: Place,
  element: ElementTerm,
  { separators, initiatedIn }: Membership,
  occurrences: Occurrences,
  { seen, max }: { readonly seen: Local; readonly max: number },
  onFull: () => void,
): void {
  const { count, plainItems: items } = occurrences;
  if (!separators || separators.position === "postfix" || initiatedIn || !items || outer.waits)
    return;
  const plan = outer.plan.fast.plainItems(outer.frame.type, element);
  if (!plan) return;
  const { text } = plan;
  const place = outer.with({ term: element });
  const { out, state, position, scope } = place;
  const { maxOccursBounds } = place.plan.tunables;
  const charset = charsetOf(place, text.encoding);
  const nilValue = plan.nilValue && delimiterOf(place, plan.nilValue);
  const escapeScheme =
    text.escape &&
    (readsPlainText(place)
      ? plainEscapeEdges(place, text.escape)
      : escapeSchemeOf(place, text, charset));
  const most = Math.min(max, maxOccursBounds);
  const maxCount = max === Infinity ? most : code`${count} + ${most} - ${seen}`;
  const format = joined([charset, escapeScheme ?? (nilValue && code`undefined`), nilValue]);
  const reader = place.built("plainItems", code`new ${rt.PlainItems}(${format})`);
  const operands = joined([state, position, scope, separators.leads, items, count, maxCount]);
  place.moveTo(code`${reader}.take(${operands})`);
  out.if(code`${reader}.count > ${count}`, () => {
    out.lineIfUsed(seen, code`${seen} += ${reader}.count - ${count};`);
    out.assign(count, code`${reader}.count`);
    separators.notePresent(place);
    out.if(max < Infinity && code`${seen} === ${max}`, onFull);
  });
}
