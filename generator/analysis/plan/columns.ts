import type { TableInfo } from "../../../runtime-min/columns/column-cursor.js";
import type { ColumnField } from "../../../runtime-min/columns/fields.js";
import { DfdlError } from "../../../runtime-min/core/errors.js";
import type { ValueType } from "../../schema/value-type.js";
import { perObject } from "../../terms/memo.js";
import type { ComplexType, ElementTerm } from "../../terms/term.js";
import { commonColumnType, simpleColumnType, type ColumnType } from "./column-types.js";

/* The records of a schema as a table. */

/** A type is laid out again for each use, so columns can be exponentially more than elements. */
const maxColumns = 20_000;
const maxBatchSize = 8192;
/** A wide table has shorter batches. */
const maxBatchCells = 0x200000;

/** The elements that the infoset shows, by key. Those of different branches may share one. */
export const elementsByKey: (type: ComplexType) => ReadonlyMap<string, readonly ElementTerm[]> =
  perObject(({ members }) => {
    const byKey = new Map<string, ElementTerm[]>();
    for (const [element, { key }] of members) {
      if (!element.hidden) byKey.set(key, [...(byKey.get(key) ?? []), element]);
    }
    return byKey;
  });

function occurrenceTypeOf(elements: readonly ElementTerm[]): ColumnType {
  const { content } = elements[0]!;
  if (content.kind === "complex") {
    const fields = fieldsOf(content.type);
    // Parquet has no struct without fields.
    return fields.length > 0 ? { type: "struct", fields } : { type: "boolean" };
  }
  return elements
    .map((each) => simpleColumnType(each, each.content.type as ValueType))
    .reduce(commonColumnType);
}

function fieldOf(name: string, type: ColumnType, isNullable: boolean): ColumnField {
  return { name, ...type, ...(isNullable && { nullable: true }) };
}

export const fieldsOf: (type: ComplexType) => readonly ColumnField[] = perObject((type) =>
  [...elementsByKey(type)].map(([key, elements]) => {
    const mayLack = elements.some((each) => type.members.get(each)!.conditional);
    const mayBeNil = elements.some(({ nillable }) => nillable);
    const own = occurrenceTypeOf(elements);
    return elements[0]!.isArray
      ? fieldOf(key, { type: "list", item: fieldOf("item", own, mayBeNil) }, mayLack)
      : fieldOf(key, own, mayLack || mayBeNil);
  }),
);

const columnCountOf: (field: ColumnField) => number = perObject((field) => {
  if (field.type === "list") return 1 + columnCountOf(field.item);
  const inner = field.type === "struct" ? field.fields : [];
  return inner.reduce((sum, each) => sum + columnCountOf(each), 1);
});

/** `route` leads from the root to the record. */
export function planTable(route: readonly ElementTerm[]): TableInfo {
  const record = route.at(-1)!;
  const whole = fieldOf(record.name, occurrenceTypeOf([record]), record.nillable);
  const count = columnCountOf(whole);
  if (count > maxColumns) {
    const reason = `${record.name} would have more than ${maxColumns} columns; select fewer elements, or make a smaller one the record`;
    throw new DfdlError("unsupported", reason);
  }
  const path = route.map(({ name }) => `/${name}`).join("");
  const batchSize = Math.min(maxBatchSize, Math.floor(maxBatchCells / count));
  if (whole.type !== "struct") return { path, fields: [whole], isOneValue: true, batchSize };
  const fields = whole.fields.map((each) => fieldOf(each.name, each, record.nillable));
  return { path, fields, batchSize };
}
