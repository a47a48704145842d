import type { Value } from "../../core/simple-types.js";
import { bigIntOf } from "../../values/big-integer.js";
import { hexDigitValue } from "../../values/hex.js";
import type { SimpleInfo } from "../description.js";
import { valueOfText } from "../read-nodes.js";
import { beyondAscii, type Gap, type ReadStep } from "./read-plan.js";
import { unusual } from "./steps.js";
import { asciiTextAt, utf8TextAt } from "./utf8-text.js";

/** Zeros follow the text, so that every scan stops without asking where it ends. */
const paddingBytes = 8;
const blockLength = 0x1000;
const keptBytes = 0x100000;
const maxExactDigits = 15;
const gapPatience = 200;
const maxGapLength = 0x100;

/** Some environments have none, such as Jest's jsdom. */
function findEngineEncoder() {
  return typeof TextEncoder === "undefined" ? undefined : new TextEncoder();
}

const outlineEncoder = /* @__PURE__ */ findEngineEncoder();
const fourSpaces = 0x20202020;

export function isSpaceUnit(unit: number): boolean {
  return unit === 0x20 || unit === 0x0a || unit === 0x09 || unit === 0x0d;
}

/**
 * A place in a text. It scans `units`, which are the text's own UTF-8 if that is given. Otherwise
 * they are an outline with a byte for each code unit, which is quicker to read than a string.
 */
export class QuickScanner {
  index = 0;
  /** The line feeds that have been passed. */
  lines = 0;
  protected end = 0;
  protected units: Uint8Array = new Uint8Array(0);
  protected view: DataView = new DataView(this.units.buffer);
  #text: string | undefined;
  #own = this.units;
  #ownView = this.view;
  #hexBytes = this.units;

  load(text: string): void {
    const length = (this.end = text.length);
    if (this.#own.length < length + paddingBytes || this.#own.length > keptBytes + length * 4) {
      this.#own = new Uint8Array(length + Math.min(length, keptBytes / 2) + paddingBytes);
      this.#ownView = new DataView(this.#own.buffer);
    }
    this.#text = text;
    this.units = this.#own;
    this.view = this.#ownView;
    this.#outline(text);
    this.view.setFloat64(length, 0);
  }

