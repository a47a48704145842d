import { code, rt, type Operand } from "../code/code.js";
import type { Place } from "../context/place.js";

/** Notes that from here to `end` a record may have no fields. See cursors/slack.ts in the runtime. */
export function noteSlack(place: Place, end: Operand): void {
  const { out, state, here, plan, infoset, term } = place;
  // A tree has no bad records.
  if (infoset.file === "parse" || !plan.records.slackTerms().has(term)) return;
  out.if(code`${here} < ${end}`, () => out.line(code`${rt.noteSlack}(${state}, ${here}, ${end});`));
}
