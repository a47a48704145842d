import * as values from "./values.js";
import type { Charset } from "../../../runtime-min/charsets/charset.js";
import type { Residue } from "../alignment.js";
import type { Instance } from "../instances.js";
import type { QueryNode } from "../needs.js";
import type { TypedExpression } from "../paths.js";
import { lazy, perObject } from "../../terms/memo.js";
import type {
  ChoiceTerm,
  ComplexType,
  DataPattern,
  Direction,
  ElementTerm,
  Encoding,
  EnumerationContent,
  Expression,
  SequenceTerm,
  SimpleContent,
  Term,
} from "../../terms/term.js";
import { planStrings, type Concatenation } from "./built-strings.js";
import {
  canWriteDirectly,
  longNumberOf,
  rawFormOf,
  type LongNumber,
  type RawForm,
} from "./direct.js";
import { facetTestsOf, isCached, numericKeyOf, type FacetTests } from "./expressions.js";
import type { Facts } from "./facts.js";
import { planFunctions, unsplit, type Piece, type Split } from "./functions.js";
import { canGather } from "./gathering.js";
import { firstInitiatorOf, leadingInitiatorsOf, type InitiatorPath } from "./initiators.js";
import {
  hasReader,
  inputSlotsOf,
  listShapeOf,
  nodeShapeOf,
  type ListShape,
  type NodeShape,
} from "./nodes.js";
import { plainItemsOf, type PlainItems } from "./plain-items.js";
import type { RecordPlan } from "./records.js";
import { runAt, type Run } from "./runs.js";
import { findShared, type EnclosingOf } from "./sharing.js";

/** Where the general code gives way to something faster or shorter. Undefined is the general code. */
export interface FastPaths {
  /** What may be relied on of a position. */
  residue(proven: Residue): Residue;
  run(sequence: SequenceTerm, first: number, end: number, residue: Residue): Run | undefined;
  firstInitiator(owner: Instance, element: ElementTerm, at: Residue): InitiatorPath | undefined;
  leadingInitiators(owner: Instance, terms: readonly Term[], at: Residue): readonly InitiatorPath[];
  plainItems(owner: ComplexType, element: ElementTerm): PlainItems | undefined;

  /** The encoding of a field whose value is made straight from its bytes. */
  byteCharset(content: SimpleContent): Charset | undefined;
  /** How many characters a field has, if its text is spelled out in one call. */
  spelledLength(content: SimpleContent): number | undefined;
  /** How many bytes a string has, if a cursor looks for them among those it has seen. */
  repeatedLength(content: SimpleContent): number | undefined;
  /** Whether binary or packed digits are read as a `number` where they fit one. */
  hasSmallDigits(content: SimpleContent): boolean;
  /** How a sink that makes no values can be given one. */
  rawForm(owner: ComplexType, element: ElementTerm): RawForm | undefined;
  longNumber(content: SimpleContent): LongNumber | undefined;
  /** Whether a converter's plain parser writes the records itself. */
  writesDirectly(records: RecordPlan): boolean;
  scansBytes(encoding: Encoding): boolean;
  automaton(pattern: DataPattern, encoding: Encoding): DataPattern["automaton"];
  /** The names of an enumeration, by their numbers. */
  enumerationTable(content: EnumerationContent): readonly (string | undefined)[] | undefined;

  /** The integer that a choiceDispatchKey is the text of. */
  numericKey(key: TypedExpression): TypedExpression | undefined;
  /** Whether dfdlx:lookAhead in an expression reads the data without a call. */
  readsAhead(expression: Expression): boolean;
  facetTests(element: ElementTerm): FacetTests | undefined;
  /** Whether what is built from a property is kept for as long as no variable changes. */
  isCached(owner: Instance, expression: Expression, direction: Direction): boolean;
  /** The small integer by which the values of a string expression are remembered. */
  tableIndex(typed: TypedExpression, direction: Direction): QueryNode | undefined;
  concatenation(typed: TypedExpression, direction: Direction): Concatenation | undefined;
  /** The code units of a string expression, if every value has as many. */
  stringLength(typed: TypedExpression, direction: Direction): number | undefined;

