import { termsOf } from "../../generator/analysis/instances.js";
import type { VariableDeclaration } from "../../generator/schema/components.js";
import type { Assignment } from "../../generator/terms/term.js";
import { code, rt, runtimeType } from "../code/code.js";
import { literal } from "../code/literals.js";
import type { Place } from "../context/place.js";
import { localVariables } from "../expressions/context.js";
import { variableIndex } from "../expressions/operations.js";
import { inForce, valueOf } from "../expressions/variables.js";
import { followedBy } from "./sequel.js";

/* How long the instances of variables last (section 7.7.2). */

/** Carries what `body` sets the variables to into the next pass, where it may be read earlier. */
export function awaiting(
  place: Place,
  variables: readonly VariableDeclaration[],
  body: () => void,
): void {
  const { out, state, frame, program, infoset } = place;
  const kept = variables
    .filter((each) => place.unparses && program.plan.awaited.has(each))
    .map((variable) => {
      const index = variableIndex(program, variable);
      const name = `${variable.name}$variable${index}In${termsOf(frame.type.group).indexOf(place.term)}`;
      const field = infoset.sides.field(
        { side: frame.holderOf().side, owner: frame.type },
        {
          name,
          type: runtimeType("Value"),
          isList: false,
        },
      );
      out.line(code`${rt.awaitVariable}(${state}, ${index}, ${field});`);
      return code`${field} = ${state}.variables[${index}]!.value;`;
    });
  body();
  for (const statement of kept) out.line(statement);
}

/** dfdl:newVariableInstance. After a failure, the point of uncertainty puts the old ones back. */
export function withNewVariables(
  outside: Place,
  assignments: readonly Assignment[],
  body: (inside: Place) => void,
): void {
  const { out, state, program } = outside;
  const active = inForce(outside, assignments);
  const shared = active.filter(({ variable }) => !program.plan.local.has(variable));
  const outer = shared.length > 0 && out.constant("outerVariables", code`${state}.variables`);
  const first = shared.find(({ value }) => value);
  let place = outside;
  for (const each of active) {
    const { variable } = each;
    const index = variableIndex(program, variable);
    const value = each.value && valueOf(place, each);
    if (value === undefined) out.line(code`${rt.renewVariable}(${state}, ${index});`);
    else if (shared.includes(each)) {
      const create = each === first ? rt.newVariable : rt.nextVariable;
      out.line(code`${create}(${state}, ${index}, ${value});`);
    } else {
      place = place.knowing(
        localVariables,
        new Map(place.recall(localVariables)).set(variable, value),
      );
    }
  }
  const variables = shared.map(({ variable }) => variable);
  const restore = () => {
    if (!outer) return;
    const indexes = variables.map((each) => variableIndex(program, each)).sort((a, b) => a - b);
    const renewed = outside.constant("renewed", literal(indexes));
    out.line(code`${rt.restoreVariables}(${state}, ${outer}, ${renewed});`);
  };
  awaiting(place, variables, () => body(followedBy(place, restore)));
  restore();
}
