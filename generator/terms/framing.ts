import { ibm037Charset, latin1Charset } from "../../runtime-min/charsets/index.js";
import { quote } from "../../runtime-min/core/errors.js";
import { memoized } from "../../runtime-min/expressions/settings.js";
import { makeDelimiter, type DelimiterRole } from "../../runtime-min/text/delimiter.js";
import { parseLiteral, splitList, type LiteralPart } from "../../runtime-min/text/literal.js";
import { fillByteOf } from "../../runtime-min/text/padding.js";
import { NO_FILL_BYTE } from "../../runtime-min/core/fill.js";
import { newLineOf } from "../../runtime-min/unparse/text.js";
import { isExpression, stringLiteralOf } from "../schema/properties.js";
import type { TermReader } from "./reader.js";
import { checkSpelling } from "./slips.js";
import type { DelimiterSetting, Encoding, Framing, Setting } from "./term.js";

export const noFraming: Framing = {
  leadingSkipInBits: 0,
  alignmentInBits: 1,
  initiator: undefined,
  terminator: undefined,
  finalTerminatorCanBeMissing: false,
  trailingSkipInBits: 0,
  fill: 0,
  fillBytes: [0],
  leastSignificantBitFirst: undefined,
};

export function readBitOrder({ properties, context }: TermReader): boolean {
  const orders = ["mostSignificantBitFirst", "leastSignificantBitFirst"] as const;
  const fallback = context.tunables.requireBitOrderProperty ? undefined : orders[0];
  return properties.oneOf("bitOrder", orders, fallback) === orders[1];
}

function readNewLine(reader: TermReader, text: Setting): Setting {
  const source = reader.properties.find("outputNewLine");
  if (!reader.unparses) return "";
  const isNeeded = typeof text === "string" && /%NL;/.test(splitList(text)[0]!.replace(/%%/g, ""));
  if (!isNeeded && (typeof text === "string" || !source)) return "";
  const setting = reader.setting("outputNewLine", undefined, "unparse");
  if (typeof setting === "string") reader.check("outputNewLine", () => newLineOf(setting));
  return setting;
}

function hasStrayEmptyString(parts: readonly LiteralPart[]): boolean {
  return parts.length > 1 && parts.some((part) => part.kind === "class" && part.name === "ES");
}

const delimiterFor = memoized(makeDelimiter);

/** A list of literals to match and write. Undefined if the property is empty. */
export function readDelimiter(
  reader: TermReader,
  property: string,
  role: DelimiterRole,
): DelimiterSetting | undefined {
  if (stringLiteralOf(reader.properties.source(property))?.trim() === "") {
    reader.warn("emptyDelimiter", `${property} is computed as nothing, and is taken as absent`);
    return undefined;
  }
  const text = reader.setting(property);
  if (typeof text === "string") checkSpelling(reader, property, text);
  if (typeof text === "string" && text.trim() === "") return undefined;
  const { encoding } = reader;
  const ignoreCase = reader.properties.flag("ignoreCase");
  const charset = encoding.charset ?? latin1Charset;
  const canBeEmpty =
    typeof text === "string" &&
    reader.check(property, () => delimiterFor(role, text, charset, ignoreCase)).canBeEmpty;
  if (typeof text === "string" && splitList(text).map(parseLiteral).some(hasStrayEmptyString)) {
    reader.warn("strayEmptyString", `${property}: %ES; beside other characters is ignored`);
  }
  return { role, text, ignoreCase, encoding, newLine: readNewLine(reader, text), canBeEmpty };
}

