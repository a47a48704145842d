import { isIntegerPrimitive, type Primitive } from "../../runtime-min/core/simple-types.js";
import type { VarintForm } from "../../runtime-min/numbers/varint.js";
import type { SimpleTypeComponent } from "../schema/components.js";
import { valueType, type ValueType } from "../schema/value-type.js";
import { readVarintForm } from "./length.js";
import type { TermReader } from "./reader.js";
import type { Varint } from "./term.js";
import type { SimpleForm } from "./text-representation.js";

/* dfdlc:varint. See docs/extensions.md. */

const maxUnboundedBytes = 1024;
/** Beyond so many bytes, an xs:integer is not worth its bounds. */
const maxBoundedBytes = 16;

/** What a form can hold in so many bytes. */
function rangeOf(form: VarintForm, size: number): readonly [bigint, bigint] {
  const bits = form === "berLength" && size > 1 ? (size - 1) * 8 : size * 7;
  if (form !== "zigzag" && form !== "signedLeb128") return [0n, (1n << BigInt(bits)) - 1n];
  const span = 1n << BigInt(bits - 1);
  return [-span, span - 1n];
}

function naturalSize(form: VarintForm, { max }: ValueType): number {
  // BER permits leading zeros, and some writers always use four bytes.
  if (form === "berLength") return 127;
  if (max === undefined) return maxUnboundedBytes;
  let size = 1;
  while (rangeOf(form, size)[1] < max) size++;
  return size;
}

function typeWithin(primitive: Primitive, form: VarintForm, size: number): ValueType {
  const { min, max } = valueType(primitive);
  const [least, most] = rangeOf(form, size);
  const isBounded = size <= maxBoundedBytes;
  return {
    primitive,
    min: min !== undefined && min > least ? min : isBounded || least === 0n ? least : undefined,
    max: max !== undefined && max < most ? max : isBounded ? most : undefined,
  };
}

/** Undefined for any other element. It overrules the representation and the kind of length. */
export function readVarint(
  { properties }: TermReader,
  { primitive }: SimpleTypeComponent,
): SimpleForm | undefined {
  const isMeant = isIntegerPrimitive(primitive) || properties.isExplicit("varint");
  const form = isMeant ? readVarintForm(properties) : undefined;
  if (!form) return undefined;
  if (!isIntegerPrimitive(primitive))
    properties.fail("varint", `needs an integer type, not xs:${primitive}`);
  for (const overruled of ["representation", "lengthKind", "lengthUnits"])
    properties.find(overruled);
  const maxBytes = properties.find("varintMaxBytes")
    ? properties.integer("varintMaxBytes", 1, maxUnboundedBytes)
    : naturalSize(form, valueType(primitive));
  const type = typeWithin(primitive, form, maxBytes);
  const varint: Varint = { kind: "varint", form, maxBytes, type };
  return {
    type,
    length: varint,
    representation: varint,
    conversion: { kind: "none" },
    implicitAlignmentInBits: 8,
  };
}
