import {
  integerBounds,
  isIntegerPrimitive,
  type Primitive,
} from "../../runtime-min/core/simple-types.js";

/** A simple type, and for an integer the bounds that are proven. Undefined is unbounded. */
export interface ValueType {
  readonly primitive: Primitive;
  readonly min?: bigint | undefined;
  readonly max?: bigint | undefined;
}

const maxSafe = BigInt(Number.MAX_SAFE_INTEGER);

/** The type with nothing proven beyond its own bounds. */
export function valueType(primitive: Primitive): ValueType {
  if (!isIntegerPrimitive(primitive)) return { primitive };
  const [min, max] = integerBounds[primitive];
  return { primitive, min, max };
}

/** Whether values of the type are held as `bigint`. Other integers are held as `number`. */
export function isBigInteger({ primitive, min, max }: ValueType): boolean {
  if (!isIntegerPrimitive(primitive)) return false;
  return min === undefined || max === undefined || min < -maxSafe || max > maxSafe;
}

/** An integer type without the values that a `number` cannot hold. */
export function withinSafeIntegers({ primitive, min, max }: ValueType): ValueType {
  return {
    primitive,
    min: min === undefined || min < -maxSafe ? -maxSafe : min,
    max: max === undefined || max > maxSafe ? maxSafe : max,
  };
}

export type HeldType = "number" | "bigint" | "boolean" | "string" | "Uint8Array";

/** The JavaScript type that holds a simple type. */
export function heldType(type: ValueType): HeldType {
  const { primitive } = type;
  if (isIntegerPrimitive(primitive)) return isBigInteger(type) ? "bigint" : "number";
  if (primitive === "float" || primitive === "double") return "number";
  if (primitive === "hexBinary") return "Uint8Array";
  return primitive === "boolean" ? "boolean" : "string";
}

export const primitiveNames: readonly string[] = [
  ...Object.keys(integerBounds),
  ...["date", "time", "dateTime", "string", "decimal", "float", "double"],
  ...["boolean", "hexBinary", "anyURI"],
];
