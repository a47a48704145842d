import type { ChoiceTerm } from "../../generator/terms/term.js";
import { code, joined, rt, type Code, type Local, type Operand } from "../code/code.js";
import { any } from "../code/conditions.js";
import { nameOfTerm, type Place } from "../context/place.js";
import { typedOf } from "../expressions/context.js";
import { evaluate } from "../expressions/expressions.js";
import type { Carried } from "../framing/separators.js";
import { describeBranchKeys } from "../framing/wording.js";
import { isTiedHere } from "./assertions.js";
import { processApart } from "./parts.js";

/* Going straight to a branch: by the choiceDispatchKey (section 15.1.2), or by the infoset's case. */

/** Where the branches from `first` on end that the function at hand has. */
export function endOfStretch(place: Place, choice: ChoiceTerm, first: number): number {
  const { children } = choice;
  const isTied = (start: number) =>
    children.slice(start).some((branch) => isTiedHere(place, branch));
  return (
    place.plan.fast.split(choice).starts.find((start) => start > first && !isTied(start)) ??
    children.length
  );
}

/** Leaves the branches from `first` on to another function. */
export function goOnAt(
  place: Place,
  choice: ChoiceTerm,
  first: number,
  carried: Carried,
  body: (inside: Place, carried: Readonly<Record<string, Local>>) => void,
  purpose = "",
): void {
  const { plan, frame } = place;
  const branch = nameOfTerm(frame, choice.children[first]!);
  const part = {
    name: `${purpose} ${plan.nameOf(frame.type)} branches from ${branch}`,
    qualifier: `in ${plan.useOf(frame.instance)}`,
    carried,
  };
  processApart(place, part, (inside, _separators, own) => body(inside, own));
}

/** How to choose among the branches by a key. Each function that has some of them asks anew. */
export interface Selection {
  readonly keyType: Code;
  /** What is switched on, and the labels of each branch. */
  arms(
    place: Place,
    key: Operand,
  ): { subject: Operand; labelsOf(index: number): readonly Operand[] };
  branch(place: Place, index: number, key: Operand): void;
  /** It must leave. */
  otherwise(place: Place, key: Operand): void;
  readonly purpose?: string;
}

export function select(
  place: Place,
  choice: ChoiceTerm,
  key: Operand,
  selection: Selection,
  first = 0,
): void {
  const { out } = place;
  const end = endOfStretch(place, choice, first);
  const { subject, labelsOf } = selection.arms(place, key);
  out.block(code`switch (${subject})`, () => {
    for (let index = first; index < end; index++) {
      const labels = labelsOf(index).map((label) => code`case ${label}:`);
      if (labels.length === 0) continue;
      out.block(joined(labels, "\n"), () => {
        selection.branch(place, index, key);
        out.line(code`break;`);
      });
    }
    out.block(code`default:`, () => {
      if (end === choice.children.length) return selection.otherwise(place, key);
      const carried = { key: { value: key, type: selection.keyType } };
      const goOn = (inside: Place, own: Readonly<Record<string, Local>>) =>
        select(inside, choice, own.key!, selection, end);
      goOnAt(place, choice, end, carried, goOn, selection.purpose);
    });
  });
}

/** Runs `branch` for the one that the choiceDispatchKey selects. `purpose` names the work. */
export function dispatchOn(
  start: Place,
  choice: ChoiceTerm,
  purpose: string,
  branch: (place: Place, index: number) => void,
): void {
  const { key: expression, keys } = choice.dispatch!;
  const typed = typedOf(start, expression);
  const integer = start.plan.fast.numericKey(typed);
  const keyType = integer ? code`number` : code`string`;
  const result = evaluate(start, expression, "key", integer ?? typed);
  const named =
    typeof result === "object" ? result : start.out.constant("key", code`${result} as ${keyType}`);
  const textsOf = (index: number): readonly Operand[] => {
    const { texts } = keys[index]!;
    return integer ? texts.filter((text) => String(Number(text)) === text).map(Number) : texts;
  };
  const arms: Selection["arms"] = ({ out }, key) => {
    if (keys.every(({ ranges }) => ranges.length === 0)) return { subject: key, labelsOf: textsOf };
    const number = integer ? key : out.constant("number", code`${rt.integerKey}(${key})`);
    const bound = (value: bigint) => (integer ? Number(value) : value);
    const labelsOf = (index: number) => {
      const inRanges = keys[index]!.ranges.map(
        ([low, high]) => code`${number} >= ${bound(low)} && ${number} <= ${bound(high)}`,
      );
      const holds = any(...textsOf(index).map((label) => code`${key} === ${label}`), ...inRanges);
      return holds === false ? [] : [holds];
    };
    return { subject: true, labelsOf };
  };
  const otherwise = (place: Place, key: Operand) => {
    place.refuseIf(
      !integer && code`${key} === ""`,
      "choiceDispatchKey is an empty string",
      "schema",
    );
    place.failIf(true, describeBranchKeys(choice), integer ? code`String(${key})` : key);
  };
  select(start, choice, named, { keyType, arms, branch, otherwise, purpose });
}
