import type { TableInfo } from "../../../runtime-min/columns/column-cursor.js";
import type { ColumnField } from "../../../runtime-min/columns/fields.js";
import { DfdlError } from "../../../runtime-min/core/errors.js";
import { perObject } from "../../terms/memo.js";
import type { ComplexType, ElementTerm, Term } from "../../terms/term.js";
import { anywhereWithin, canBeNull, elementsOf } from "../../terms/traits.js";
import { commonColumnType, simpleColumnType, type ColumnType } from "./column-types.js";

/* The records of a schema as a table. */

/** A type is laid out again for each use, so columns can be exponentially more than elements. */
const maxColumns = 20_000;
const maxBatchSize = 8192;
/** A wide table has shorter batches. */
const maxBatchCells = 0x200000;

/** The elements that the infoset shows, by key. Those of different branches may share one. */
const elementsByKey: (type: ComplexType) => ReadonlyMap<string, readonly ElementTerm[]> = perObject(
  ({ members }) => {
    const byKey = new Map<string, ElementTerm[]>();
    for (const [element, { key }] of members) {
      if (!element.hidden) byKey.set(key, [...(byKey.get(key) ?? []), element]);
    }
    return byKey;
  },
);

const indexesByKey = perObject(
  (type: ComplexType) => new Map([...elementsByKey(type).keys()].map((key, index) => [key, index])),
);

function fieldOf(name: string, type: ColumnType, isNullable: boolean): ColumnField {
  return { name, ...type, ...(isNullable && { nullable: true }) };
}

const columnCountOf: (field: ColumnField) => number = perObject((field) => {
  if (field.type === "list") return 1 + columnCountOf(field.item);
  const inner = field.type === "struct" ? field.fields : [];
  return inner.reduce((sum, each) => sum + columnCountOf(each), 1);
});

/** Columns for their own sake, or on the way to text. */
export type TableUse = "columns" | "text";

/** The parser tries for a second occurrence, and would write that over the first. */
const hasRetriedOptional = anywhereWithin(
  (term) =>
    term.kind === "element" && !term.isArray && ["parsed", "stopValue"].includes(term.occurs.kind),
);

export class TablePlan {
  readonly info: TableInfo;
  /** Whether a parser that writes as it goes can fill the columns. */
  readonly canBeDirect: boolean;
  readonly #record: ElementTerm;
  readonly #use: TableUse;
  /** The types whose columns are being laid out. */
  readonly #open = new Set<ComplexType>();

  /** `route` leads from the root to the record. */
  constructor(route: readonly ElementTerm[], use: TableUse) {
    const record = (this.#record = route.at(-1)!);
    this.#use = use;
    this.canBeDirect = !hasRetriedOptional(record);
    const whole = fieldOf(record.name, this.#typeOf([record]), canBeNull(record));
    const count = columnCountOf(whole);
    if (count > maxColumns) {
      const advice = "select fewer elements, or make a smaller one the record";
      const reason = `${record.name} would have more than ${maxColumns} columns; ${advice}`;
      throw new DfdlError("unsupported", reason);
    }
    this.info = {
      path: route.map(({ name }) => `/${name}`).join(""),
      ...(whole.type === "struct"
        ? { fields: whole.fields }
        : { fields: [whole], isOneValue: true }),
      batchSize: Math.min(maxBatchSize, Math.floor(maxBatchCells / count)),
    };
  }

  /** The column of an element of a type, and its index among its siblings. */
  columnOf(owner: ComplexType, element: ElementTerm): { field: ColumnField; index: number } {
    const index = indexesByKey(owner).get(owner.members.get(element)!.key)!;
    return { field: this.#fieldsOf(owner)[index]!, index };
  }

  /** Those of the columns of the elements in a term. */
  indexesWithin(owner: ComplexType, term: Term): number[] {
    const shown = elementsOf(term).filter(({ hidden }) => !hidden);
    return [...new Set(shown.map((each) => this.columnOf(owner, each).index))];
  }

  #typeOf(elements: readonly ElementTerm[]): ColumnType {
    const { content } = elements[0]!;
    if (content.kind !== "complex") {
      return elements
        .map((each) => simpleColumnType(each, this.#use === "text"))
        .reduce(commonColumnType);
    }
    if (this.#open.has(content.type)) {
      const advice = "select other elements, or use JSON or XML";
      const reason = `a table cannot hold ${elements[0]!.name}, which is recursive; ${advice}`;
      throw new DfdlError("unsupported", reason);
    }
    this.#open.add(content.type);
    const fields = this.#fieldsOf(content.type);
    this.#open.delete(content.type);
    // Parquet has no struct without fields.
    return fields.length > 0 ? { type: "struct", fields } : { type: "boolean" };
  }

  readonly #fieldsOf: (type: ComplexType) => readonly ColumnField[] = perObject((type) => {
    const mayAllLack = type === this.#record.content.type && canBeNull(this.#record);
    return [...elementsByKey(type)].map(([key, elements]) => {
      const mayLack = mayAllLack || elements.some((each) => type.members.get(each)!.conditional);
      const mayBeNil = elements.some(canBeNull);
      const own = this.#typeOf(elements);
      return elements[0]!.isArray
        ? fieldOf(key, { type: "list", item: fieldOf("item", own, mayBeNil) }, mayLack)
        : fieldOf(key, own, mayLack || mayBeNil);
    });
  });
}
