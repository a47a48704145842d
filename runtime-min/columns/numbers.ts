import { calendarFields, type CalendarFields } from "../calendars/calendar-value.js";
import { epochDayOf, millisecondsPerDay } from "../calendars/gregorian.js";
import { bytesOfItems, ColumnBuilder, longerArray, Misfit } from "./builder.js";
import type { ColumnField } from "./fields.js";
import { fitsDigits, putLongWords } from "../converters/long-digits.js";
import { quote } from "../core/errors.js";
import { decimalFromNumeral, decimalScale, decimalUnscaled } from "../values/decimal.js";
import { POWERS_OF_TEN } from "../values/small-number.js";

/* The builders of columns whose rows are all of one width. */

export type NumberArray =
  | Int8Array
  | Int16Array
  | Int32Array
  | Uint8Array
  | Uint16Array
  | Uint32Array
  | Float32Array
  | Float64Array;

export class NumberBuilder extends ColumnBuilder {
  values: NumberArray;

  constructor(field: ColumnField, values: NumberArray) {
    super(field);
    this.values = values;
  }

  setValue(row: number, value: number | string): void {
    this.values[row] = value as number;
  }

  protected setBlank(row: number): void {
    this.values[row] = 0;
  }

  protected grow(rows: number): void {
    this.values = longerArray(this.values, rows);
  }

  buffers(): Uint8Array[] {
    return [bytesOfItems(this.values, this.length)];
  }
}

/** The same as `epochDayOf` for a date that is valid, in small integers where it can. */
function dayOfFields({ year, month, day }: CalendarFields): number {
  if (year < 1) return epochDayOf(year, month, day);
  const marchYear = month > 2 ? year : year - 1;
  const centuries = (marchYear / 100) | 0;
  const daysBeforeMonth = (979 * (month > 2 ? month : month + 12) - 2919) >> 5;
  return (
    marchYear * 365 +
    (marchYear >> 2) -
    centuries +
    (centuries >> 2) +
    daysBeforeMonth +
    day -
    719_469
  );
}

function millisecondOfDay({ hour, minute, second, millisecond }: CalendarFields): number {
  return ((hour * 60 + minute) * 60 + second) * 1000 + millisecond;
}

/** Days since 1970-01-01. */
export class DateBuilder extends NumberBuilder {
  override setValue(row: number, value: string): void {
    this.setFields(row, calendarFields("date", value));
  }

  setFields(row: number, fields: CalendarFields): void {
    this.values[row] = dayOfFields(fields);
  }
}

/** Milliseconds since midnight. */
export class TimeBuilder extends NumberBuilder {
  override setValue(row: number, value: string): void {
    this.setFields(row, calendarFields("time", value));
  }

  setFields(row: number, fields: CalendarFields): void {
    this.values[row] = millisecondOfDay(fields);
  }
}

export class BooleanBuilder extends ColumnBuilder {
  values = new Uint8Array(0);

  /** An element without content is true where it is present. */
  setValue(row: number, value: boolean | object): void {
    if (value) this.values[row >> 3]! |= 1 << (row & 7);
    else this.setBlank(row);
  }

  protected setBlank(row: number): void {
    this.values[row >> 3]! &= ~(1 << (row & 7));
  }

  protected grow(rows: number): void {
    this.values = longerArray(this.values, (rows + 7) >> 3);
  }

  buffers(): Uint8Array[] {
    return [bytesOfItems(this.values, (this.length + 7) >> 3)];
  }
}

export class LongBuilder extends ColumnBuilder {
  values: BigInt64Array | BigUint64Array;
  halves: Int32Array = new Int32Array(0);

  constructor(field: ColumnField) {
    super(field);
    this.values = field.type === "uint64" ? new BigUint64Array(0) : new BigInt64Array(0);
  }

  setValue(row: number, value: number | bigint | string): void {
    if (typeof value !== "number") this.values[row] = value as bigint;
    else this.setHalves(row, Math.floor(value / 0x100000000) | 0, value | 0);
  }

  /** Takes `longDigits`, which the column can hold. */
  setDigits(row: number): boolean {
    putLongWords(this.halves, row * 2, row * 2 + 2, 0);
    return true;
  }

