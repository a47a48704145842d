import type { Value } from "../../core/simple-types.js";
import { bigIntOf } from "../../values/big-integer.js";
import { hexDigitValue } from "../../values/hex.js";
import type { SimpleInfo } from "../description.js";
import { valueOfText } from "../read-nodes.js";
import { beyondAscii, type ReadStep } from "./read-plan.js";
import { unusual } from "./steps.js";

/** Zeros follow the text, so that every scan stops without asking where it ends. */
const paddingBytes = 8;
const blockLength = 0x1000;
const keptBytes = 0x100000;
const maxExactDigits = 15;

const outlineEncoder = /* @__PURE__ */ new TextEncoder();
const fourSpaces = 0x20202020;

/** A place in a text. It scans `units`, which has a byte for each code unit and is quicker to read. */
export class QuickScanner {
  index = 0;
  /** The line feeds that have been passed. */
  lines = 0;
  protected text = "";
  protected units = new Uint8Array(0);
  protected view = new DataView(this.units.buffer);

  /** `ascii` is the same text, if that is at hand. */
  load(text: string, ascii?: Uint8Array): void {
    const { length } = (this.text = text);
    if (this.units.length < length + paddingBytes || this.units.length > keptBytes + length * 4) {
      this.units = new Uint8Array(length + Math.min(length, keptBytes / 2) + paddingBytes);
      this.view = new DataView(this.units.buffer);
    }
    if (ascii) this.units.set(ascii);
    else this.#outline();
    this.view.setFloat64(length, 0);
  }

  #outline(): void {
    const { text, units } = this;
    for (let start = 0; start < text.length; start += blockLength) {
      const block = text.slice(start, start + blockLength);
      const target = units.subarray(start, start + block.length);
      if (outlineEncoder.encodeInto(block, target).read === block.length) continue;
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
        while (view.getInt32(index + 1, true) === fourSpaces) index += 4;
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

  /** Whether a name whose first four units match is that of the step. */
  protected hasRestOfName({ words, nameLength, isAscii, element }: ReadStep, at: number): boolean {
    const { view } = this;
    const last = words.length - 1;
    for (let word = 0; word < last; word++) {
      if (view.getInt32(at + 4 + word * 4, true) !== words[word]) return false;
    }
    if (last >= 0 && view.getInt32(at + nameLength - 4, true) !== words[last]) return false;
    return isAscii || this.text.startsWith(element.name, at);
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
    const numeral = this.text.slice(start, end);
    return form === "double" ? Number(numeral) : numeral;
  }

  /** The value of a stretch of the text that has no escapes. */
  protected valueAt(step: ReadStep, start: number, end: number): Value {
    if (step.form === "string") return this.text.slice(start, end);
    const bytes = step.form === "hex" ? this.#bytesAt(start, end) : undefined;
    return bytes ?? this.valueFrom(step, this.text.slice(start, end));
  }

  protected valueFrom({ element }: ReadStep, text: string): Value {
    return valueOfText(element.type as SimpleInfo, text);
  }

  #bytesAt(start: number, end: number): Uint8Array | undefined {
    if ((end - start) & 1) return undefined;
    const { units } = this;
    const bytes = new Uint8Array((end - start) >> 1);
    let all = 0;
    for (let at = start, to = 0; at < end; at += 2, to++) {
      all |= bytes[to] = (hexValues[units[at]!]! << 4) | hexValues[units[at + 1]!]!;
    }
    return all < 0 ? undefined : bytes;
  }
}

/** A table has no branch to mispredict. */
const hexValues = /* @__PURE__ */ Int8Array.from({ length: 0x100 }, (_, unit) =>
  hexDigitValue(unit),
);
