/** The bounds of each built-in integer type. */
export const integerBounds = {
  integer: [undefined, undefined],
  nonNegativeInteger: [0n, undefined],
  long: [-0x8000000000000000n, 0x7fffffffffffffffn],
  int: [-0x80000000n, 0x7fffffffn],
  short: [-0x8000n, 0x7fffn],
  byte: [-0x80n, 0x7fn],
  unsignedLong: [0n, 0xffffffffffffffffn],
  unsignedInt: [0n, 0xffffffffn],
  unsignedShort: [0n, 0xffffn],
  unsignedByte: [0n, 0xffn],
} as const;

export type IntegerPrimitive = keyof typeof integerBounds;
export type CalendarPrimitive = "date" | "time" | "dateTime";

/** The built-in simple types of DFDL (section 5.1), and anyURI for BLOBs. */
export type Primitive =
  | IntegerPrimitive
  | CalendarPrimitive
  | "decimal"
  | "float"
  | "double"
  | "boolean"
  | "string"
  | "hexBinary"
  | "anyURI";

/** A value in the infoset. Decimals and calendars are canonical strings. */
export type Value = string | number | bigint | boolean | Uint8Array;

export function isIntegerPrimitive(primitive: string): primitive is IntegerPrimitive {
  return Object.hasOwn(integerBounds, primitive);
}

export function isCalendarPrimitive(primitive: string): primitive is CalendarPrimitive {
  return primitive === "date" || primitive === "time" || primitive === "dateTime";
}
