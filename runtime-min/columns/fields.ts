/* What a batch of columns looks like. docs/tables.md says which type an element gets. */

export type FixedWidthType =
  | "int8"
  | "int16"
  | "int32"
  | "int64"
  | "uint8"
  | "uint16"
  | "uint32"
  | "uint64"
  | "float32"
  | "float64"
  | "date"
  | "time"
  | "timestamp";

/** The name and the type of a column. */
export type ColumnField = { readonly name: string; readonly nullable?: true } & (
  | {
      readonly type: FixedWidthType;
      /** The zone of every value of a calendar. For a timestamp it is "UTC". */
      readonly zone?: string;
    }
  | { readonly type: "boolean" | "binary" }
  | {
      readonly type: "string";
      /** What it is the text of, where no other type is sure to hold that. */
      readonly holds?: "number" | "calendar";
    }
  | { readonly type: "decimal"; readonly precision: number; readonly scale: number }
  | { readonly type: "struct"; readonly fields: readonly ColumnField[] }
  | { readonly type: "list"; readonly item: ColumnField }
);

/** Any array in a column may be longer than its rows need. */
export interface Column {
  readonly field: ColumnField;
  readonly length: number;
  readonly nullCount: number;
  /** A bit for each row, lowest first, which is 0 for null. Undefined if no row can be null. */
  readonly validity: Uint8Array | undefined;
}

/** One item of `values` a row. A boolean takes one bit, and a decimal four items, lowest first. */
export interface ValueColumn<Values> extends Column {
  readonly values: Values;
}

/** A row is the UTF-8 or the bytes from `offsets[row]` up to `offsets[row + 1]`. */
export interface BytesColumn extends ValueColumn<Uint8Array> {
  readonly offsets: Int32Array;
}

/** A row is the rows of `item` from `offsets[row]` up to `offsets[row + 1]`. */
export interface ListColumn<Item> extends Column {
  readonly offsets: Int32Array;
  readonly item: Item;
}

export interface StructColumn<Columns> extends Column {
  readonly columns: Columns;
}

/** A column whose type only its `field` tells. */
export interface AnyColumn extends Column {
  readonly values?: ArrayBufferView & ArrayLike<number | bigint>;
  readonly offsets?: Int32Array;
  readonly item?: AnyColumn;
  readonly columns?: Readonly<Record<string, AnyColumn>>;
}

/** Records as rows, with a column for each child. */
export interface ColumnBatch<Columns> {
  readonly length: number;
  readonly columns: Columns;
}