  /** No zeros follow these, so the last that is not white space must be no part of a value. */
  protected loadBytes(bytes: Uint8Array): void {
    this.end = bytes.length;
    this.#text = undefined;
    // A subclass such as Buffer would make each access polymorphic.
    this.units = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Lets go of the text. */
  protected unload(): void {
    if (this.#own.length > keptBytes) return this.load("");
    this.#text = undefined;
    this.units = this.#own;
    this.view = this.#ownView;
  }

  protected textAt(start: number, end: number): string {
    return this.#text?.slice(start, end) ?? utf8TextAt(this.units, start, end);
  }

  /** The same for units that are known to be ASCII. */
  protected asciiAt(start: number, end: number): string {
    return this.#text?.slice(start, end) ?? asciiTextAt(this.units, start, end);
  }

  #outline(text: string): void {
    const { units } = this;
    for (let start = 0; start < text.length; start += blockLength) {
      const block = text.slice(start, start + blockLength);
      const target = units.subarray(start, start + block.length);
      if (outlineEncoder?.encodeInto(block, target).read === block.length) continue;
      for (let at = 0; at < block.length; at++) {
        target[at] = Math.min(block.charCodeAt(at), beyondAscii);
      }
    }
  }

  /** Returns the unit after the white space. */
  protected skipSpace(): number {
    const { units, view } = this;
    for (let index = this.index; ; index++) {
      const unit = units[index]!;
      if (unit === 0x0a) {
        this.lines++;
        const last = this.end - 5;
        while (index <= last && view.getInt32(index + 1, true) === fourSpaces) index += 4;
      } else if (unit > 0x20 || (unit !== 0x20 && unit !== 0x09 && unit !== 0x0d)) {
        this.index = index;
        return unit;
      }
    }
  }

  /** Steps over a unit that must come next. */
  protected pass(unit: number): void {
    if (this.units[this.index] !== unit && this.skipSpace() !== unit) throw unusual;
    this.index++;
  }

  /** Passes a gap, if the text goes on as it did then. */
  protected passGap({ words, length, lines }: Gap): boolean {
    const { view, index } = this;
    const last = words.length - 1;
    if (index + length >= this.end) return false;
    for (let word = 0; word < last; word++) {
      if (view.getFloat64(index + word * 8, true) !== words[word]) return false;
    }
    if (view.getFloat64(index + length - 8, true) !== words[last]) return false;
    this.index = index + length;
    this.lines += lines;
    return true;
  }

  /** The words of a gap that `step` is to remember, unless it is not fit for that. */
  protected wordsOfGap(step: ReadStep, start: number, end: number): number[] | undefined {
    step.gapPatience = gapPatience;
    if (end - start < 8 || end - start > maxGapLength) return undefined;
    if (this.units.subarray(start, end).some((unit) => unit >= beyondAscii)) return undefined;
    const words = [];
    for (let at = start; at < end; at += 8) {
      words.push(this.view.getFloat64(Math.min(at, end - 8), true));
    }
    return words;
  }

  /** Whether a name whose first four units match is that of the step. */
  protected hasRestOfName({ words, nameLength, isAscii, element }: ReadStep, at: number): boolean {
    const { view } = this;
    const last = words.length - 1;
    for (let word = 0; word < last; word++) {
      if (view.getInt32(at + 4 + word * 4, true) !== words[word]) return false;
    }
    if (last >= 0 && view.getInt32(at + nameLength - 4, true) !== words[last]) return false;
    return isAscii || this.#text?.startsWith(element.name, at) === true;
  }

  /** Reads a numeral that needs no rewriting, and that JSON allows. Otherwise it stays put. */
  protected plainNumber(step: ReadStep): Value | undefined {
    const { units, index: start } = this;
    const first = units[start] === 0x2d ? start + 1 : start;
    let end = first;
    let whole = 0;
    for (let digit; (digit = units[end]! - 0x30) >>> 0 < 10; end++) whole = whole * 10 + digit;
    if (end === first || (end > first + 1 && units[first] === 0x30)) return undefined;
    const { form } = step;
    if (form === "number" || form === "bigint") {
      const value = first > start ? 0 - whole : whole;
      if (end - first > maxExactDigits || value < step.min || value > step.max) return undefined;
      this.index = end;
      if (form === "bigint") return bigIntOf(value);
      // A whole double would be stored in a box.
      return (value | 0) === value ? value | 0 : value;
    }
    const point = end;
    if (units[end] === 0x2e) for (end++; (units[end]! - 0x30) >>> 0 < 10;) end++;
    if (end === point + 1 || (units[end]! | 0x20) === 0x65) return undefined;
    if (form === "decimal" && units[end - 1] === 0x30) {
      const mayBeMinusZero = first > start && whole === 0;
      if (mayBeMinusZero || (end > point && !step.keepsScale)) return undefined;
    }
    this.index = end;
    const numeral = this.asciiAt(start, end);
    return form === "double" ? Number(numeral) : numeral;
  }

  /** The value of a stretch of the text that is ASCII and has no escapes. */
  protected valueAt(step: ReadStep, start: number, end: number): Value {
    const text = this.asciiAt(start, end);
    return step.form === "string" ? text : this.valueFrom(step, text);
  }

  protected valueFrom({ element }: ReadStep, text: string): Value {
    return valueOfText(element.type as SimpleInfo, text);
  }

  /** Reads pairs of hex digits, if `closer` follows them. Otherwise it stays put. */
  protected plainBytes(closer: number): Uint8Array | undefined {
    const { units } = this;
    let bytes = this.#hexBytes;
    let at = this.index;
    let count = 0;
    for (
      let byte;
      (byte = (hexValues[units[at]!]! << 4) | hexValues[units[at + 1]!]!) >= 0;
      at += 2
    ) {
      if (count === bytes.length) bytes = longerBytes(bytes);
      bytes[count++] = byte;
    }
    if (bytes.length <= keptBytes) this.#hexBytes = bytes;
    if (units[at] !== closer) return undefined;
    this.index = at;
    return bytes.slice(0, count);
  }
}

function longerBytes(bytes: Uint8Array): Uint8Array {
  const longer = new Uint8Array(bytes.length * 2 + 0x100);
  longer.set(bytes);
  return longer;
}

/** A table has no branch to mispredict. */
const hexValues = /* @__PURE__ */ Int8Array.from({ length: 0x100 }, (_, unit) =>
  hexDigitValue(unit),
);
