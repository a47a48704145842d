import { isIntegerPrimitive } from "../../runtime-min/core/simple-types.js";
import type { VarintForm } from "../../runtime-min/numbers/varint.js";
import type { ElementComponent } from "../schema/components.js";
import { isExpression, type Properties } from "../schema/properties.js";
import type { TermReader } from "./reader.js";
import { readPattern } from "./statements.js";
import type { ElementTerm, Length } from "./term.js";

export const lengthKinds = [
  "explicit",
  "delimited",
  "prefixed",
  "implicit",
  "pattern",
  "endOfParent",
] as const;

/** Builds the term for a simple type that stands for a length prefix or a representation. */
export type QuasiElementReader = (component: ElementComponent) => ElementTerm;

const varintForms = ["none", "leb128", "signedLeb128", "zigzag", "bigEndian", "berLength"] as const;

export function readVarintForm(properties: Properties): VarintForm | undefined {
  const form = properties.oneOf("varint", varintForms, "none");
  return form === "none" ? undefined : form;
}

export function readLengthUnits({ properties }: TermReader): "bits" | "bytes" | "characters" {
  return properties.oneOf("lengthUnits", ["bits", "bytes", "characters"]);
}

export function readUnitInBits(reader: TermReader): number {
  const units = readLengthUnits(reader);
  if (units === "characters") return reader.encoding.charset?.widthInBits ?? 0;
  return units === "bits" ? 1 : 8;
}

/** The length in bits, if it is the same for every occurrence. */
export function fixedLengthInBits(length: Length): number | undefined {
  if (length.kind !== "fixed" || (length.unitInBits === 0 && length.count > 0)) return undefined;
  return length.count * length.unitInBits;
}

let prefixDepth = 0;

/** Section 12.3.4. */
function readPrefixed(reader: TermReader, readQuasiElement: QuasiElementReader): Length {
  const { properties } = reader;
  const refuse = (why: string) => properties.fail("prefixLengthType", `names a type that ${why}`);
  const component = reader.context.schema.simpleTypeAsElement(
    properties.source("prefixLengthType"),
  );
  const { type, properties: own } = component;
  if (type.kind !== "simple" || !isIntegerPrimitive(type.primitive)) refuse("is no integer");
  const kind = readVarintForm(own) ? "varint" : own.oneOf("lengthKind", lengthKinds);
  if (kind === "delimited" || kind === "pattern" || kind === "endOfParent") {
    refuse(`has lengthKind ${kind}`);
  }
  if (kind === "prefixed" && prefixDepth > 0) refuse("nests prefixes more than one deep");
  // Daffodil takes an expression that reads no element or variable for the constant that it is.
  const length = kind === "explicit" ? own.source("length") : undefined;
  if (length && isExpression(length) && /[.$]/.test(length.text)) refuse("has a computed length");
  if (own.find("outputValueCalc")) refuse("has outputValueCalc");
  if (!/^\s*(1|implicit)\s*$/.test(own.text("alignment"))) refuse("has an alignment other than 1");
  let prefix: ElementTerm;
  try {
    prefixDepth++;
    prefix = readQuasiElement(component);
  } finally {
    prefixDepth--;
  }
  const { initiator, terminator, leadingSkipInBits, trailingSkipInBits } = prefix.framing;
  if (initiator || terminator) refuse("has an initiator or terminator");
  if (leadingSkipInBits || trailingSkipInBits) refuse("has a leadingSkip or trailingSkip");
  const includesPrefix = properties.flag("prefixIncludesPrefixLength");
  if (
    includesPrefix &&
    kind !== "varint" &&
    own.text("lengthUnits").trim() !== readLengthUnits(reader)
  ) {
    refuse("has other lengthUnits than the element, though prefixIncludesPrefixLength is yes");
  }
  const unitInBits = readUnitInBits(reader);
  if (includesPrefix && kind === "varint" && readLengthUnits(reader) === "characters") {
    refuse("is no characters, though prefixIncludesPrefixLength is yes");
  }
  return { kind: "prefixed", unitInBits, prefix, includesPrefix };
}

/** Section 12.3. A simple element's implicit length depends on its type, so the caller finds it. */
export function readLength(
  reader: TermReader,
  readQuasiElement: QuasiElementReader,
  foldsLiteral: boolean,
): Length {
  const { properties } = reader;
  const kind = properties.oneOf("lengthKind", lengthKinds);
  switch (kind) {
    case "explicit": {
      const source = properties.source("length");
      const unitInBits = readUnitInBits(reader);
      if (!isExpression(source)) {
        return { kind: "fixed", unitInBits, count: properties.integer("length") };
      }
      const literal = /^\s*\{\s*(\d{1,9})\s*\}\s*$/.exec(source.text)?.[1];
      if (literal && foldsLiteral) return { kind: "fixed", unitInBits, count: Number(literal) };
      const count = reader.expression("length", source, { primitive: "long", as: "count" });
      return { kind: "expression", unitInBits, count };
    }
    case "prefixed":
      return readPrefixed(reader, readQuasiElement);
    case "pattern": {
      const pattern = readPattern(reader, "lengthPattern", properties.source("lengthPattern"));
      return { kind, pattern };
    }
    default:
      return { kind };
  }
}
