import type { MaybePosition } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";
import type { Processor } from "../core/processor.js";
import type { RecordValidator } from "../infoset/validate-records.js";
import type { Snapshot } from "./snapshot.js";

/*
 * A cursor has two parsers for the same schema. The plain one runs first, and its result counts
 * only if it did not set `state.starved`. The resumable one is made of generators that wait for
 * data wherever a decision touches the end of it. A starved plain parser is tried again only if the
 * bytes at hand have doubled, so the work stays linear however the input is cut.
 */

/**
 * Parses the next occurrence of the repeating element into `state.record`, if it is an ordinary
 * one and all of it is at hand. Otherwise it returns NOTHING, and the caller puts back whatever
 * else in the state has changed. It may be called again for the same occurrence, so when it
 * declines it must leave its own count as it was. It must decline if `state.starved` is set.
 */
export type RecordStep = (position: number) => MaybePosition;

/** The unused step between two outermost blocks, in a parser whose input may be split there. */
export type BlockEnd = RecordStep & {
  /** How many have been read. */
  readonly blocks: number;
  /** Makes the parser take so many as read. */
  readonly seek: (blocks: number) => void;
};

/**
 * Yields undefined to wait for data. The caller then extends the bytes without moving them or sets
 * `state.ended`, clears `state.starved`, and resumes with 1.
 *
 * Yields a step when `state.record` is an occurrence that ends at `state.recordEnd`. The caller
 * takes more with the step until that declines, and resumes with the position of the one declined.
 * At that moment, outside any box, it may drop the bytes before by adding them to `state.origin`.
 *
 * It also yields a step, which goes unused, without setting `state.record`: before the first
 * occurrence, where it sets `state.seekRecord`, after an absent one, and between blocks. From the
 * last such boundary a cursor can parse again, to find the path of a failure.
 *
 * Yields a question where it needs the cursor's verdict on what follows.
 */
export type Resumable<Result = MaybePosition> = Generator<
  RecordStep | Question | undefined,
  Result,
  number
>;

/** An open element on the way down to the records. */
export interface Enclosure {
  readonly outer: Enclosure | undefined;
  readonly site: number;
  /** From 1, or 0 if the element is no array. */
  readonly index: number;
  /** Parses what follows the element's content. */
  rest(position: number): Resumable;
  /** For an optional element. */
  readonly alternative?: Alternative | undefined;
}

/** Where the parser goes on if an optional element fails. */
export interface Alternative {
  readonly start: Snapshot;
  readonly rest: Resumable;
}

/** The answer NOTHING makes a record bad that no separator follows. It ends at `state.recordEnd`. */
export interface Doubt {
  readonly reason: "unended";
  /** Parses what follows the array. */
  readonly rest: Resumable;
}

/**
 * Only with `onBadRecord`: no further block is found at `state.recordEnd`. If there is a `findEnd`,
 * a position for an answer makes the parser try for one there.
 */
export interface BlocksStop {
  readonly reason: "blocks";
  readonly rest: Resumable;
  readonly enclosure: Enclosure;
  /** Of the occurrence that was tried, from 1. */
  readonly index: number;
  readonly findEnd?: RecordEnd;
}

/**
 * Only with `onBadRecord`: the array of records is about to end, or to fail. The answer NOTHING
 * lets it. A position makes the parser try for a record there.
 */
export interface ArrayStop extends Omit<BlocksStop, "reason"> {
  readonly reason: "ended" | "full" | "failed";
  /** No separator comes before this record, so it may be bad and have no bytes. */
  readonly mayBeEmpty?: boolean;
  /** Counts a bad record. */
  passOver(): void;
}

export type Question = Doubt | BlocksStop | ArrayStop;

/** The objects that one cursor reuses, and the parsers that fill them. */
export interface RecordReader {
  readonly document: { readonly root: unknown };
  /** Absent where records are the occurrences of an element in one document. */
  readonly parse?: (state: ParseState, position: number) => MaybePosition;
  resume(state: ParseState, position: number): Resumable;
  /** Parses a whole document, and all its records for `gatheredIn(state)`. A reader may lack it. */
  readonly gather?: (state: ParseState, position: number) => MaybePosition;
  /** For messages. */
  findEnd?(state: ParseState, position: number): Resumable;
  /** For messages that have both stated lengths and a delimiter: the end by that alone. */
  findDelimiter?(state: ParseState, position: number): Resumable;
}

/** Where the record at `start` ends, whatever it holds. That may be beyond the data at hand. */
export type RecordEnd = (start: number) => Resumable;

export interface CursorParser extends Processor {
  /** Does what `copyRecord` does, faster, for a complex record that is not nil. */
  readonly copy?: (record: never) => unknown;
  /** The schema tells where a bad record ends. */
  readonly findsRecordEnds?: boolean;
  /** Why bad records cannot be passed over at all. */
  readonly obstacle?: string;
  /** The bit order of messages that follow each other without padding. Absent for other ones. */
  readonly packing?: "mostSignificantBitFirst" | "leastSignificantBitFirst";
  /** A reader holds on to the records, for expressions, so it serves one input only. */
  readonly keepsRecords?: boolean;
  open(): RecordReader;
  /** Stands in for `open` under `onBadRecord`, where messages state their lengths. */
  readonly openGuarded?: (parser: CursorParser) => RecordReader;
  /** Stands in for `validate` where records are the occurrences of an element. */
  readonly recordValidator?: RecordValidator;
}
