import type { ElementTerm } from "../../generator/terms/term.js";
import type { Code, Local, Operand } from "../code/code.js";
import type { Occurrences, Place, Sink, Source } from "../context/place.js";
import type { Membership, Separators } from "../framing/separators.js";

/* What the loops over occurrences leave to streaming/, where records go one by one. */

/** Writes one turn of a loop. `leave` ends the array, and `next` starts another turn. */
export type Turn = (place: Place, leave: Code, next: Code) => void;

export interface LoopBounds {
  readonly hasMore: Operand;
  /** Counts occurrences, absent and bad ones too. Only a loop that finds them by trying has it. */
  readonly seen?: Local;
}

/** The occurrences of the records, or of an element that holds them. */
export interface RecordLoop {
  /** Comes before the first. With `hasStep`, a plain parser takes the records after that. */
  start(bounds: LoopBounds, hasStep: boolean): void;
  write(bounds: LoopBounds, turn: Turn): void;
  /** Comes after an occurrence. If no separator is next, the array must end and the rest parse. */
  confirm(place: Place, value: Operand): void;
  /** Hands an occurrence to the cursor. After that, nothing can be taken back. */
  deliver(place: Place, value: Operand): void;
  /** Comes after one that is absent. */
  pause(place: Place): void;
}

/** A sink that `leadsTo` an element. */
export interface StreamingSink extends Sink {
  loopOver(
    place: Place,
    element: ElementTerm,
    occurrences: Occurrences,
    membership: Membership,
  ): RecordLoop;
}

export function recordLoopOf(
  place: Place,
  element: ElementTerm,
  occurrences: Occurrences,
  membership: Membership,
): RecordLoop | undefined {
  const { sink } = place;
  if (sink.leadsTo !== element) return undefined;
  return (sink as StreamingSink).loopOver(place, element, occurrences, membership);
}

export interface ItemBounds {
  readonly least: number;
  readonly most: number;
  /** Defaults make up the occurrences to this many. */
  readonly toppedUpTo: number;
}

type ItemLoop = (
  place: Place,
  bounds: ItemBounds,
  separators: Separators | undefined,
  body: (slot: Local, item: Operand) => void,
) => Operand | undefined;

/** A source that `leadsTo` an element. */
export interface StreamingSource extends Source {
  /** The loop over the element at hand if its items come one by one. It gives their number. */
  readonly loopOver: ItemLoop;
}

export const unparseIfArriving: ItemLoop = (place, ...operands) => {
  const { source, term } = place;
  return source.leadsTo === term
    ? (source as StreamingSource).loopOver(place, ...operands)
    : undefined;
};
