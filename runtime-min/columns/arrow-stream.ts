import type { ColumnBuilder } from "./builder.js";
import type { ColumnField } from "./fields.js";
import { flatBufferOf, type FlatTable, type FlatValue } from "./flatbuffer.js";

/* Arrow's IPC stream format: a schema, any number of record batches, and an end. */

/** The members of the union Type in Arrow's Schema.fbs. */
const arrowTypeIds = {
  int: 2,
  float: 3,
  binary: 4,
  string: 5,
  boolean: 6,
  decimal: 7,
  date: 8,
  time: 9,
  timestamp: 10,
  list: 12,
  struct: 13,
};

function flatInteger(bytes: 1 | 2 | 4 | 8, value: number): FlatValue {
  return { bytes, value };
}

function arrowTypeOf(field: ColumnField): [id: number, parameters: FlatTable] {
  const [days, milliseconds] = [flatInteger(2, 0), flatInteger(2, 1)];
  switch (field.type) {
    case "binary":
    case "string":
    case "boolean":
    case "list":
    case "struct":
      return [arrowTypeIds[field.type], []];
    case "float32":
    case "float64":
      return [arrowTypeIds.float, [flatInteger(2, field.type === "float32" ? 1 : 2)]];
    case "decimal":
      return [
        arrowTypeIds.decimal,
        [field.precision, field.scale, 128].map((each) => flatInteger(4, each)),
      ];
    case "date":
      return [arrowTypeIds.date, [days]];
    case "time":
      return [arrowTypeIds.time, [milliseconds, flatInteger(4, 32)]];
    case "timestamp":
      return [arrowTypeIds.timestamp, [milliseconds, field.zone]];
    default: {
      const [sign, bits] = field.type.split("int");
      return [arrowTypeIds.int, [flatInteger(4, Number(bits)), flatInteger(1, sign ? 0 : 1)]];
    }
  }
}

function arrowFieldOf({ field, children }: ColumnBuilder): FlatTable {
  const [id, table] = arrowTypeOf(field);
  const zone = field.type === "date" || field.type === "time" ? field.zone : undefined;
  return [
    field.name,
    flatInteger(1, field.nullable ? 1 : 0),
    flatInteger(1, id),
    { table },
    undefined,
    { tables: children.map(arrowFieldOf) },
    zone === undefined ? undefined : { tables: [["zone", zone]] },
  ];
}

/** A message of version 5 of the format, up to its body. */
function arrowMessage(kind: "schema" | "batch", table: FlatTable, bodyBytes: number): Uint8Array {
  const header = flatInteger(1, kind === "schema" ? 1 : 3);
  const metadata = flatBufferOf([flatInteger(2, 4), header, { table }, flatInteger(8, bodyBytes)]);
  const message = new Uint8Array(8 + metadata.length);
  new Int32Array(message.buffer).set([-1, metadata.length]);
  message.set(metadata, 8);
  return message;
}

function arrowBatch(root: ColumnBuilder): Uint8Array[] {
  const nodes: [length: number, nullCount: number][] = [];
  const ranges: [offset: number, length: number][] = [];
  const body: Uint8Array[] = [];
  let bodyBytes = 0;
  const visit = (column: ColumnBuilder) => {
    const { length, nullCount, validity } = column;
    nodes.push([length, nullCount]);
    const bits = nullCount > 0 ? validity!.subarray(0, (length + 7) >> 3) : new Uint8Array(0);
    for (const buffer of [bits, ...column.buffers()]) {
      // A reader can use 128-bit decimals where they lie if they are aligned.
      const padding = new Uint8Array(-buffer.length & 15);
      ranges.push([bodyBytes, buffer.length]);
      body.push(buffer, padding);
      bodyBytes += buffer.length + padding.length;
    }
    column.children.forEach(visit);
  };
  root.children.forEach(visit);
  const batch = [flatInteger(8, root.length), { pairs: nodes }, { pairs: ranges }];
  return [arrowMessage("batch", batch, bodyBytes), ...body];
}

export const arrowStreamEnd = /* @__PURE__ */ Uint8Array.of(0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0);

/** A whole stream, or with `part` one piece of a longer one. */
export function arrowStreamOf(root: ColumnBuilder, part?: "schema" | "batch" | "end"): Uint8Array {
  const has = (name: typeof part) => part === undefined || part === name;
  const schema = () => [undefined, { tables: root.children.map(arrowFieldOf) }];
  const pieces = [
    ...(has("schema") ? [arrowMessage("schema", schema(), 0)] : []),
    ...(has("batch") ? arrowBatch(root) : []),
    ...(has("end") ? [arrowStreamEnd] : []),
  ];
  const stream = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    stream.set(piece, at);
    at += piece.length;
  }
  return stream;
}
