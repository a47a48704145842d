import {
  confines,
  discriminates,
  holdsNullIfBad,
  mayReadFar,
  notesDroppedData,
  notesEndings,
  notesRecoverableErrors,
  opensLayer,
  touchesVariables,
} from "../../generator/analysis/effects.js";
import type { Term } from "../../generator/terms/term.js";
import { code, rt, verbatim, type Code, type Operand } from "../code/code.js";
import { any } from "../code/conditions.js";
import type { Place } from "../context/place.js";

/* Backtracking (section 9.3.3). Only what the terms can change is saved. */

export interface Checkpoint {
  readonly start: Operand;
  /** Takes back all that the terms did, except to their node. */
  restore(): void;
}

export function checkpoint(place: Place, terms: readonly Term[]): Checkpoint {
  const { out, state } = place;
  const start = place.mark("start");
  const save = (field: string) => out.constant(field, code`${state}.${verbatim(field)}`);
  const assignment = (field: string) => code`${state}.${verbatim(field)} = ${save(field)};`;
  const rollBack = place.sink.mark(place, terms);
  const steps: Code[] = [];
  if (terms.some(touchesVariables)) steps.push(assignment("variables"));
  if (terms.some((term) => notesRecoverableErrors(term) || notesDroppedData(term))) {
    steps.push(assignment("notes"));
  }
  const { isInBox } = place.plan.surroundings;
  if (terms.some((term) => notesEndings(term) && isInBox(term))) steps.push(assignment("ending"));
  if (place.plan.mixesBitOrders) steps.push(assignment("leastSignificantBitFirst"));
  if (terms.some(opensLayer)) {
    steps.push(code`${rt.useSource}(${state}, ${save("source")});`, assignment("origin"));
  }
  if (terms.some(confines)) steps.push(code`${state}.confine(${save("box")});`);
  // A tree's parser that gives up only once reads nothing twice.
  const isOnce = place.sink.file === "parse" && place.plan.formats.manner() === "untilFailure";
  if (!isOnce && terms.some(mayReadFar)) {
    steps.push(code`${rt.countReread}(${state}, ${start}, ${state}.failedAt);`);
  }
  return {
    start,
    restore() {
      rollBack();
      for (const step of steps) out.line(step);
      place.moveTo(start);
    },
  };
}

/** A point of uncertainty, which the innermost discriminator that holds resolves. */
export interface Uncertainty {
  open(isUncertain?: Operand): void;
  /** After a failure: whether it must be passed on. */
  readonly isFinal: Operand;
  close(): void;
}

/** A record that a cursor has handed out resolves every point that encloses it. */
export function uncertainty(
  place: Place,
  terms: readonly Term[],
  isInitiated: boolean,
): Uncertainty {
  const { out, state } = place;
  const aborted = code`${state}.aborted`;
  const isAskedAbout = terms.some((term) => discriminates(term) || holdsNullIfBad(term));
  if (!isInitiated && !isAskedAbout && !place.sink.leadsTo) {
    return { open() {}, isFinal: aborted, close() {} };
  }
  const unresolved = code`${state}.unresolved`;
  const outer = out.constant("unresolved", unresolved);
  return {
    open: (isUncertain = true) =>
      out.if(isUncertain, () => out.line(code`${unresolved} = ${outer} + 1;`)),
    isFinal: any(aborted, code`${unresolved} <= ${outer}`),
    close: () => out.line(code`${unresolved} = Math.min(${unresolved}, ${outer});`),
  };
}

/** Statements that go on after themselves if `body` fails. `body` must leave in some other way. */
export function attempt(place: Place, hint: string, body: (trial: Place) => void): void {
  const { out } = place;
  out.labelled(hint, (giveUp) => {
    const exit = (failure?: Code) => {
      if (failure) out.line(code`${failure};`);
      out.line(giveUp);
    };
    body(place.with({ exit }));
  });
}

/** The same, for an attempt whose failure is of no interest. */
export function quietAttempt(place: Place, hint: string, body: (trial: Place) => void): void {
  place.out.labelled(hint, (giveUp) => body(place.with({ exit: () => place.out.line(giveUp) })));
}
