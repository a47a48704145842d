import { Fault, quote } from "../core/errors.js";
import type { Primitive, Value } from "../core/simple-types.js";
import { toLexical } from "../values/lexical.js";

/** fn:error (section 18.5.5). */
export function raiseExpressionError(...details: string[]): never {
  throw new Fault(details.length === 0 ? "fn:error was called" : details.join(": "));
}

/** For a fault of the schema that counts only once it is reached. */
export function raiseSchemaError(message: string): never {
  throw new Fault(message, "schema");
}

/** For an argument that only the data could show to be of no use. */
export function rejectArgument(expected: string, found: string): never {
  throw new Fault(`expected ${expected} but found ${quote(found)}`, "schema");
}

/** dfdlx:trace. */
export function traceValue<T extends Value>(value: T, label: string, primitive: Primitive): T {
  console.warn(`dfdlx:trace ${label}: ${toLexical(primitive, value)}`);
  return value;
}

/** Returns `bits` if dfdlx:lookAhead may read that many at `offsetInBits`. */
export function checkedLookAhead(offsetInBits: number, bits: number, limitInBits: number): number {
  if (offsetInBits + bits <= limitInBits) return bits;
  throw new Fault(
    `dfdlx:lookAhead would reach ${offsetInBits + bits} bits ahead, but the tunable ` +
      `maxLookaheadFunctionBits is ${limitInBits}`,
    "schema",
  );
}
