import { textOfUnits, unitBlock, UNITS_PER_BLOCK } from "../../charsets/code-units.js";
import { unusual } from "./steps.js";

let exactUtf8: InstanceType<typeof TextDecoder> | undefined;

function decodeExactly(bytes: Uint8Array, start: number, end: number): string {
  try {
    exactUtf8 ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    return exactUtf8.decode(bytes.subarray(start, end));
  } catch {
    throw unusual;
  }
}

/** A call with a constant number of arguments costs a third of one with a list. */
function spellAscii(b: Uint8Array, i: number, count: number): string | undefined {
  const text = String.fromCharCode;
  // prettier-ignore
  switch (count) {
    case 0: return "";
    case 1: return text(b[i]!);
    case 2: return text(b[i]!, b[i + 1]!);
    case 3: return text(b[i]!, b[i + 1]!, b[i + 2]!);
    case 4: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!);
    case 5: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!, b[i + 4]!);
    case 6: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!, b[i + 4]!, b[i + 5]!);
    case 7: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!, b[i + 4]!, b[i + 5]!, b[i + 6]!);
    case 8: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!, b[i + 4]!, b[i + 5]!, b[i + 6]!, b[i + 7]!);
  }
  return undefined;
}

/** The text of bytes that are known to be ASCII. It shares nothing with the rest of the document. */
export function asciiTextAt(bytes: Uint8Array, start: number, end: number): string {
  const count = end - start;
  if (count > UNITS_PER_BLOCK) return decodeExactly(bytes, start, end);
  const short = spellAscii(bytes, start, count);
  if (short !== undefined) return short;
  const units = unitBlock(count);
  for (let index = 0; index < count; index++) units[index] = bytes[start + index]!;
  return textOfUnits(units);
}

/** The same for any bytes. It gives way if they are not UTF-8. */
export function utf8TextAt(bytes: Uint8Array, start: number, end: number): string {
  let allBits = 0;
  for (let at = start; at < end; at++) allBits |= bytes[at]!;
  return allBits < 0x80 ? asciiTextAt(bytes, start, end) : decodeExactly(bytes, start, end);
}
