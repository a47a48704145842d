import { maxQuickLength, type ByteReader } from "../text/codec.js";
import { POWERS_OF_TEN, SMALL_LIMIT } from "../values/small-number.js";
import type { SmallConverter } from "./number-makers.js";
import type { NumberSymbols } from "./number-symbols.js";
import type { NumberScan, Numeral } from "./numeral.js";
import type { StandardNumberFormat } from "./standard-format.js";

/*
 * The shape of a number is its text with every digit alike, as in "($1,111.11)". Unless a symbol
 * has a digit in it, the scanner treats all texts of one shape in the same way. So it is asked once
 * what a shape means, and the answer is kept in a trie.
 */

interface Meaning {
  readonly negative: boolean;
  readonly fractionLength: number;
  /** The last so many digits are the exponent. */
  readonly exponentLength: number;
  readonly exponentSign: number;
}

/** A row has a column for digits, and one for each other character that has been met. */
const rowWidth = 16;
const DIGIT = 1;
/** Data of many more shapes is mostly no numbers at all, and goes to the scanner. */
const maxRows = 1024;
/** So that the exponent of a sample is exact. */
const maxExponentLength = 3;

function dependsOnDigits(format: StandardNumberFormat, { exponent }: NumberSymbols): boolean {
  const { positive, negative, padding, infinityRep, nanRep } = format;
  const affixes = [positive, negative].flatMap(({ prefix, suffix }) => [prefix, suffix]);
  const symbols = [...affixes, padding?.character, infinityRep, nanRep, exponent];
  // A representation of zero is tested before the scanner runs.
  return /\d/.test(symbols.join("")) || format.zeroReps.some((rep) => /[1-9%]/.test(rep));
}

export function hasShapes(format: StandardNumberFormat, symbols: NumberSymbols): boolean {
  const { maxImpliedZeros, maxNumberDigits } = format.domain;
  // Only the general path enforces limits, and their defaults are beyond a small number's reach.
  return !dependsOnDigits(format, symbols) && (maxImpliedZeros ?? maxNumberDigits) === undefined;
}

function isNumeral(scanned: Numeral | number | undefined): scanned is Numeral {
  return typeof scanned === "object";
}

/** Null if the shape is no finite number. Its digits are ones. */
function meaningOf(scan: NumberScan, shape: string): Meaning | null {
  const ones = scan(shape);
  if (!isNumeral(ones)) return null;
  let count = 0;
  const unraised = scan(shape.replace(/1/g, () => (++count > ones.digits.length ? "0" : "1")));
  const exponentLength = count - ones.digits.length;
  if (!isNumeral(unraised) || exponentLength > maxExponentLength) return null;
  return {
    negative: ones.negative,
    fractionLength: 0 - unraised.exponent,
    exponentLength,
    exponentSign: Math.sign(ones.exponent - unraised.exponent),
  };
}

function shapeOf(bytes: Uint8Array, from: number, to: number, table: Int32Array): string {
  const codes = Array.from(bytes.subarray(from, to), (byte) => table[byte]!);
  return String.fromCharCode(...codes).replace(/\d/g, "1");
}

class ShapeTrie {
  /** Each entry is the offset of the next row, or 0. Column 0 is never used. */
  rows = new Int16Array(rowWidth);
  readonly columns = new Uint8Array(256).fill(DIGIT, 0x30, 0x3a);
  /** By row. Undefined until a text has ended there. */
  readonly meanings: (Meaning | null | undefined)[] = [undefined];
  #columnCount = DIGIT + 1;

  /** The row after a character that has not been met there, or 0 if there is no room. */
  extend(row: number, code: number): number {
    const count = this.meanings.length;
    if (count === maxRows) return 0;
    if (this.columns[code] === 0) {
      if (this.#columnCount === rowWidth) return 0;
      this.columns[code] = this.#columnCount++;
    }
    if (count * rowWidth === this.rows.length) {
      const grown = new Int16Array(this.rows.length * 4);
      grown.set(this.rows);
      this.rows = grown;
    }
    this.meanings.push(undefined);
    return (this.rows[row + this.columns[code]!] = count * rowWidth);
  }
}

/** A quick path for small numbers with any affixes, groups, padding or exponent. See `hasShapes`. */
export function shapedNumberReader<T>(
  scan: NumberScan,
  formatScale: number,
  convert: SmallConverter<T>,
  hasZeroRep = false,
): ByteReader<T> {
  let trie: ShapeTrie | undefined;
  return (bytes, from, to, table) => {
    if (to - from > maxQuickLength) return undefined;
    trie ??= new ShapeTrie();
    let row = 0;
    let digits = 0;
    for (let at = from; at < to; at++) {
      const code = table[bytes[at]!]!;
      if (code >>> 8 !== 0) return undefined;
      if (code >= 0x30 && code <= 0x39) digits = digits * 10 + (code - 0x30);
      row = trie.rows[row + trie.columns[code]!]! || trie.extend(row, code);
      if (row === 0) return undefined;
    }
    let meaning = trie.meanings[row / rowWidth];
    if (meaning === undefined) {
      meaning = meaningOf(scan, shapeOf(bytes, from, to, table));
      trie.meanings[row / rowWidth] = meaning;
    }
    if (meaning === null || digits >= SMALL_LIMIT || (digits === 0 && hasZeroRep)) return undefined;
    const unit = POWERS_OF_TEN[meaning.exponentLength]!;
    const magnitude = Math.floor(digits / unit);
    const exponent = (digits - magnitude * unit) * meaning.exponentSign;
    const scale = (formatScale + meaning.fractionLength - exponent) | 0;
    return convert(meaning.negative ? -magnitude : magnitude, scale);
  };
}
