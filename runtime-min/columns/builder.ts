import type { Column, ColumnField } from "./fields.js";

/*
 * A builder is told the row to write, and keeps no count. So writing a row again undoes what was
 * there, which is all that backtracking needs. Rows are written in order.
 */

/** Thrown for a value that its column cannot hold as it is. */
export class Misfit {
  readonly column: ColumnBuilder;
  readonly reason: string;

  constructor(column: ColumnBuilder, reason: string) {
    this.column = column;
    this.reason = reason;
  }
}

export const surplusReason = "the element occurs more than once, but its column holds one value";

/** A longer array of the same kind, which starts with the same items. */
export function longerArray<Items extends ArrayBufferView>(items: Items, length: number): Items {
  const longer = new (items.constructor as new (length: number) => Items)(length);
  new Uint8Array(longer.buffer).set(new Uint8Array(items.buffer));
  return longer;
}

export function bytesOfItems(
  { buffer, BYTES_PER_ELEMENT: width }: { buffer: ArrayBufferLike; BYTES_PER_ELEMENT: number },
  count: number,
): Uint8Array {
  return new Uint8Array(buffer, 0, count * width);
}

export abstract class ColumnBuilder implements Column {
  readonly field: ColumnField;
  length = 0;
  nullCount = 0;
  validity: Uint8Array | undefined;
  /** Those of a struct, or the item of a list. */
  readonly children: ColumnBuilder[] = [];

  constructor(field: ColumnField) {
    this.field = field;
    if (field.nullable) this.validity = new Uint8Array(0);
  }

  /** Writes a value of a cursor's record that is not null. */
  abstract setValue(row: number, value: never): void;
  /** Writes what stands under a null. */
  protected abstract setBlank(row: number): void;
  protected abstract grow(rows: number): void;
  /** Arrow's buffers after that of validity, cut to `length`. */
  abstract buffers(): Uint8Array[];

  set(row: number, value: unknown): void {
    if (value === undefined || value === null) return this.setNull(row);
    if (this.validity) this.setValid(row);
    this.setValue(row, value as never);
  }

  setValid(row: number): void {
    this.validity![row >> 3]! |= 1 << (row & 7);
  }

  setNull(row: number): void {
    if (this.validity) this.validity[row >> 3]! &= ~(1 << (row & 7));
    this.setBlank(row);
  }

  /** Makes room for more rows than before. */
  reserve(rows: number): void {
    if (this.validity) this.validity = longerArray(this.validity, (rows + 7) >> 3);
    this.grow(rows);
  }

  /** Ends a batch. */
  seal(length: number): void {
    const { validity } = this;
    this.length = length;
    if (!validity) return;
    if (length & 7) validity[length >> 3]! &= (1 << (length & 7)) - 1;
    let nullCount = length;
    for (let at = 0; at * 8 < length; at++) {
      if (validity[at] === 0xff) nullCount -= 8;
      else for (let bits = validity[at]!; bits !== 0; bits &= bits - 1) nullCount--;
    }
    this.nullCount = nullCount;
  }
}
