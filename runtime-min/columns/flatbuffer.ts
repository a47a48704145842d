/* As much of FlatBuffers as Arrow's messages need. Each object is laid out before those it names. */

/** An integer of so many bytes, a string, a table, tables, or structs of two 64-bit integers. */
export type FlatValue =
  | { readonly bytes: 1 | 2 | 4 | 8; readonly value: number }
  | string
  | { readonly table: FlatTable }
  | { readonly tables: readonly FlatTable[] }
  | { readonly pairs: readonly (readonly [number, number])[] };

/** The fields by their ids. */
export type FlatTable = readonly (FlatValue | undefined)[];

class FlatWriter {
  readonly bytes: number[] = [];

  /** Pads until the length is `rest` more than a multiple of `size`. */
  align(size: number, rest = 0): number {
    while (this.bytes.length % size !== rest) this.bytes.push(0);
    return this.bytes.length;
  }

  integer(size: number, value: number, at = this.bytes.length): number {
    for (let index = 0; index < size; index++, value = Math.floor(value / 256)) {
      this.bytes[at + index] = value & 0xff;
    }
    return at;
  }

  /** Writes an object, and its offset at `from`. */
  refer(from: number, value: Exclude<FlatValue, { bytes: number }>): void {
    let start;
    if (typeof value === "string") {
      const text = new TextEncoder().encode(value);
      start = this.integer(4, text.length, this.align(4));
      for (const byte of text) this.bytes.push(byte);
      this.bytes.push(0);
    } else if ("pairs" in value) {
      start = this.integer(4, value.pairs.length, this.align(8, 4));
      for (const each of value.pairs.flat()) this.integer(8, each);
    } else if ("tables" in value) {
      start = this.integer(4, value.tables.length, this.align(4));
      const slots = value.tables.map(() => this.integer(4, 0));
      value.tables.forEach((table, index) => this.refer(slots[index]!, { table }));
    } else start = this.#table(value.table);
    this.integer(4, start - from, from);
  }

  #table(fields: FlatTable): number {
    const layout = this.integer(2, 4 + fields.length * 2, this.align(2));
    for (let index = 0; index <= fields.length; index++) this.integer(2, 0);
    const start = this.align(4);
    this.integer(4, start - layout);
    const later: (() => void)[] = [];
    fields.forEach((field, id) => {
      if (field === undefined) return;
      const isInline = typeof field === "object" && "bytes" in field;
      const at = this.align(isInline ? field.bytes : 4);
      if (isInline) this.integer(field.bytes, field.value);
      else {
        this.integer(4, 0);
        later.push(() => this.refer(at, field));
      }
      this.integer(2, at - start, layout + 4 + id * 2);
    });
    this.integer(2, this.bytes.length - start, layout + 2);
    for (const write of later) write();
    return start;
  }
}

/** Padded to a multiple of eight bytes. */
export function flatBufferOf(table: FlatTable): number[] {
  const writer = new FlatWriter();
  writer.refer(writer.integer(4, 0), { table });
  writer.align(8);
  return writer.bytes;
}
