import type * as runtime from "../../runtime-min/index.js";
import type { SourceText } from "../schema/source-text.js";

export type RuntimeName = keyof typeof runtime;

/** Data that can be printed as a literal in generated code. */
export type Constant =
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | RegExp
  | Uint8Array
  | readonly Constant[]
  | { readonly [key: string]: Constant };

/**
 * How to make a `TextCodec`: `factory(format, ...settings)`. Generated code calls it once if every
 * setting is a constant, and otherwise whenever their values change.
 */
export interface CodecPlan {
  /** Throws a "schema" `Fault` for settings that are malformed or in conflict. */
  readonly factory: RuntimeName;
  /** All that is decided at generate time, such as a compiled pattern. */
  readonly format: Constant;
  /** The properties that may be expressions. The factory gets their text, entities and all. */
  readonly settings: readonly { readonly property: string; readonly source: SourceText }[];
  /** For messages: "an int that matches #,##0". */
  readonly expected: string;
}
