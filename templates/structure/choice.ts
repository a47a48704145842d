import { isBigInteger } from "../../generator/schema/value-type.js";
import type { BranchKeys, ChoiceTerm, ElementTerm, Term } from "../../generator/terms/term.js";
import { anywhereWithin, elementsOf, isOmissible } from "../../generator/terms/traits.js";
import { isIntegerPrimitive } from "../../runtime-min/core/simple-types.js";
import { code, joined, property, rt, runtimeType, type Operand } from "../code/code.js";
import { evaluate, typedOf } from "../expressions/expressions.js";
import { skippingByInitiators } from "../fast-paths/first-initiator.js";
import type { Place } from "../context/frame.js";
import { claimBits, parseInBox, unparseInBox } from "../framing/lengths.js";
import { literal } from "../code/literals.js";
import { canSplit, processApart } from "./parts.js";
import { processMember } from "./sequence.js";
import { writeKey } from "../sinks/sparse-nodes.js";
import { clearTerm } from "../sinks/storage.js";
import { traceBranch } from "../sinks/trace.js";
import { attempt, checkpoint, uncertainty } from "../framing/uncertainty.js";
import { describeBranches, describeBranchKeys } from "./wording.js";
import { any } from "../code/writer.js";

/* Choices (section 15). */

function processBranch(place: Place, choice: ChoiceTerm, index: number): void {
  const branch = choice.children[index]!;
  const initiatedIn = choice.initiatedContent ? "choice" : undefined;
  const named = place.frame.type.choices.get(choice);
  const setCase = () => {
    if (place.unparses || !named || (branch.kind === "choice" && !branch.hidden)) return;
    writeKey(place, named.key, named.cases[index]![0]!);
  };
  const process = (start: Place) => processMember(start, branch, { initiatedIn });
  const isApart = canSplit(place) && elementsOf(branch).length > 3;
  // A cursor learns from the case what it must clear, even after a failure.
  if (place.reusesNodes) setCase();
  traceBranch(
    place,
    choice,
    index,
    () => void (isApart ? processApart(place, [branch], process) : process(place)),
  );
  if (!place.reusesNodes) setCase();
}

/** Whether a branch puts nothing in the node until it can no longer fail. */
function storesLast(place: Place, branch: Term): boolean {
  return branch.kind === "element" && branch.occurs.kind === "once" && place.route.length === 0;
}

const failsWithOwnMessage = anywhereWithin(({ statements }) =>
  statements.tests.some(({ message, recoverable }) => message !== undefined && !recoverable),
);

function failBranches(place: Place, choice: ChoiceTerm): void {
  const expected = describeBranches(choice);
  if (!failsWithOwnMessage(choice.children.at(-1)!)) return place.failIf(true, expected);
  const operands = joined([place.state, place.site(expected), place.here]);
  place.exit(code`${rt.failAfterLastBranch}(${operands})`);
}

function parseByTrial(place: Place, choice: ChoiceTerm): void {
  const { out } = place;
  const { children } = choice;
  const saved = checkpoint(place, children);
  const point = uncertainty(place, children, choice.initiatedContent);
  const firstOptional = children.findIndex(
    (each) => each.kind === "element" && each.occurs.kind !== "once",
  );
  const isWorthTrying = skippingByInitiators(
    place,
    firstOptional < 0 ? children : children.slice(0, firstOptional),
  );
  out.labelled("chosen", (done) => {
    const tryBranch = (branch: Term, index: number) => {
      point.open();
      attempt(place, "branch", (trial) => {
        processBranch(trial, choice, index);
        out.line(done);
      });
      out.if(point.isFinal, () => place.exit());
      if (!storesLast(place, branch)) clearTerm(place, branch);
      saved.restore();
    };
    children.forEach((branch, index) =>
      out.if(isWorthTrying(index), () => tryBranch(branch, index)),
    );
    point.close();
    failBranches(place, choice);
  });
  point.close();
}

/** Each arm runs for its labels, and `otherwise` leaves. */
function switchOn(
  place: Place,
  subject: Operand,
  arms: readonly (readonly [Operand[], () => void])[],
  otherwise: () => void,
): void {
  const { out } = place;
  out.block(code`switch (${subject})`, () => {
    for (const [labels, body] of arms.filter(([each]) => each.length > 0)) {
      const header = joined(
        labels.map((label) => code`case ${label}:`),
        "\n",
      );
      out.block(header, () => {
        body();
        out.line(code`break;`);
      });
    }
    out.block(code`default:`, otherwise);
  });
}

