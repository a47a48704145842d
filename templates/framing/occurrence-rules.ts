import type { ElementTerm } from "../../generator/terms/term.js";
import { code, rt, type Local, type Operand } from "../code/code.js";
import type { Place } from "../context/place.js";
import { endsAt } from "../expressions/settings.js";
import type { Membership, Separators } from "./separators.js";

/* What becomes of an optional occurrence that is not there, by the standard and in Daffodil. */

export interface OccurrenceRules {
  /** Each occurrence up to maxOccurs must have its place. */
  readonly needsEveryPlace: boolean;
  /** An occurrence that fails is absent if it is zero-length. Otherwise it ends its array. */
  readonly mayFailEmpty: boolean;
  /** After an occurrence failed: whether it is zero-length. */
  isFailureEmpty(place: Place, start: Operand): Operand;
  /** Notes a zero-length occurrence that keeps its place. */
  noteAbsent(place: Place, separators: Separators, start: Operand): void;
  /** Notes an occurrence that is kept, if `isEmpty` holds. */
  noteEmpty(place: Place, isEmpty: Operand): void;
  /** Comes after the last occurrence. */
  finish(place: Place): void;
}

function isEmptyAt(place: Place, start: Operand): Operand {
  return place.decided("isAtEnd", endsAt(place, start), code`boolean`);
}

export function standardRules(
  { occurs }: ElementTerm,
  { separators }: Membership,
): OccurrenceRules {
  const policy = occurs.kind === "parsed" ? "anyEmpty" : (separators?.policy ?? "anyEmpty");
  return {
    needsEveryPlace: policy === "never",
    mayFailEmpty: policy !== "anyEmpty",
    isFailureEmpty: isEmptyAt,
    noteAbsent: (place, separators, start) =>
      separators.noteAbsent(place, code`${place.position} > ${start}`),
    noteEmpty() {},
    finish() {},
  };
}

/** Whether Daffodil looks for empty occurrences of the element under trailingEmptyStrict. */
export function isStrictInDaffodil(
  { occurs }: ElementTerm,
  { separators, isLast, isTrailing }: Membership,
): boolean {
  return (
    separators?.policy === "trailingEmptyStrict" &&
    occurs.kind === "implicit" &&
    !!isLast &&
    !!isTrailing
  );
}

/** Daffodil goes back to the start of a term that fails before its postfix separator. */
export function rewindingOnFailure(place: Place, { separators }: Membership): Place {
  const { out, state, program, unparses } = place;
  if (unparses || separators?.position !== "postfix") return place;
  if (!program.plan.tunables.daffodilCompatibility) return place;
  const start = place.mark("start");
  return place.with({
    exit(failure) {
      if (failure) out.line(code`${failure};`);
      place.exit(code`${rt.rewindFailure}(${state}, ${start})`);
    },
  });
}

/** `seen` counts the tries, a last one that fails too. */
export function daffodilRules(
  { out }: Place,
  element: ElementTerm,
  membership: Membership,
  seen: Local,
): OccurrenceRules {
  const { separators, isTrailing = false } = membership;
  const standard = standardRules(element, membership);
  const lastEmpty = isStrictInDaffodil(element, membership) && out.variable("lastEmpty", -2);
  const noteEmpty = (place: Place, isEmpty: Operand) => {
    if (lastEmpty) place.out.if(isEmpty, () => place.out.assign(lastEmpty, seen));
  };
  return {
    needsEveryPlace: standard.needsEveryPlace && isTrailing,
    mayFailEmpty: standard.mayFailEmpty && separators?.position !== "postfix",
    // It need not be followed by a delimiter, so long as it failed before it had read anything.
    isFailureEmpty(place, start) {
      const extent = place.out.result(
        "extent",
        code`${rt.extentOfFailure}(${place.state}, ${start})`,
      );
      return code`${extent} === "none" || (${extent} === "blank" && ${isEmptyAt(place, start)})`;
    },
    noteAbsent(place, separators) {
      separators.notePresent(place);
      noteEmpty(place, true);
    },
    noteEmpty,
    finish(place) {
      const message = `an empty ${element.name} is among the last two, which trailingEmptyStrict forbids in Daffodil`;
      if (lastEmpty) place.refuseIf(code`${seen} - ${lastEmpty} < 2`, message);
    },
  };
}
