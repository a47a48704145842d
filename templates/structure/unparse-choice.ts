import type { ChoiceTerm, ElementTerm, Term } from "../../generator/terms/term.js";
import { lenderOfCases } from "../../generator/terms/case-names.js";
import { elementsOf, isOmissible, leftOutAs } from "../../generator/terms/traits.js";
import { code, joined, property, rt, runtimeType, type Operand } from "../code/code.js";
import { any } from "../code/conditions.js";
import { literal } from "../code/literals.js";
import type { Place } from "../context/place.js";
import { processBranch } from "./choice.js";
import { select } from "./dispatch.js";

/* The branch that an infoset has (section 15.1.3). */

type BranchRow = [name: string, keys: string[], required: number];

/** The branches that end in no further choice, with the keys that tell them apart. */
function keysOfBranches(place: Place, choice: ChoiceTerm): BranchRow[] {
  const { type } = place.frame;
  const keyOf = (element: ElementTerm) => type.members.get(element)!.key;
  const requiredIn = (term: Term): Term[] =>
    isOmissible(term) || term.kind === "choice"
      ? []
      : term.kind === "element"
        ? [term]
        : term.children.flatMap(requiredIn);
  return choice.children.flatMap((branch, index): BranchRow[] => {
    const name = type.choices.get(choice)!.cases[index]![0]!;
    const leftOut = leftOutAs(branch);
    if (leftOut) return [[name, [...leftOut.keys], 0]];
    const lender = lenderOfCases(type, choice, branch);
    const lent = lender ? elementsOf(lender) : [];
    const visible = elementsOf(branch).filter((each) => !each.hidden && !lent.includes(each));
    const required = visible.filter((each) => requiredIn(branch).includes(each));
    const inner: BranchRow[] = lender ? keysOfBranches(place, lender) : [[name, [], 0]];
    return inner.map(([each, keys, count]): BranchRow => {
      const all = [...keys.slice(0, count), ...required.map(keyOf), ...keys, ...visible.map(keyOf)];
      return [each, [...new Set(all)], count + required.length];
    });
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
  const keysOf = (term: Term): readonly string[] => {
    if (term.kind !== "element") return leftOutAs(term)?.keys ?? term.children.flatMap(keysOf);
    return term.hidden ? [] : [frame.type.members.get(term)!.key];
  };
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
        if (!leftOutAs(choice.children[index]!))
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