  setHalves(row: number, high: number, low: number): void {
    this.halves[row * 2] = low;
    this.halves[row * 2 + 1] = high;
  }

  protected setBlank(row: number): void {
    this.setHalves(row, 0, 0);
  }

  protected grow(rows: number): void {
    this.values = longerArray(this.values, rows);
    this.halves = new Int32Array(this.values.buffer);
  }

  buffers(): Uint8Array[] {
    return [bytesOfItems(this.values, this.length)];
  }
}

/** Milliseconds since 1970-01-01T00:00:00, in UTC if the values have zones. */
export class TimestampBuilder extends LongBuilder {
  override setValue(row: number, value: string): void {
    this.setFields(row, calendarFields("dateTime", value));
  }

  /** No function is handed the count, which would then need a box. */
  setFields(row: number, fields: CalendarFields): void {
    const inDay = millisecondOfDay(fields) - (fields.zoneMinutes ?? 0) * 60_000;
    const count = dayOfFields(fields) * millisecondsPerDay + inDay;
    this.setHalves(row, Math.floor(count / 0x100000000) | 0, count | 0);
  }
}

/** 128 bits a row, in two's complement. */
export class DecimalBuilder extends ColumnBuilder {
  values = new Uint32Array(0);
  readonly #precision: number;
  readonly #scale: number;
  readonly #smallLimit: number;

  constructor(field: ColumnField & { readonly type: "decimal" }) {
    super(field);
    this.#precision = field.precision;
    this.#scale = field.scale;
    this.#smallLimit = field.precision > 15 ? 2 ** 53 : POWERS_OF_TEN[field.precision]!;
  }

  setValue(row: number, value: string | number | bigint): void {
    const [precision, scale] = [this.#precision, this.#scale];
    let text = String(value);
    if (decimalScale(text) > scale) text = decimalFromNumeral(text)!;
    const point = text.indexOf(".");
    const start = text.startsWith("-0") ? 2 : text[0] === "-" || text[0] === "0" ? 1 : 0;
    const digits = (point < 0 ? text.length : point) - start + scale;
    if (digits > precision || decimalScale(text) > scale) {
      throw new Misfit(
        this,
        `${quote(text)} does not fit its column, decimal(${precision}, ${scale})`,
      );
    }
    // The two roundings together stay below a half.
    if (digits <= 15) {
      return void this.setScaled(row, Math.round(+text * POWERS_OF_TEN[scale]!), scale);
    }
    let rest = decimalUnscaled(text, scale);
    for (let word = 0; word < 4; word++, rest >>= 32n) {
      this.values[row * 4 + word] = Number(BigInt.asUintN(32, rest));
    }
  }

  /** Takes a safe integer divided by ten to the power of `scale`, unless that needs `setValue`. */
  setScaled(row: number, unscaled: number, scale: number): boolean {
    const shift = this.#scale - scale;
    if (shift < 0 || shift >= POWERS_OF_TEN.length) return false;
    const own = unscaled * POWERS_OF_TEN[shift]!;
    this.setHalves(row, Math.floor(own / 0x100000000) | 0, own | 0);
    return Math.abs(own) < this.#smallLimit;
  }

  /** The same for `longDigits`. */
  setDigits(row: number, scale: number): boolean {
    const shift = this.#scale - scale;
    if (shift < 0 || !fitsDigits(this.#precision - shift, true)) return false;
    putLongWords(this.values, row * 4, row * 4 + 4, shift);
    return true;
  }

  /** Takes 64 bits with a sign, at the column's own scale and within its precision. */
  setHalves(row: number, high: number, low: number): void {
    const { values } = this;
    const at = row * 4;
    values[at] = low;
    values[at + 1] = high;
    values[at + 2] = values[at + 3] = high >> 31;
  }

  protected setBlank(row: number): void {
    this.setHalves(row, 0, 0);
  }

  protected grow(rows: number): void {
    this.values = longerArray(this.values, rows * 4);
  }

  buffers(): Uint8Array[] {
    return [bytesOfItems(this.values, this.length * 4)];
  }
}
