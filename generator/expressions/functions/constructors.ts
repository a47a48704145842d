import { integerBounds, type Primitive } from "../../../runtime-min/core/simple-types.js";
import { cast, convert, isNumeric } from "../conversions.js";
import { asBigInt, integerLiteral, isInteger } from "../integers.js";
import { bigIntType, call, fallibleCall, plainLiteral, type Expression } from "../nodes.js";
import { widthsInBits } from "./bits.js";
import { onAnyValues, onValues, type FunctionTable } from "./definition.js";

const constructedPrimitives: readonly Primitive[] = [
  ...(Object.keys(integerBounds) as Primitive[]),
  "string",
  "boolean",
  "decimal",
  "float",
  "double",
  "date",
  "time",
  "dateTime",
  "hexBinary",
];

function integerFromHex(value: Expression, primitive: Primitive, widthInBits: number): Expression {
  if (value.type.primitive !== "string") return convert(value, primitive);
  const operands = [value, plainLiteral(primitive), integerLiteral(widthInBits / 4)];
  return convert(fallibleCall("castHexTextToBigInt", operands, bigIntType), primitive);
}

/** As in Daffodil, an xs:int, which most literals are, takes the bytes that its value needs. */
function hexBinaryFrom(value: Expression): Expression {
  if (!isInteger(value)) return convert(value, "hexBinary");
  const { primitive } = value.type;
  const type = { primitive: "hexBinary" } as const;
  const widthInBits = primitive === "int" ? undefined : widthsInBits.get(primitive);
  if (widthInBits === undefined) return call("hexBinaryOfInteger", [asBigInt(value)], type);
  const operands = [asBigInt(convert(value, primitive)), integerLiteral(widthInBits / 8)];
  return call("hexBinaryOfWidth", operands, type);
}

/** Sections 18.5.1, 18.5.2.1 and 18.5.4. */
export const constructorFunctions: FunctionTable = {
  ...Object.fromEntries(
    constructedPrimitives.map((primitive) => [
      `xs:${primitive}`,
      (isNumeric(primitive) || primitive === "boolean" ? onValues : onAnyValues)(1, (value) =>
        cast(value, primitive),
      ),
    ]),
  ),
  ...Object.fromEntries(
    Array.from(widthsInBits, ([primitive, widthInBits]) => [
      `dfdl:${primitive}`,
      onValues(1, (value) => integerFromHex(value, primitive, widthInBits)),
    ]),
  ),
  "dfdl:hexBinary": onValues(1, hexBinaryFrom),
  "fn:true": onValues(0, () => plainLiteral(true)),
  "fn:false": onValues(0, () => plainLiteral(false)),
};
