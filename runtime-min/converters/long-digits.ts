import type { CalendarFields } from "../calendars/calendar-value.js";
import type { CalendarParser } from "../calendars/pattern-calendar.js";
import {
  firstDigit,
  IBM4690_MINUS,
  nibbleAt,
  type PackedFormat,
} from "../numbers/packed-decimal.js";
import { punchedDigits, type ZonedNumberFormat } from "../numbers/zoned-number.js";
import type { ByteReader } from "../text/codec.js";

/* Numbers with more digits than a double holds, on their way from the data to an output. */

/** As many as a decimal column has, and one to fill a byte. */
export const maxLongDigits = 39;

/** What the last `hold` function has found. */
export const longDigits = {
  /** In ASCII, with any leading zeros. */
  digits: /* @__PURE__ */ new Uint8Array(maxLongDigits),
  length: 0,
  /** The index of the first that is not zero, or `length`. */
  first: 0,
  isNegative: false,
};

/** The byte table by which a codec reads those digits. */
const digitCodes = /* @__PURE__ */ Int32Array.from({ length: 0x3a }, (_, code) => code);

function held(length: number, isNegative: boolean): true {
  let first = 0;
  while (first < length && longDigits.digits[first] === 0x30) first++;
  longDigits.length = length;
  longDigits.first = first;
  longDigits.isNegative = isNegative && first < length;
  return true;
}

/** Whether the number has at most so many digits, and no minus sign unless it may. */
export function fitsDigits(count: number, isSigned: boolean): boolean {
  return longDigits.length - longDigits.first <= count && (isSigned || !longDigits.isNegative);
}

/** False for a field that is malformed or too long, and for a rare sign. */
export function holdPackedDigits(
  bytes: Uint8Array,
  from: number,
  to: number,
  format: PackedFormat,
): boolean {
  const { rep, positiveSigns, negativeSigns } = format;
  const end = to * 2 - (rep === "packed" ? 1 : 0);
  const first = firstDigit(bytes, from * 2, end, rep);
  if (first >= end || end - first > maxLongDigits) return false;
  for (let position = first; position < end; position++) {
    const digit = nibbleAt(bytes, position);
    if (digit > 9) return false;
    longDigits.digits[position - first] = 0x30 + digit;
  }
  if (rep !== "packed")
    return held(end - first, first > from * 2 && nibbleAt(bytes, first - 1) === IBM4690_MINUS);
  const sign = 1 << nibbleAt(bytes, end);
  return (
    (sign & (positiveSigns | negativeSigns)) !== 0 &&
    held(end - first, (sign & positiveSigns) === 0)
  );
}

/** Makes the function that does the same for zoned text. */
export function zonedDigitsHolder({
  signPosition,
  overpunched,
}: Pick<ZonedNumberFormat, "signPosition" | "overpunched">): (
  ...range: Parameters<ByteReader<unknown>>
) => boolean {
  const punched = punchedDigits(overpunched);
  return (bytes, from, to, table) => {
    if (to <= from || to - from > maxLongDigits) return false;
    const punchedAt = signPosition === "leading" ? from : signPosition === "trailing" ? to - 1 : -1;
    let isNegative = false;
    for (let at = from; at < to; at++) {
      const code = table[bytes[at]!]!;
      const digit = at === punchedAt ? (punched.get(code) ?? -1) : code <= 0x39 ? code - 0x30 : -1;
      if (digit < 0) return false;
      isNegative ||= digit >= 10;
      longDigits.digits[at - from] = 0x30 + (digit % 10);
    }
    return held(to - from, isNegative);
  };
}

/** The same for 64 bits, as two halves that are both given with a sign. */
export function holdHalves(highBits: number, lowBits: number, isSigned: boolean): true {
  const isNegative = isSigned && highBits < 0;
  let high = (isNegative ? ~highBits + (lowBits === 0 ? 1 : 0) : highBits) >>> 0;
  let low = (isNegative ? 0 - lowBits : lowBits) >>> 0;
  for (let at = 19; at >= 0; at--) {
    const rest = (high % 10) * 2 ** 32 + low;
    high = (high / 10) >>> 0;
    low = (rest / 10) >>> 0;
    longDigits.digits[at] = 0x30 + rest - low * 10;
  }
  return held(20, isNegative);
}

/** The calendar that the digits spell, without the zeros that pad a pattern of `width` digits. */
export function fieldsOfDigits(codec: CalendarParser, width: number): CalendarFields | undefined {
  const { digits, length, first, isNegative } = longDigits;
  const from = Math.max(Math.min(first, length - width), 0);
  return isNegative ? undefined : codec.readFields(digits, from, length, digitCodes);
}

/** The canonical text of the number with `scale` of its digits after the point. Returns its end. */
export function putLongDecimal(bytes: Uint8Array, at: number, scale: number): number {
  const { digits, length, first, isNegative } = longDigits;
  const point = length - scale;
  if (isNegative) bytes[at++] = 0x2d;
  if (first >= point) bytes[at++] = 0x30;
  for (let index = first; index < point; index++) bytes[at++] = digits[index]!;
  let end = length;
  while (end > point && (end <= first || digits[end - 1] === 0x30)) end--;
  if (end > point) bytes[at++] = 0x2e;
  for (let index = point; index < end; index++) bytes[at++] = index < 0 ? 0x30 : digits[index]!;
  return at;
}

/** The number followed by `zeros` zeros, in two's complement, in the words from `start` up to `end`. */
export function putLongWords(
  words: Int32Array | Uint32Array,
  start: number,
  end: number,
  zeros: number,
): void {
  const { digits, length, first, isNegative } = longDigits;
  for (let at = start; at < end; at++) words[at] = 0;
  for (let index = first; index < length + zeros; index++) {
    let carry = index < length ? digits[index]! - 0x30 : 0;
    if (isNegative) carry = 0 - carry;
    for (let at = start; at < end; at++) {
      const sum = (words[at]! >>> 0) * 10 + carry;
      words[at] = sum | 0;
      carry = Math.floor(sum / 2 ** 32) | 0;
    }
  }
}
