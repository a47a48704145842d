import type { Charset } from "../../runtime-min/charsets/charset.js";
import type {
  ChoiceTerm,
  ComplexType,
  Direction,
  ElementTerm,
  Term,
} from "../../generator/terms/term.js";
import { code, type Code, type Local, type ModuleFile, type Operand } from "../code/code.js";
import type { Sides } from "./sides.js";

/*
 * Where a parser's values go, and where an unparser's come from. Both are chosen at generate time,
 * and print code. `At` is a place in that code.
 */

interface Infoset<At, Self> {
  readonly direction: Direction;
  /** Where its functions are printed. */
  readonly file: ModuleFile;
  readonly sides: Sides;
  /** What the names of its functions start with. */
  verb(waits: boolean): string;
  nodeType(type: ComplexType): Operand;
  /** The type of any node that has the element. */
  nodeTypeWith(owner: ComplexType, element: ElementTerm): Operand;
  /** The type of the object that its functions write to, if they have one. */
  readonly outputType?: Operand | undefined;
  /** Whether one function can serve the elements that are declared alike. */
  readonly sharesFunctions: boolean;
  /** Comes first in the content of a complex type. */
  begin(place: At): void;
  /** The side of an occurrence. It is made only if something uses it. */
  sideFor(place: At, element: ElementTerm, type: ComplexType): Local;

  /** The element here that is the records, or holds them, if those go one by one. */
  readonly leadsTo: ElementTerm | undefined;
  /** The same, with no records that go one by one. */
  readonly plain: Self;
  /** What serves the content of an element. */
  inside(element: ElementTerm): Self;
}

/** The parsed occurrences of one element. */
export interface Occurrences<At> {
  /** Those so far. */
  readonly count: Local;
  /** The places in the data that they have taken, which bad records may add to. */
  readonly places: Operand;
  /** Whether there can be more than one. */
  readonly repeats: boolean;
  /** False where each replaces the one before. */
  readonly keepsAll: boolean;
  /** The array that holds them, if there is one. */
  readonly items: Local | undefined;
  /** The same, if it has each at its index and nothing else must know of one. */
  readonly plainItems: Local | undefined;
  /** The place for the next one. */
  next(place: At): At;
  /** The same, with failures that name its index. */
  indexed(place: At): At;
  /** Lets expressions see one that is not yet counted. */
  put(place: At, value: Operand): void;
  /** What puts one there before it is whole, if something must see it so. */
  attach(place: At): ((value: Operand) => void) | undefined;
  append(place: At, value: Operand): void;
  /** Counts a bad record. */
  passOver(place: At): void;
  finish(place: At): void;
}

/** A simple value in a form that costs no allocation. Indexes count the bytes at hand. */
export type RawValue =
  | {
      readonly kind: "text";
      readonly charset: Charset;
      readonly from: Operand;
      readonly to: Operand;
    }
  | { readonly kind: "bytes"; readonly from: Operand; readonly count: Operand }
  | { readonly kind: "scaled"; readonly unscaled: Operand; readonly scale: Operand }
  | {
      readonly kind: "utf16";
      readonly isLittleEndian: boolean;
      readonly from: Operand;
      readonly to: Operand;
    }
  /** The number is in the runtime's `longDigits`. */
  | { readonly kind: "digits"; readonly scale: number }
  /** Only the high one of two 32-bit halves has a sign. */
  | { readonly kind: "halves"; readonly high: Operand; readonly low: Operand }
  | { readonly kind: "calendar"; readonly fields: Operand };

/** What a sink does with an element's value in the place of being told it by `found`. */
export interface RawTaker {
  /** Gives true, or a condition that takes the value and holds unless `value` must be used instead. */
  raw(value: RawValue): Operand;
  value(value: Operand): void;
}

