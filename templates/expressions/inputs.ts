import { isIntegerPrimitive } from "../../runtime-min/core/simple-types.js";
import { heldType, type ValueType } from "../../generator/schema/value-type.js";
import { code, joined, rt, type Code, type Operand } from "../code/code.js";
import { literal } from "../code/literals.js";

/** A value from the caller's infoset, checked against its type. */
export function checkedInput(value: Operand, type: ValueType): Code {
  const { min, max, primitive } = type;
  switch (heldType(type)) {
    case "bigint": {
      const bounds = max === undefined ? [min] : [literal(min), max];
      return code`${rt.inputBigInteger}(${joined([value, ...bounds])})`;
    }
    case "number":
      if (primitive === "float") return code`${rt.inputFloat}(${value})`;
      if (!isIntegerPrimitive(primitive)) return code`${rt.inputNumber}(${value})`;
      return code`${rt.inputInteger}(${value}, ${Number(min)}, ${Number(max)})`;
    case "string":
      return code`${rt.inputString}(${value})`;
    case "boolean":
      return code`${rt.inputBoolean}(${value})`;
    case "Uint8Array":
      return code`${rt.inputBytes}(${value})`;
  }
}

/** Any value of the type, for an expression to go on with after a miss. */
export function standInFor(type: ValueType): Code {
  const standIns = {
    number: 0,
    bigint: 0n,
    string: "0",
    boolean: false,
    Uint8Array: new Uint8Array(),
  };
  return literal(standIns[heldType(type)]);
}
