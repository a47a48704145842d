import type { ChoiceTerm, ElementTerm, Term } from "../../generator/terms/term.js";
import { elementsOf, isOmissible } from "../../generator/terms/traits.js";
import { code, joined, property, rt, runtimeType, type Operand } from "../code/code.js";
import { any } from "../code/conditions.js";
import { literal } from "../code/literals.js";
import type { Place } from "../context/place.js";
import { processBranch } from "./choice.js";
import { select } from "./dispatch.js";

/* The branch that an infoset has (section 15.1.3). */

/** The branches that end in no further choice, with the keys that tell them apart. */
function keysOfBranches(
  place: Place,
  choice: ChoiceTerm,
): [name: string, keys: string[], required: number][] {
  const { members, choices } = place.frame.type;
  const requiredIn = (term: Term): Term[] =>
    isOmissible(term) || term.kind === "choice"
      ? []
      : term.kind === "element"
        ? [term]
        : term.children.flatMap(requiredIn);
  return choice.children.flatMap((branch, index) => {
    if (branch.kind === "choice" && !branch.hidden) return keysOfBranches(place, branch);
    const visible = elementsOf(branch).filter(({ hidden }) => !hidden);
    const required = visible.filter((each) => requiredIn(branch).includes(each));
    const keys = [...new Set([...required, ...visible].map((each) => members.get(each)!.key))];
    return [[choices.get(choice)!.cases[index]![0]!, keys, required.length]];
  });
}

/** The branch for an infoset that has nothing of the choice (section 15.1.3). */
function defaultBranch({ children, hidden }: ChoiceTerm): number {
  const preferences: ((element: ElementTerm) => boolean)[] = [
    (element) => element.hidden || element.occurs.min === 0,
    ({ outputValue, occurs }) => outputValue !== undefined || occurs.min === 0,
    () => true,
  ];
  const indexes = preferences.map((suits) =>
    children.findIndex((branch) => isOmissible(branch) && elementsOf(branch).every(suits)),
  );
  return indexes.slice(hidden ? 1 : 0).find((index) => index >= 0) ?? -1;
}

/** Up to so many keys are quicker to look for than those of the node are to look through. */
const maxSoughtKeys = 4;

function refuseOtherBranches(
  place: Place,
  choice: ChoiceTerm,
  index: number,
  name: Operand,
  table: Operand,
): void {
  const { out, frame, state } = place;
  const { node } = frame.holderOf();
  const keysOf = (term: Term) =>
    elementsOf(term).flatMap((each) => (each.hidden ? [] : frame.type.members.get(each)!.key));
  const own = keysOf(choice.children[index]!);
  const others = [...new Set(keysOf(choice))].filter((key) => !own.includes(key));
  const isSuspect =
    others.length > maxSoughtKeys ||
    any(...others.map((key) => code`${property(node, key)} !== undefined`));
  out.if(isSuspect, () => {
    const owners = place.built("keyOwners", code`${rt.keyOwners}(${table})`);
    out.line(code`${state}.site = ${place.site()};`);
    out.line(code`${rt.checkBranch}(${node}, ${name}, ${owners});`);
  });
}

export function unparseBranches(start: Place, choice: ChoiceTerm): void {
  const { frame } = start;
  const named = frame.type.choices.get(choice);
  if (!named) return processBranch(start, choice, Math.max(defaultBranch(choice), 0));
  const { node } = frame.holderOf();
  const table = start.constant(
    "branchKeys",
    literal(keysOfBranches(start, choice)),
    code`readonly ${runtimeType("BranchKeys")}[]`,
  );
  const inferred = code`${rt.inferCase}(${joined([node, table, named.cases[defaultBranch(choice)]?.[0]])})`;
  select(
    start,
    choice,
    start.out.constant("branch", code`${property(node, named.key)} ?? ${inferred}`),
    {
      keyType: code`unknown`,
      arms: (_place, subject) => ({ subject, labelsOf: (index) => named.cases[index]! }),
      branch(place, index, name) {
        refuseOtherBranches(place, choice, index, name, table);
        processBranch(place, choice, index);
      },
      otherwise(place, name) {
        place.out.line(code`${place.state}.site = ${place.site()};`);
        place.out.line(code`throw ${rt.noSuchCase}(${name}, ${table});`);
      },
    },
  );
}
