import { Fault } from "../core/errors.js";
import type { Primitive, Value } from "../core/simple-types.js";
import { fromLexical, toLexical } from "../values/lexical.js";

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

/** Calls a function, and checks its result against the type that it declares. */
export function callUserFunction(definition: UserFunction, ...values: Value[]): Value {
  try {
    const { result } = definition;
    const value = definition.evaluate(...values);
    if (value === undefined || value === null) throw new Fault("it returned no value");
    return fromLexical(result, toLexical(result, value));
  } catch (thrown) {
    const reason = thrown instanceof Fault ? thrown.message : String(thrown);
    throw new Fault(`function ${definition.name}: ${reason}`);
  }
}
