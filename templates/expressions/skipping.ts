import { canWait } from "../../generator/analysis/pending.js";
import { variablesSetWithin } from "../../generator/analysis/variables.js";
import { code, rt } from "../code/code.js";
import type { Place } from "../context/place.js";
import { isPending } from "./context.js";
import { leavePending } from "./variables.js";

/** Unparses a term, or leaves it for a later pass if one of its properties is not yet known. */
export function skippable(place: Place, body: (start: Place) => Place): Place {
  const { term, out, state } = place;
  if (!term.expressions.some((each) => isPending(place, each) && !canWait(each)))
    return body(place);
  let after = place;
  const depth = out.constant("depth", code`${state}.depth`);
  out.labelled("written", (leave) => {
    const exit = () => {
      out.line(code`${rt.skipTerm}(${state}, ${depth});`);
      for (const variable of variablesSetWithin(term)) leavePending(place, variable);
      out.line(leave);
    };
    after = body(place.with({ exit }));
  });
  return after.with({ exit: place.exit });
}
