import { DataType, tableFromIPC } from "apache-arrow";
import { decimalFromUnscaled } from "../../runtime-min/values/decimal.js";
import { toLexical } from "../../runtime-min/values/lexical.js";

/* What other programs make of a table, and the same of an infoset, in one form to compare. */

function cellOf(vector, row) {
  const { type } = vector;
  if (!vector.isValid(row)) return null;
  if (DataType.isStruct(type)) return rowOf(type.children, vector, row);
  const value = vector.get(row);
  if (DataType.isList(type))
    return Array.from({ length: value.length }, (_, at) => cellOf(value, at));
  if (DataType.isDecimal(type)) return decimalFromUnscaled(BigInt(value.toString()), type.scale);
  if (DataType.isInt(type)) return String(value);
  return DataType.isBinary(type) ? new Uint8Array(value) : value;
}

const rowOf = (fields, parent, row) =>
  Object.fromEntries(fields.map(({ name }, at) => [name, cellOf(parent.getChildAt(at), row)]));

/** The rows of an Arrow stream, as apache-arrow reads them. */
export function arrowRows(bytes) {
  const { batches, schema } = tableFromIPC(bytes);
  return batches.flatMap((batch) =>
    Array.from({ length: batch.numRows }, (_, row) => rowOf(schema.fields, batch, row)),
  );
}

const withoutZone = (text) => text.replace(/[+-]\d\d:\d\d$/, "");

function millisecondsOf(text) {
  const [, sign, year, rest] = /^(-?)(\d+)(.*)/.exec(text);
  const zone = text === withoutZone(text) ? "Z" : "";
  return Date.parse(`${sign || "+"}${year.padStart(6, "0")}${rest}${zone}`);
}

/** Every property of a node must have a column. */
function childrenOf(fields, node, convert) {
  const names = fields.map(({ name }) => name);
  const lost = Object.keys(node ?? {}).filter((key) => !key.includes("$") && !names.includes(key));
  if (lost.length > 0) throw new Error(`no column has ${lost}`);
  return fields.map((field) => [field.name, convert(field, node?.[field.name] ?? null)]);
}

/** What `arrowRows` must give for a value of an infoset. */
export function expectedCell(field, value) {
  if (value === null) return null;
  switch (field.type) {
    case "struct":
      return Object.fromEntries(childrenOf(field.fields, value, expectedCell));
    case "list":
      return value.map((each) => expectedCell(field.item, each));
    case "date":
      return millisecondsOf(`${withoutZone(value)}T00:00:00`);
    case "time":
      return millisecondsOf(`1970-01-01T${withoutZone(value)}`);
    case "timestamp":
      return millisecondsOf(value);
    case "boolean":
      return Boolean(value);
    case "float32":
      return Math.fround(value);
    case "float64":
    case "binary":
      return value;
    case "decimal":
      return String(value)
        .replace(/(\.\d*?)0+$/, "$1")
        .replace(/\.$/, "");
    default:
      return String(value);
  }
}

/** Lines of cells, of which an empty one without quotes is null. */
export function csvLines(text) {
  const lines = [[]];
  for (const [, quoted, bare, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^",\r\n]*))([,\n])/gy)) {
    lines.at(-1).push(quoted?.replaceAll('""', '"') ?? (bare || null));
    if (end === "\n") lines.push([]);
  }
  return lines.slice(0, -1);
}

function textOf({ type }, value) {
  if (type === "boolean") return String(Boolean(value));
  return toLexical({ float32: "float", float64: "double" }[type] ?? "string", value);
}

function jsonOf(field, value) {
  if (value === null) return "null";
  if (field.type === "list") return `[${value.map((each) => jsonOf(field.item, each))}]`;
  if (field.type === "struct") {
    const members = childrenOf(field.fields, value, jsonOf).filter(([, json]) => json !== "null");
    return `{${members.map(([name, json]) => `"${name}":${json}`)}}`;
  }
  const text = textOf(field, value);
  const isNumber = field.holds === "number" || /int|float|decimal|boolean/.test(field.type);
  return isNumber && !/INF|NaN/.test(text) ? text : JSON.stringify(text);
}

/** What `csvLines` must give for a value of an infoset. */
export function expectedCsvCells(field, value) {
  if (field.type === "struct")
    return childrenOf(field.fields, value, expectedCsvCells).flatMap(([, cells]) => cells);
  if (value === null) return [null];
  return [field.type === "list" ? jsonOf(field, value) : textOf(field, value)];
}
