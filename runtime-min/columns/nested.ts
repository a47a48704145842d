import { surplusKey } from "../infoset/terms.js";
import { bytesOfItems, ColumnBuilder, longerArray, Misfit, surplusReason } from "./builder.js";
import { BytesBuilder } from "./bytes.js";
import type { ColumnField } from "./fields.js";
import {
  BooleanBuilder,
  DateBuilder,
  DecimalBuilder,
  LongBuilder,
  NumberBuilder,
  TimeBuilder,
  TimestampBuilder,
} from "./numbers.js";

/* The builders of columns that hold other columns. */

export class StructBuilder extends ColumnBuilder {
  readonly columns: Record<string, ColumnBuilder>;
  /** For each child, the property that would hold its second occurrence. */
  readonly #surplusKeys: (string | undefined)[];

  constructor(field: ColumnField & { readonly type: "struct" }) {
    super(field);
    for (const each of field.fields) this.children.push(builderOf(each));
    this.columns = Object.fromEntries(this.children.map((child) => [child.field.name, child]));
    this.#surplusKeys = field.fields.map(({ name, nullable }) => nullable && surplusKey(name));
  }

  setValue(row: number, node: Readonly<Record<string, unknown>>): void {
    const { children } = this;
    for (let at = 0; at < children.length; at++) {
      const child = children[at]!;
      const value = node[child.field.name];
      const key = value === undefined ? undefined : this.#surplusKeys[at];
      if (key && (node[key] as unknown[] | undefined)?.length)
        throw new Misfit(child, surplusReason);
      child.set(row, value);
    }
  }

  protected setBlank(row: number): void {
    const { children } = this;
    for (let at = 0; at < children.length; at++) children[at]!.setNull(row);
  }

  protected grow(rows: number): void {
    for (const child of this.children) child.reserve(rows);
  }

  override seal(length: number): void {
    super.seal(length);
    const { children } = this;
    for (let at = 0; at < children.length; at++) children[at]!.seal(length);
  }

  buffers(): Uint8Array[] {
    return [];
  }
}

export class ListBuilder extends ColumnBuilder {
  offsets = new Int32Array(1);
  readonly item: ColumnBuilder;
  #itemRoom = 0;

  constructor(field: ColumnField & { readonly type: "list" }) {
    super(field);
    this.children.push((this.item = builderOf(field.item)));
  }

  /** The row of `item` for the occurrence at `index`, with room made for it. */
  itemRow(row: number, index: number): number {
    const itemRow = this.offsets[row]! + index;
    if (itemRow >= this.#itemRoom) this.item.reserve((this.#itemRoom = itemRow * 2 + 8));
    return itemRow;
  }

  setCount(row: number, count: number): void {
    this.offsets[row + 1] = this.offsets[row]! + count;
  }

  setValue(row: number, items: readonly unknown[]): void {
    for (let index = 0; index < items.length; index++) {
      this.item.set(this.itemRow(row, index), items[index]);
    }
    this.setCount(row, items.length);
  }

  protected setBlank(row: number): void {
    this.setCount(row, 0);
  }

  protected grow(rows: number): void {
    this.offsets = longerArray(this.offsets, rows + 1);
  }

  override seal(length: number): void {
    super.seal(length);
    this.item.seal(this.offsets[length]!);
  }

  buffers(): Uint8Array[] {
    return [bytesOfItems(this.offsets, this.length + 1)];
  }
}

const arraysOfNumbers = {
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};

function builderOf(field: ColumnField): ColumnBuilder {
  switch (field.type) {
    case "struct":
      return new StructBuilder(field);
    case "list":
      return new ListBuilder(field);
    case "string":
    case "binary":
      return new BytesBuilder(field);
    case "boolean":
      return new BooleanBuilder(field);
    case "decimal":
      return new DecimalBuilder(field);
    case "int64":
    case "uint64":
      return new LongBuilder(field);
    case "timestamp":
      return new TimestampBuilder(field);
    case "date":
      return new DateBuilder(field, new Int32Array(0));
    case "time":
      return new TimeBuilder(field, new Int32Array(0));
    default:
      return new NumberBuilder(field, new arraysOfNumbers[field.type](0));
  }
}
