import type { ChoiceTerm, Term } from "../../generator/terms/term.js";
import { anywhereWithin } from "../../generator/terms/traits.js";
import { code, joined, rt } from "../code/code.js";
import { nameOfTerm, type Place } from "../context/place.js";
import { countSkipped, isWorthTrying, type Skipped } from "../fast-paths/first-initiator.js";
import { attempt, checkpoint, uncertainty } from "../framing/backtracking.js";
import { claimBits } from "../framing/lengths.js";
import { describeBranches } from "../framing/wording.js";
import { isTiedHere } from "./assertions.js";
import { parseInBox, unparseInBox } from "./boxes.js";
import { dispatchOn, endOfStretch, goOnAt } from "./dispatch.js";
import { processMember } from "./members.js";
import { processApart } from "./parts.js";
import { unparseBranches } from "./unparse-choice.js";

/* Choices (section 15). */

export function processBranch(place: Place, choice: ChoiceTerm, index: number): void {
  const { plan, frame } = place;
  const branch = choice.children[index]!;
  const initiatedIn = choice.initiatedContent ? "choice" : undefined;
  const process = (start: Place) => processMember(start, branch, { initiatedIn });
  const body = () => {
    if (!plan.fast.split(choice).apart.has(index) || isTiedHere(place, branch))
      return process(place);
    const name = `${plan.nameOf(frame.type)} ${nameOfTerm(frame, branch)} branch`;
    processApart(place, { name, qualifier: `in ${plan.useOf(frame.instance)}` }, process);
  };
  if (place.unparses) body();
  else place.sink.branch(place, choice, index, body);
}

/** Whether a branch puts nothing in the node until it can no longer fail. */
function storesLast(place: Place, branch: Term): boolean {
  return branch.kind === "element" && branch.occurs.kind === "once" && !place.sink.leadsTo;
}

const failsWithOwnMessage = anywhereWithin(({ statements }) =>
  statements.tests.some(({ message, recoverable }) => message !== undefined && !recoverable),
);

function failBranches(place: Place, choice: ChoiceTerm): void {
  const expected = describeBranches(choice);
  if (!failsWithOwnMessage(choice.children.at(-1)!)) return place.failIf(true, expected);
  const operands = joined([place.state, place.site(), place.here, expected]);
  place.exit(code`${rt.failAfterLastBranch}(${operands})`);
}

/** Tries the branches from `first` on. */
function parseByTrial(
  place: Place,
  choice: ChoiceTerm,
  first: number,
  skipped: Skipped | undefined,
): void {
  const { out } = place;
  const { children } = choice;
  const end = endOfStretch(place, choice, first);
  const saved = checkpoint(place, children);
  const point = uncertainty(place, children, choice.initiatedContent);
  out.labelled("chosen", (done) => {
    const tryBranch = (branch: Term, index: number) => {
      out.locate(branch.location, nameOfTerm(place.frame, branch));
      point.open();
      attempt(place, "branch", (trial) => {
        processBranch(trial, choice, index);
        out.line(done);
      });
      out.if(point.isFinal, () => place.exit());
      if (!storesLast(place, branch)) place.sink.clear(place, branch);
      saved.restore();
    };
    for (let index = first; index < end; index++) {
      out.if(isWorthTrying(skipped, index), () => tryBranch(children[index]!, index));
    }
    point.close();
    if (end === children.length) return failBranches(place, choice);
    const carried = { skipped: skipped && { value: skipped.absent, type: code`number` } };
    goOnAt(place, choice, end, carried, (inside, { skipped: absent }) =>
      parseByTrial(inside, choice, end, skipped && { ...skipped, absent: absent! }),
    );
  });
  point.close();
}

function parseBranches(place: Place, choice: ChoiceTerm): void {
  const { children, dispatch } = choice;
  if (dispatch)
    return dispatchOn(place, choice, "", (start, index) => processBranch(start, choice, index));
  const firstOptional = children.findIndex(
    (each) => each.kind === "element" && each.occurs.kind !== "once",
  );
  const alternatives = firstOptional < 0 ? children : children.slice(0, firstOptional);
  parseByTrial(place, choice, 0, countSkipped(place, alternatives));
}

export function processChoice(place: Place, choice: ChoiceTerm): Place {
  const { lengthInBits } = choice;
  const branches = (inside: Place) =>
    (inside.unparses ? unparseBranches : parseBranches)(inside, choice);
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
