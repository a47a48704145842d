import { calendarFieldsAt, calendarText } from "../calendars/calendar-value.js";
import { dateOfEpochDay, millisecondsPerDay } from "../calendars/gregorian.js";
import { ByteOutput } from "../converters/byte-output.js";
import { putDecimal, putDigits, putHalves, putInteger, putTriple } from "../converters/digits.js";
import type { CalendarPrimitive } from "../core/simple-types.js";
import { decimalFromUnscaled } from "../values/decimal.js";
import { doubleLexical, floatLexical } from "../values/floating-text.js";
import type { ColumnBuilder } from "./builder.js";
import type { BytesBuilder } from "./bytes.js";
import type { ListBuilder } from "./nested.js";
import type { BooleanBuilder, DecimalBuilder, LongBuilder, NumberBuilder } from "./numbers.js";

/* Columns as CSV. docs/tables.md says how they are flattened. */

const QUOTE = 0x22;
const COMMA = 0x2c;
const LINE_FEED = 0x0a;
const APOSTROPHE = 0x27;
/** More than a number or a calendar takes. */
const maxShortBytes = 64;

/** For each byte, 1 if it is one of the characters. */
function byteSetOf(characters: string): Uint8Array {
  return Uint8Array.from(
    { length: 256 },
    (_, byte) => +characters.includes(String.fromCharCode(byte)),
  );
}

const formulaStarts = /* @__PURE__ */ byteSetOf("=+-@\t\r\n");

/** Some spreadsheets take the full-width forms of the signs too, which are U+FF01 and on. */
function startsFormula(text: Uint8Array, from: number, to: number): boolean {
  while (from < to && text[from] === 0x20) from++;
  if (from === to) return false;
  const isFullWidth = text[from] === 0xef && text[from + 1] === 0xbc;
  return formulaStarts[isFullWidth ? text[from + 2]! - 0x60 : text[from]!] === 1;
}

function isNullAt({ validity }: ColumnBuilder, row: number): boolean {
  return validity !== undefined && ((validity[row >> 3]! >> (row & 7)) & 1) === 0;
}

function leavesOf({ children }: ColumnBuilder, prefix: string): [string, ColumnBuilder][] {
  return children.flatMap((child): [string, ColumnBuilder][] => {
    const path = prefix + child.field.name;
    return child.field.type === "struct" ? leavesOf(child, `${path}/`) : [[path, child]];
  });
}

export class CsvOutput extends ByteOutput {
  readonly #root: ColumnBuilder;
  readonly #escapesFormulas: boolean;
  readonly #quoted: Uint8Array;

  /** It starts with the names, which need no quotes, being XML names. */
  constructor(root: ColumnBuilder, escapesFormulas: boolean) {
    super();
    this.#root = root;
    this.#escapesFormulas = escapesFormulas;
    // A spreadsheet may split at other signs than the comma, and so find a formula inside a value.
    this.#quoted = byteSetOf(escapesFormulas ? '",\r\n;\t' : '",\r\n');
    this.write(
      `${leavesOf(root, "")
        .map(([path]) => path)
        .join(",")}\n`,
    );
  }

  writeRow(row: number): void {
    this.#cells(this.#root, row, false);
    this.bytes[this.length - 1] = LINE_FEED;
  }

