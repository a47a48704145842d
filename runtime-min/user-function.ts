import type { Primitive, Value } from "./values/simple-types.js";

/** A function that a plug-in adds to the expression language. */
export interface UserFunction {
  readonly kind: "function";
  readonly namespace: string;
  readonly name: string;
  readonly parameters: readonly Primitive[];
  readonly result: Primitive;
  /** Values are as in the infoset, by type alone. Throwing makes a processing error. */
  evaluate(...values: Value[]): Value;
}