function readFill(reader: TermReader, isNeeded: boolean): Framing["fill"] {
  const { properties } = reader;
  if (!reader.unparses || (!isNeeded && !properties.find("fillByte"))) return 0;
  const parts = properties.parse("fillByte", parseLiteral);
  const [part] = parts;
  if (!part || parts.length > 1 || part.kind === "class") {
    return properties.fail(
      "fillByte",
      "must be one character or one byte value entity, such as %#r00;",
    );
  }
  if (part.kind === "byte") return part.value;
  const literal = properties.text("fillByte");
  if (!isNeeded && !properties.find("encoding")) return 0;
  const { encoding } = reader;
  const { charset } = encoding;
  if (!charset) return { literal, encoding };
  const byte = reader.check("fillByte", () => fillByteOf(literal, charset));
  if (byte === NO_FILL_BYTE && isNeeded) {
    const complaint = `is not a single byte in ${charset.name}, so unparsing cannot fill with it`;
    reader.warn("wideCharacter", `fillByte ${quote(literal)} ${complaint}`);
  }
  return byte;
}

/** A parser does not need dfdl:fillByte, so here nothing about it is an error. */
function likelyFillBytes({ properties }: TermReader): number[] {
  const literal = properties.find("fillByte")?.text ?? "%NUL;";
  try {
    return [...new Set([latin1Charset, ibm037Charset].map((each) => fillByteOf(literal, each)))];
  } catch {
    return [0];
  }
}

/** Section 12.1.2. */
export function checkTextAlignment(reader: TermReader, encoding: Encoding, bits: number): void {
  const { charset } = encoding;
  if (!charset || bits % charset.alignmentInBits === 0) return;
  reader.properties.fail(
    "alignment",
    `is ${bits} bit(s), but must be a multiple of ${charset.alignmentInBits} for ${charset.name}; write dfdl:alignment="implicit" on the text`,
  );
}

export interface FramingNeeds {
  /** For dfdl:alignment "implicit". */
  readonly implicitAlignmentInBits: number;
  /** The term has a region that is filled on unparse. */
  readonly fills: boolean;
  /** Its terminator gives a simple element its length. */
  readonly scansForTerminator: boolean;
}

/** Sections 12.1 and 12.2. */
export function readFraming(reader: TermReader, needs: FramingNeeds): Framing {
  const { properties } = reader;
  const { tunables } = reader.context;
  const unitInBits = () =>
    properties.oneOf("alignmentUnits", ["bits", "bytes"]) === "bits" ? 1 : 8;
  const readSkip = (property: string) => {
    const count = properties.integer(property);
    if (count > 0 && count * unitInBits() > tunables.maxSkipLengthInBytes * 8) {
      properties.fail(property, `exceeds maxSkipLengthInBytes (${tunables.maxSkipLengthInBytes})`);
    }
    return count && count * unitInBits();
  };
  const leadingSkipInBits = readSkip("leadingSkip");
  const trailingSkipInBits = readSkip("trailingSkip");
  properties.find("alignmentUnits");
  let alignmentInBits =
    properties.text("alignment").trim() === "implicit"
      ? needs.implicitAlignmentInBits
      : properties.integer("alignment", 1) * unitInBits();
  const isManual =
    properties.oneOf("alignmentKind", ["automatic", "manual"], "automatic") === "manual";
  if (isManual) alignmentInBits = 1;
  const initiator = readDelimiter(reader, "initiator", "initiator");
  const role = needs.scansForTerminator ? "ending" : "terminator";
  const terminator = readDelimiter(reader, "terminator", role);
  if (properties.isExplicit("outputNewLine") && !isExpression(properties.source("outputNewLine"))) {
    properties.parse("outputNewLine", newLineOf);
  }
  const fills = needs.fills || leadingSkipInBits + trailingSkipInBits > 0 || alignmentInBits > 8;
  const fill = readFill(reader, fills);
  return {
    leadingSkipInBits,
    alignmentInBits,
    isManual,
    initiator,
    terminator,
    finalTerminatorCanBeMissing:
      terminator !== undefined &&
      properties.flag("documentFinalTerminatorCanBeMissing", "no") &&
      !tunables.daffodilCompatibility,
    trailingSkipInBits,
    fill,
    fillBytes: reader.unparses && typeof fill === "number" ? [fill] : likelyFillBytes(reader),
    leastSignificantBitFirst: readBitOrder(reader),
  };
}
