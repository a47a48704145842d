import type { Constant, RuntimeName } from "../../../codecs/plan.js";

/** A call of the runtime that makes a parser or a printer of text values, in the order of its operands. */
export interface Recipe {
  readonly factory: RuntimeName;
  readonly format: Constant;
  readonly constants?: readonly Constant[];
  /** The functions of the runtime that only some formats need. */
  readonly parts?: readonly RuntimeName[];
}