export interface Sink<At> extends Infoset<At, Sink<At>> {
  /** An occurrence starts. It ends with `close`, or else is rolled back. */
  open(outer: At, element: ElementTerm): void;
  /** The object to parse a complex occurrence into. */
  nodeFor(place: At, element: ElementTerm, type: ComplexType): Code;
  /** The children of a complex occurrence come next. */
  enter(place: At, element: ElementTerm): void;
  /** Undefined unless the sink can do without the value of a simple element. */
  rawTaker(place: At, element: ElementTerm): RawTaker | undefined;
  /** The occurrence has its value or its children. Its statements are still to come. */
  found(place: At, value: Operand): void;
  close(outer: At, element: ElementTerm): void;
  /** Keeps the value of an element that occurs once. */
  store(place: At, element: ElementTerm, value: Operand): void;
  /** Starts on any other element. `isInterleaved` says that others may come between its occurrences. */
  occurrences(place: At, element: ElementTerm, isInterleaved?: boolean): Occurrences<At>;
  /** Comes before those occurrences, and returns what comes after `count` of them. */
  announce(place: At, element: ElementTerm): (count: Operand) => void;
  branch(place: At, choice: ChoiceTerm, index: number, body: () => void): void;
  /** Marks a point to go back to after trying `terms`, and returns what rolls back to it. */
  mark(place: At, terms: readonly Term[]): () => void;
  /** The occurrence that was just closed does not count. */
  pass(place: At, outcome: "absent" | "stopValue", element: ElementTerm): void;
  /** Makes absent whatever a term may have stored, as far as it can be absent. */
  clear(place: At, term: Term): void;

  /** The occurrence starts here, after its skip and its alignment. */
  started(place: At): void;
  /** The content of a simple element is from here to `end`. */
  spans(place: At, end: Operand): void;
  /** Whether it must be told of each layer, which then cannot be parsed in place. */
  readonly watchesLayers: boolean;
  layer(place: At, name: string, body: () => void): void;

  /** The type of one occurrence that is not nil. */
  valueType(element: ElementTerm): Operand;
  /** The type of the property that holds an element. */
  keptType(owner: ComplexType, element: ElementTerm): Code;
  /** A property of a node, for a path. */
  read(owner: ComplexType, node: Operand, key: string): Code;
  /** The same at the start of a path. */
  readFirst(place: At, owner: ComplexType, node: Operand, element: ElementTerm): Code;
  /** Whether a child is costly to read from its node, so that functions pass it on. */
  keepsChild?(owner: ComplexType, element: ElementTerm): boolean;

  /** A hexBinary value, from bytes of its own; from some of the data's bytes; and from any bits. */
  holdBytes(place: At, element: ElementTerm, bytes: Operand): Operand;
  holdRange(place: At, element: ElementTerm, range: Code): Operand;
  holdBits(place: At, element: ElementTerm, bits: Code): Operand;
  /** Whether the data may be written over before the element's value is done with. */
  outlivesData(place: At, element?: ElementTerm): boolean;
  /** Such a value as a Uint8Array. If it `mayLack`, null and undefined stay as they are. */
  asBytes(value: Operand, mayLack?: boolean): Operand;

  /** Whether an element's content is parsed in the function at hand. */
  merges(place: At, element: ElementTerm): boolean;
  /** Whether short strings that repeat are worth looking up, to spare their allocation. */
  readonly sharesStrings?: boolean;
  /** Surrounds what a cursor's plain parser does for one record. `decline` leaves that to the other. */
  record(place: At, decline: () => void, body: () => void): void;
  /** Whether another message may follow the document. */
  readonly readsMessages: boolean;
}

export interface Source<At> extends Infoset<At, Source<At>> {
  /** What the caller gave for an element. */
  given(place: At, element: ElementTerm): Code;
  /** The occurrences of an optional element after its first. */
  surplus(place: At, element: ElementTerm): Code;
}

/** Stands for the value of an element that a `RawTaker` has had. */
export const takenRaw: Code = code`undefined!`;