  #byte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  #cells({ children }: ColumnBuilder, row: number, isInNull: boolean): void {
    for (let at = 0; at < children.length; at++) {
      const column = children[at]!;
      const { field } = column;
      const isNull = isInNull || isNullAt(column, row);
      if (field.type === "struct") {
        this.#cells(column, row, isNull);
        continue;
      }
      if (!isNull && field.type === "list") {
        this.#byte(QUOTE);
        this.#json(column, row);
        this.#byte(QUOTE);
      } else if (!isNull && field.type === "string") {
        this.#text(column as BytesBuilder, row, this.#escapesFormulas && !field.holds);
      } else if (!isNull) {
        const start = this.length;
        this.#simple(column, row);
        if (this.length === start) this.write('""');
      }
      this.#byte(COMMA);
    }
  }

  /** The empty string is quoted, which tells it from null. */
  #text({ values, offsets }: BytesBuilder, row: number, escapesFormula: boolean): void {
    const from = offsets[row]!;
    const to = offsets[row + 1]!;
    this.reserve((to - from) * 2 + 3);
    const { bytes } = this;
    const quoted = this.#quoted;
    const isFormula = escapesFormula && startsFormula(values, from, to);
    let at = this.length;
    let isQuoted = from === to || isFormula ? 1 : 0;
    for (let index = from; index < to; index++) isQuoted |= quoted[(bytes[at++] = values[index]!)]!;
    if (isQuoted) {
      at = this.length;
      bytes[at++] = QUOTE;
      if (isFormula) bytes[at++] = APOSTROPHE;
      for (let index = from; index < to; index++) {
        if ((bytes[at++] = values[index]!) === QUOTE) bytes[at++] = QUOTE;
      }
      bytes[at++] = QUOTE;
    }
    this.length = at;
  }

  /** JSON inside quotes, so that its own are doubled. */
  #json(column: ColumnBuilder, row: number): void {
    const { field, children } = column;
    if (isNullAt(column, row)) return this.write("null");
    if (field.type === "list") {
      const { offsets, item } = column as ListBuilder;
      this.write("[");
      for (let at = offsets[row]!; at < offsets[row + 1]!; at++) {
        if (at > offsets[row]!) this.#byte(COMMA);
        this.#json(item, at);
      }
      this.write("]");
    } else if (field.type === "struct") {
      this.write("{");
      for (let at = 0, count = 0; at < children.length; at++) {
        if (isNullAt(children[at]!, row)) continue;
        this.write(count++ > 0 ? ',""' : '""');
        this.write(children[at]!.field.name);
        this.write('"":');
        this.#json(children[at]!, row);
      }
      this.write("}");
    } else {
      const mark = isBareInJson(column, row) ? "" : '""';
      this.write(mark);
      if (field.type === "string") this.#jsonText(column as BytesBuilder, row);
      else this.#simple(column, row);
      this.write(mark);
    }
  }

  #jsonText({ values, offsets }: BytesBuilder, row: number): void {
    for (let at = offsets[row]!; at < offsets[row + 1]!; at++) {
      const byte = values[at]!;
      if (byte === QUOTE) this.write('\\""');
      else if (byte >= 0x20 && byte !== 0x5c) this.#byte(byte);
      else this.write(JSON.stringify(String.fromCharCode(byte)).slice(1, -1));
    }
  }

  #simple(column: ColumnBuilder, row: number): void {
    const { field } = column;
    this.reserve(maxShortBytes);
    const { bytes, length: at } = this;
    switch (field.type) {
      case "binary":
        return this.#hex(column as BytesBuilder, row);
      case "boolean": {
        const bit = ((column as BooleanBuilder).values[row >> 3]! >> (row & 7)) & 1;
        return this.write(bit ? "true" : "false");
      }
      case "float32":
        return this.write(floatLexical((column as NumberBuilder).values[row]!));
      case "float64":
        return this.write(doubleLexical((column as NumberBuilder).values[row]!));
      case "decimal":
        return this.#decimal(column as DecimalBuilder, row, field.scale);
      case "date":
        return this.#calendar("date", (column as NumberBuilder).values[row]!, 0);
      case "time":
        return this.#calendar("time", 0, (column as NumberBuilder).values[row]!);
      case "timestamp": {
        const { halves } = column as LongBuilder;
        const count = halves[row * 2 + 1]! * 2 ** 32 + (halves[row * 2]! >>> 0);
        const days = Math.floor(count / millisecondsPerDay);
        return this.#calendar("dateTime", days | 0, (count - days * millisecondsPerDay) | 0);
      }
      case "int64":
      case "uint64": {
        const { halves } = column as LongBuilder;
        const high = field.type === "int64" ? halves[row * 2 + 1]! : halves[row * 2 + 1]! >>> 0;
        this.length = putHalves(bytes, at, high, halves[row * 2]! >>> 0);
        return;
      }
      default:
        this.length = putInteger(bytes, at, (column as NumberBuilder).values[row]!);
    }
  }

  #hex({ values, offsets }: BytesBuilder, row: number): void {
    for (let at = offsets[row]! * 2; at < offsets[row + 1]! * 2; at++) {
      const digit = at & 1 ? values[at >>> 1]! & 15 : values[at >>> 1]! >> 4;
      this.#byte(digit + (digit < 10 ? 0x30 : 0x37));
    }
  }

  #decimal({ values }: DecimalBuilder, row: number, scale: number): void {
    const at = row * 4;
    const high = values[at + 1]! | 0;
    const isLong = (values[at + 2]! | 0) === high >> 31 && (values[at + 3]! | 0) === high >> 31;
    if (isLong && Math.abs(high) < 0x1fffff) {
      this.length = putDecimal(this.bytes, this.length, high * 2 ** 32 + values[at]!, scale);
      return;
    }
    const bits = values
      .subarray(at, at + 4)
      .reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n);
    this.write(decimalFromUnscaled(BigInt.asIntN(128, bits), scale));
  }

  #calendar(primitive: CalendarPrimitive, days: number, milliseconds: number): void {
    const { year, month, day } = dateOfEpochDay(days);
    if (year < 1 || year > 9999 || milliseconds % 1000 !== 0) {
      const fields = calendarFieldsAt(days * millisecondsPerDay + milliseconds, undefined);
      return this.write(calendarText(primitive, fields));
    }
    const { bytes } = this;
    let at = this.length;
    if (primitive !== "time") {
      at = putTriple(
        bytes,
        putDigits(bytes, at, (year / 100) | 0, 2),
        0x2d,
        year % 100,
        month,
        day,
      );
    }
    if (primitive === "dateTime") bytes[at++] = 0x54;
    if (primitive !== "date") {
      const seconds = (milliseconds / 1000) | 0;
      at = putTriple(
        bytes,
        at,
        0x3a,
        (seconds / 3600) | 0,
        ((seconds / 60) | 0) % 60,
        seconds % 60,
      );
    }
    this.length = at;
  }
}

/** As in an infoset, only booleans and finite numbers have no quotes. */
function isBareInJson(column: ColumnBuilder, row: number): boolean {
  const { field } = column;
  switch (field.type) {
    case "string":
      return field.holds === "number";
    case "float32":
    case "float64":
      return Number.isFinite((column as NumberBuilder).values[row]);
    case "binary":
    case "date":
    case "time":
    case "timestamp":
      return false;
    default:
      return true;
  }
}