  nodeShape(type: ComplexType): NodeShape;
  listShape(element: ElementTerm): ListShape;
  /** Whether `fromJson` and `fromXml` fill its nodes by a function of its own. */
  hasReader(type: ComplexType): boolean;
  /** Where in a list an unparser gathers each optional key of a node. */
  inputSlots(type: ComplexType): ReadonlyMap<string, number> | undefined;

  /** `withRecords` is the index of the child that holds records which go one by one. */
  pieces(sequence: SequenceTerm, withRecords?: number): readonly Piece[];
  split(choice: ChoiceTerm): Split;
  /** Whether a cursor reads an element's content in its parent's function. */
  isMerged(owner: Instance, element: ElementTerm): boolean;
  /** Whether a cursor reads a short document that is all at hand with no generator. */
  gathers(records: RecordPlan): boolean;
  /** A number that is the same for elements which one function can serve. */
  sharedAs(owner: Instance, element: ElementTerm): number | undefined;
}

const none = (): undefined => undefined;
const never = (): boolean => false;

/** The general code alone, which must give the same results. */
export const noFastPaths: FastPaths = {
  residue: none,
  run: none,
  firstInitiator: none,
  leadingInitiators: () => [],
  plainItems: none,
  byteCharset: none,
  spelledLength: none,
  repeatedLength: none,
  hasSmallDigits: never,
  rawForm: none,
  longNumber: none,
  writesDirectly: never,
  scansBytes: never,
  automaton: none,
  enumerationTable: none,
  numericKey: none,
  readsAhead: never,
  facetTests: none,
  isCached: never,
  tableIndex: none,
  concatenation: none,
  stringLength: none,
  nodeShape: () => "literal",
  listShape: () => "literal",
  hasReader: never,
  inputSlots: none,
  pieces: unsplit,
  split: () => ({ apart: new Set(), starts: [0] }),
  isMerged: never,
  gathers: never,
  sharedAs: none,
};

export function findFastPaths(facts: Facts, enclosingOf: EnclosingOf): FastPaths {
  const shared = lazy(() => findShared(facts, enclosingOf));
  const byteCharset = (content: SimpleContent) => values.byteCharsetOf(facts, content);
  return {
    residue: (proven) => proven,
    run: ({ children, separator }, first, end, residue) =>
      separator ? undefined : runAt(children, first, end, residue),
    firstInitiator: (owner, element, at) => firstInitiatorOf(facts, owner, element, at),
    leadingInitiators: (owner, terms, at) => leadingInitiatorsOf(facts, owner, terms, at),
    plainItems: (owner, element) => plainItemsOf(facts, owner, element),
    byteCharset,
    spelledLength: (content) => values.spelledLengthOf(content, byteCharset(content)),
    repeatedLength: (content) => values.repeatedLengthOf(content, byteCharset(content)),
    hasSmallDigits: values.hasSmallDigits,
    rawForm: (owner, element) => rawFormOf(facts, owner, element),
    longNumber: (content) => longNumberOf(facts, content),
    writesDirectly: (records) => canWriteDirectly(facts, records),
    scansBytes: values.scansBytes,
    automaton: values.automatonOf,
    enumerationTable: values.enumerationTableOf,
    numericKey: numericKeyOf,
    readsAhead: ({ property }) => property === "choiceDispatchKey",
    facetTests: facetTestsOf,
    isCached: (owner, expression, direction) => isCached(facts, owner, expression, direction),
    ...planStrings(facts),
    nodeShape: nodeShapeOf,
    listShape: listShapeOf,
    hasReader,
    inputSlots: perObject(inputSlotsOf),
    ...planFunctions(facts.instances, (element) => shared().has(element)),
    gathers: (records) => canGather(facts, records, (element) => shared().has(element)),
    sharedAs: (owner, element) => shared().get(element)?.get(owner),
  };
}
