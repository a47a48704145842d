import { isIntegerPrimitive, type Value } from "../../runtime-min/core/simple-types.js";
import type { Constant } from "../../generator/codecs/plan.js";
import { isBigInteger, type ValueType } from "../../generator/schema/value-type.js";
import { code, joined, propertyKey, verbatim, type Code } from "./code.js";

/** Plain data as an expression. Properties that are undefined are kept. */
export function literal(value: Constant): Code {
  if (value === undefined || value === null) return verbatim(String(value));
  if (typeof value !== "object") return code`${value}`;
  if (value instanceof RegExp) return verbatim(String(value));
  if (value instanceof Uint8Array) return code`new Uint8Array([${joined([...value])}])`;
  if (Array.isArray(value)) return code`[${joined(value.map(literal))}]`;
  const entries = Object.entries(value).map(
    ([key, each]) => code`${propertyKey(key)}: ${literal(each)}`,
  );
  return entries.length > 0 ? code`{ ${joined(entries)} }` : code`{}`;
}

/** A value from the schema, with an integer held as `type` holds it. */
export function heldAs(value: Value, type: ValueType): Value {
  if (!isIntegerPrimitive(type.primitive)) return value;
  return isBigInteger(type) ? BigInt(value as number | bigint) : Number(value);
}

export function hex(value: number): Code {
  return verbatim(value < 10 ? String(value) : `0x${value.toString(16)}`);
}
