import type { DfdlError } from "../../runtime-min/core/errors.js";
import type { StepOutcome } from "../../runtime-min/parse/trace.js";
import type { Value } from "../../runtime-min/core/simple-types.js";
import type { SourceLocation } from "../diagnostics/diagnostics.js";

export const defaultMaxSteps = 5000;

/** So many steps with findings stay in arrays that are shortened. */
export const maxFindings = 1000;

/** The data, or what a layer decoded. */
export interface DataBuffer {
  readonly layer: string | undefined;
  readonly bytes: Uint8Array;
}

/** Why a step failed. `error` has the step's path, and an offset in the data, outside any layer. */
export interface StepFailure {
  readonly error: DfdlError;
  /** It is the failure that the parse reports. */
  readonly isCause: boolean;
  readonly buffer: DataBuffer;
  readonly bitPosition: number;
}

/** What is wrong with a step that parsed. */
export interface Finding {
  readonly kind: "invalid" | "warning";
  readonly error: DfdlError;
}

/** One try at an element, a length prefix, a layer, or a branch that is not a single element. */
export interface Step {
  readonly kind: "element" | "prefix" | "layer" | "branch";
  /** Its number in the parse, which `from` and `maxSteps` do not change. */
  readonly serial: number;
  readonly name: string;
  /** From 1, in an array. */
  readonly index: number | undefined;
  /** Whatever is inside a step that is not "parsed" is not in the infoset either. */
  readonly outcome: StepOutcome;
  /** If it is a branch of a choice: its number from 1, and whether a key chose it. */
  readonly branch:
    { readonly number: number; readonly of: number; readonly isByKey: boolean } | undefined;
  readonly isHidden: boolean;
  /** By dfdl:inputValueCalc. */
  readonly isCalculated: boolean;
  readonly buffer: DataBuffer;
  /** In `buffer`. For a simple element, this is the content between its delimiters. */
  readonly bitPosition: number;
  /** Undefined if it failed before that was known. One that is cut short has what there is. */
  readonly lengthInBits: number | undefined;
  readonly isLeastSignificantBitFirst: boolean;
  /** Of a simple element, once it is read. Null is nil. */
  readonly value: Value | null | undefined;
  readonly isSimple: boolean;
  readonly failure: StepFailure | undefined;
  readonly findings: readonly Finding[];
  readonly location: SourceLocation;
  /** How many steps right before it are left out, with all that is inside them. */
  readonly omittedBefore: number;
  readonly children: readonly Step[];
}

export interface Explanation {
  readonly root: Step;
  /** What `safeParse` reports, if the data does not parse. */
  readonly error: DfdlError | undefined;
  /** The recoverable asserts that failed. */
  readonly validationErrors: readonly DfdlError[];
  /** What `onWarning` of a parse gets, such as of data that was dropped unread. */
  readonly warnings: readonly DfdlError[];
  /** The absolute paths of the schemas and plug-ins that were read. */
  readonly sources: readonly string[];
}