/** Runs `branch` for the one that the choiceDispatchKey selects. */
export function dispatchOn(
  place: Place,
  choice: ChoiceTerm,
  branch: (index: number) => void,
): void {
  const { out } = place;
  const { key: expression, keys } = choice.dispatch!;
  const typed = typedOf(place, expression);
  const [inner] = typed.kind === "builtIn" && typed.name === "String" ? typed.operands : [];
  const isNumeric =
    place.program.analysis.fastPaths &&
    inner !== undefined &&
    isIntegerPrimitive(inner.type.primitive) &&
    !isBigInteger(inner.type);
  const result = evaluate(place, expression, "key", isNumeric ? inner : typed);
  const key =
    typeof result === "object"
      ? result
      : out.constant("key", code`${result} as ${isNumeric ? code`number` : code`string`}`);
  const labelsOf = ({ texts }: BranchKeys): Operand[] =>
    isNumeric ? texts.filter((text) => String(Number(text)) === text).map(Number) : [...texts];
  const otherwise = () => {
    place.refuseIf(
      !isNumeric && code`${key} === ""`,
      "choiceDispatchKey is an empty string",
      "schema",
    );
    place.failIf(true, describeBranchKeys(choice), isNumeric ? code`String(${key})` : key);
  };
  const branchAt = (index: number) => () => branch(index);
  if (keys.every(({ ranges }) => ranges.length === 0)) {
    return switchOn(
      place,
      key,
      keys.map((each, index) => [labelsOf(each), branchAt(index)]),
      otherwise,
    );
  }
  const number = isNumeric ? key : out.constant("number", code`${rt.integerKey}(${key})`);
  const bound = (value: bigint) => (isNumeric ? Number(value) : value);
  const arms = keys.map((each, index): [Operand[], () => void] => {
    const inRanges = each.ranges.map(
      ([low, high]) => code`${number} >= ${bound(low)} && ${number} <= ${bound(high)}`,
    );
    const holds = any(...labelsOf(each).map((label) => code`${key} === ${label}`), ...inRanges);
    return [holds === false ? [] : [holds], branchAt(index)];
  });
  switchOn(place, true, arms, otherwise);
}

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
  const { out, frame, program, state } = place;
  const { node } = frame.holderOf();
  const keysOf = (term: Term) =>
    elementsOf(term).flatMap((each) => (each.hidden ? [] : frame.type.members.get(each)!.key));
  const own = keysOf(choice.children[index]!);
  const others = [...new Set(keysOf(choice))].filter((key) => !own.includes(key));
  const isSuspect =
    others.length > maxSoughtKeys ||
    any(...others.map((key) => code`${property(node, key)} !== undefined`));
  out.if(isSuspect, () => {
    const owners = program.built("keyOwners", code`${rt.keyOwners}(${table})`);
    out.line(code`${state}.site = ${place.site()};`);
    out.line(code`${rt.checkBranch}(${node}, ${name}, ${owners});`);
  });
}

function unparseBranches(place: Place, choice: ChoiceTerm): void {
  const { out, frame, program, state } = place;
  const named = frame.type.choices.get(choice);
  if (!named) return processBranch(place, choice, Math.max(defaultBranch(choice), 0));
  const { node } = frame.holderOf();
  const table = program.constant(
    "branchKeys",
    literal(keysOfBranches(place, choice)),
    code`readonly ${runtimeType("BranchKeys")}[]`,
  );
  const inferred = code`${rt.inferCase}(${joined([node, table, named.cases[defaultBranch(choice)]?.[0]])})`;
  const name = out.constant("branch", code`${property(node, named.key)} ?? ${inferred}`);
  const arms = named.cases.map((cases, index): [Operand[], () => void] => [
    [...cases],
    () => {
      refuseOtherBranches(place, choice, index, name, table);
      processBranch(place, choice, index);
    },
  ]);
  switchOn(place, name, arms, () => {
    out.line(code`${state}.site = ${place.site()};`);
    out.line(code`throw ${rt.noSuchCase}(${name}, ${table});`);
  });
}

export function processChoice(place: Place, choice: ChoiceTerm): Place {
  const { lengthInBits, dispatch } = choice;
  const branches = (inside: Place) => {
    if (inside.unparses) unparseBranches(inside, choice);
    else if (dispatch) dispatchOn(inside, choice, (index) => processBranch(inside, choice, index));
    else parseByTrial(inside, choice);
  };
  if (lengthInBits === undefined) branches(place);
  else if (!place.unparses) parseInBox(claimBits(place, lengthInBits), branches);
  else {
    const room = { length: lengthInBits, inCharacters: false, isKnown: true };
    unparseInBox(
      place,
      { ...choice, lengthInBits: undefined },
      room,
      { encoding: undefined, gapUnitInBits: 8 },
      branches,
    );
  }
  return place.with({ residue: undefined });
}
