import { Fault, quote } from "../../runtime-min/core/errors.js";
import { literalText } from "../../runtime-min/text/literal.js";
import { findEncoding } from "../codecs/encodings.js";
import { attribute, textOf, type XmlElement } from "../xml/element.js";
import type { Resources } from "./resources.js";
import { childrenNamed, isTrue, oneOf } from "./suite.js";
import { CaseFailure } from "./types.js";

/** The unused bits of a partial last byte are zero. */
export interface Data {
  readonly bytes: Uint8Array;
  readonly lengthInBits: number;
}

type BitOrder = "MSBFirst" | "LSBFirst";

interface Part extends Data {
  readonly bitOrder: BitOrder;
}

function bitOrderOf(element: XmlElement): BitOrder | undefined {
  return oneOf("bitOrder", attribute(element, "bitOrder"), ["MSBFirst", "LSBFirst"]);
}

function bitMask(bitPosition: number, bitOrder: BitOrder): number {
  return bitOrder === "LSBFirst" ? 1 << (bitPosition % 8) : 0x80 >> (bitPosition % 8);
}

/** Each byte is written most significant digit first. Only the last to be read may be partial. */
function partFromDigits(digits: string, bitOrder: BitOrder, isRightToLeft: boolean): Part {
  const bytes = new Uint8Array(Math.ceil(digits.length / 8)).map((_, index) => {
    const start = isRightToLeft ? digits.length - index * 8 - 8 : index * 8;
    const group = digits.substring(start, start + 8);
    return parseInt(bitOrder === "LSBFirst" ? group : group.padEnd(8, "0"), 2);
  });
  return { bytes, lengthInBits: digits.length, bitOrder };
}

function replaceEntities(text: string): string {
  try {
    return text.replace(/[^ \t\r\n]+/g, (literal) => literalText(literal));
  } catch (error) {
    throw error instanceof Fault ? new CaseFailure(`in the document, ${error.message}`) : error;
  }
}

function textPart(part: XmlElement, bitOrder: BitOrder | undefined): Part {
  const encoding = attribute(part, "encoding")?.trim() ?? "UTF-8";
  const charset = findEncoding(
    encoding,
    /^utf-?16/i.test(encoding) ? "variable" : "fixed",
  )?.charset;
  if (!charset) throw new CaseFailure(`the document's encoding ${encoding} is unknown`);
  const hasEntities = isTrue(attribute(part, "replaceDFDLEntities"));
  const text = hasEntities ? replaceEntities(textOf(part)) : textOf(part);
  const lengthInBits = charset.measure(text);
  const bytes = new Uint8Array(Math.ceil(lengthInBits / 8));
  charset.encode(text, bytes, 0);
  if (charset.bitOrder === undefined)
    return { bytes, lengthInBits, bitOrder: bitOrder ?? "MSBFirst" };
  const isLeastFirst = charset.bitOrder === "leastSignificantBitFirst";
  return { bytes, lengthInBits, bitOrder: isLeastFirst ? "LSBFirst" : "MSBFirst" };
}

function readPart(part: XmlElement, inherited: BitOrder | undefined, resources: Resources): Part {
  const stated = bitOrderOf(part) ?? inherited;
  const bitOrder = stated ?? "MSBFirst";
  const isRightToLeft = oneOf("byteOrder", attribute(part, "byteOrder"), ["LTR", "RTL"]) === "RTL";
  const text = textOf(part);
  switch (oneOf("type", attribute(part, "type") ?? "", ["text", "byte", "bits", "file"])!) {
    case "text":
      return textPart(part, stated);
    case "bits":
      return partFromDigits(text.replace(/[^01]/g, ""), bitOrder, isRightToLeft);
    case "byte": {
      const digits = text
        .replace(/[^\da-f]/gi, "")
        .replace(/./g, (digit) => parseInt(digit, 16).toString(2).padStart(4, "0"));
      return partFromDigits(digits, bitOrder, isRightToLeft);
    }
    case "file": {
      const bytes = resources.read(text.trim());
      return { bytes, lengthInBits: bytes.length * 8, bitOrder };
    }
  }
}

function concatenate(parts: readonly Part[]): Data {
  const lengthInBits = parts.reduce((sum, part) => sum + part.lengthInBits, 0);
  const bytes = new Uint8Array(Math.ceil(lengthInBits / 8));
  let position = 0;
  for (const part of parts) {
    if (position % 8 === 0) {
      bytes.set(part.bytes, position / 8);
    } else {
      for (let bit = 0; bit < part.lengthInBits; bit++) {
        if ((part.bytes[Math.floor(bit / 8)]! & bitMask(bit, part.bitOrder)) === 0) continue;
        bytes[Math.floor((position + bit) / 8)]! |= bitMask(position + bit, part.bitOrder);
      }
    }
    position += part.lengthInBits;
  }
  return { bytes, lengthInBits };
}

/** The data of a TDML document element. */
export function readDocument(document: XmlElement, resources: Resources): Data {
  const parts = childrenNamed(document, "documentPart");
  if (parts.length === 0) return concatenate([textPart(document, undefined)]);
  if (textOf(document).trim() !== "") {
    throw new CaseFailure("the document has both text of its own and parts");
  }
  const stated = new Set(parts.flatMap((part) => bitOrderOf(part) ?? []));
  const bitOrder = bitOrderOf(document);
  if (bitOrder === undefined && stated.size > 1) {
    throw new CaseFailure("the document needs a bitOrder, since its parts differ in theirs");
  }
  return concatenate(parts.map((part) => readPart(part, bitOrder ?? [...stated][0], resources)));
}

function excerpt({ bytes }: Data, byteOffset: number): string {
  const shown = Buffer.from(bytes.subarray(byteOffset, byteOffset + 12));
  if (shown.length === 0) return "the end";
  return `${shown.toString("hex")} ${quote(shown.toString("latin1"))}`;
}

/**
 * Says where two pieces of data first differ, if they do. Unless `strict`, a document of whole
 * bytes is compared with the output as it is written to a file: padded with zeros.
 */
export function findDataDifference(
  expected: Data,
  actual: Data,
  strict: boolean,
): string | undefined {
  const isPadded = !strict && expected.lengthInBits % 8 === 0;
  const written = isPadded ? actual.bytes.length * 8 : actual.lengthInBits;
  const isSameLength = expected.lengthInBits === written;
  if (isSameLength && Buffer.compare(expected.bytes, actual.bytes) === 0) return undefined;
  const shared = Math.floor(Math.min(expected.lengthInBits, actual.lengthInBits) / 8);
  let at = 0;
  while (at < shared && expected.bytes[at] === actual.bytes[at]) at++;
  const lengths = isSameLength
    ? ""
    : ` (${actual.lengthInBits} bits instead of ${expected.lengthInBits})`;
  return `data differs at byte ${at}${lengths}: expected ${excerpt(expected, at)}, found ${excerpt(actual, at)}`;
}
