import type { Builders } from "../../runtime-min/columns/column-output.js";
import type { ColumnField } from "../../runtime-min/columns/fields.js";
import type { TablePlan } from "../../generator/analysis/plan/columns.js";
import { isBigInteger, type ValueType } from "../../generator/schema/value-type.js";
import type { ChoiceTerm, ElementTerm } from "../../generator/terms/term.js";
import {
  code,
  Imported,
  joined,
  Local,
  runtimeType,
  type Code,
  type Operand,
} from "../code/code.js";
import { literal } from "../code/literals.js";
import type { RawValue } from "../context/infoset.js";
import { nameOfTerm, type Place } from "../context/place.js";
import type { Program } from "../context/program.js";
import { DirectSink } from "./direct.js";
import { mayOverflow } from "./occurrences.js";
import type { ReusedSink } from "./reused.js";

/** One row of one column. See runtime-min/columns/builder.ts. */
interface Cell {
  readonly field: ColumnField;
  readonly column: Operand;
  readonly row: Operand;
}

function builderKindOf({ type }: ColumnField): keyof Builders {
  switch (type) {
    case "struct":
    case "boolean":
      return "any";
    case "list":
    case "decimal":
      return type;
    case "string":
    case "binary":
      return "bytes";
    case "int64":
    case "uint64":
      return "long";
    case "date":
    case "time":
    case "timestamp":
      return "calendar";
    default:
      return "number";
  }
}

function cellIn(
  { out }: Place,
  hint: string,
  field: ColumnField,
  column: Code,
  row: Operand,
): Cell {
  const kind = builderKindOf(field);
  const typed = kind === "any" ? column : code`${column} as ${runtimeType("Builders")}[${kind}]`;
  return { field, column: out.constant(`${hint}Column`, typed), row };
}

/** Halves are small integers to the engine, which a call need not box as it would the whole. */
function setWhole({ out }: Place, { column, row }: Cell, integer: Operand): void {
  const whole = integer instanceof Local ? integer : out.constant("whole", integer);
  out.line(code`${column}.setHalves(${row}, Math.floor(${whole} / 2 ** 32) | 0, ${whole} | 0);`);
}

function offerTo(place: Place, cell: Cell, value: RawValue): Operand {
  const { column, row, field } = cell;
  const call = (method: Code, ...operands: Operand[]) =>
    code`${column}.${method}(${joined([row, ...operands])})`;
  const take = (method: Code, ...operands: Operand[]) => {
    place.out.line(code`${call(method, ...operands)};`);
    return true;
  };
  const kind = builderKindOf(field);
  switch (value.kind) {
    case "text": {
      const range = [place.bytes, value.from, value.to];
      if (value.charset.name === "UTF-8") return call(code`setUtf8`, ...range);
      return call(code`setEncoded`, ...range, code`${new Imported(value.charset)}.byteTable!`);
    }
    case "utf16":
      return call(code`setUtf16`, place.view, value.from, value.to, value.isLittleEndian);
    case "digits":
      return kind === "long" ? call(code`setDigits`) : call(code`setDigits`, value.scale);
    case "bytes":
      return take(code`setBytes`, place.bytes, value.from, value.count);
    case "halves":
      return (
        kind === "long" && take(code`setHalves`, code`${value.high} | 0`, code`${value.low} | 0`)
      );
    case "calendar":
      return kind === "calendar" && take(code`setFields`, value.fields);
    case "scaled": {
      const isAsItIs = kind === "long" || (field.type === "decimal" && field.scale === value.scale);
      if (!isAsItIs) return call(code`setScaled`, value.unscaled, value.scale);
      setWhole(place, cell, value.unscaled);
      return true;
    }
  }
}

/** Writes each value to its row of a column. What an attempt has written, the next writes over. */
export class ColumnsSink extends DirectSink {
  readonly outputType = runtimeType("ColumnOutput");
  readonly #table: TablePlan;
  readonly #verb: string;

  constructor(program: Program, plain: ReusedSink, table: TablePlan, verb: string) {
    super(program, plain);
    this.#table = table;
    this.#verb = verb;
  }

  override verb(): string {
    return this.#verb;
  }

  /** The cell for all the occurrences of an element. */
  #memberCell(place: Place, element: ElementTerm): Cell {
    const { output, type } = place.frame;
    const { field, index } = this.#table.columnOf(type, element);
    return cellIn(
      place,
      element.name,
      field,
      code`${output}.columns[${index}]!`,
      code`${output}.row`,
    );
  }

  /** The cell for the occurrence at hand. */
  #cell(place: Place, element: ElementTerm): Cell {
    const { output } = place.frame;
    if (element === place.plan.records.element) {
      const { fields, isOneValue } = this.#table.info;
      const field: ColumnField = isOneValue ? fields[0]! : { name: "", type: "struct", fields };
      return cellIn(place, element.name, field, code`${output}.record`, code`${output}.row`);
    }
    const cell = this.#memberCell(place, element);
    if (cell.field.type !== "list") return cell;
    const row = place.out.constant(
      "itemRow",
      code`${cell.column}.itemRow(${cell.row}, ${place.slot})`,
    );
    return cellIn(place, "item", cell.field.item, code`${cell.column}.item`, row);
  }

  #valid({ out }: Place, cell: Cell): Cell {
    if (cell.field.nullable) out.line(code`${cell.column}.setValid(${cell.row});`);
    return cell;
  }

  #setNull({ out }: Place, { column, row }: Cell): void {
    out.line(code`${column}.setNull(${row});`);
  }

  /** Notes the row that is being written, and returns the code for it. */
  #whereabouts({ out, frame: { output } }: Place): Code {
    return joined([
      out.constant("columns", code`${output}.columns`),
      out.constant("row", code`${output}.row`),
    ]);
  }

  override mark(place: Place): () => void {
    const { output } = place.frame;
    const before = joined([
      this.#whereabouts(place),
      place.out.constant("misfit", code`${output}.misfit`),
    ]);
    return () => place.out.line(code`${output}.rollBack(${before});`);
  }

  /** The other branches become null once one has been parsed, whatever was tried before. */
  override branch(place: Place, choice: ChoiceTerm, index: number, body: () => void): void {
    super.branch(place, choice, index, body);
    const { type, output } = place.frame;
    const [all, taken] = [choice, choice.children[index]!].map((term) => {
      const indexes = this.#table.indexesWithin(type, term);
      const hint = `${nameOfTerm(place.frame, term)} columns`;
      return { count: indexes.length, list: () => place.constant(hint, literal(indexes)) };
    });
    if (all!.count > taken!.count)
      place.out.line(code`${output}.keepBranch(${all!.list()}, ${taken!.list()});`);
  }

  protected writeComplex(place: Place, element: ElementTerm): () => void {
    const { field, column, row } = this.#valid(place, this.#cell(place, element));
    const { out, frame } = place;
    if (field.type !== "struct") out.line(code`${frame.output}.set(${column}, ${row}, true);`);
    if (field.type !== "struct" || element === place.plan.records.element) return () => {};
    const outer = this.#whereabouts(place);
    out.line(code`${frame.output}.moveTo(${column}.children, ${row});`);
    return () => out.line(code`${frame.output}.moveTo(${outer});`);
  }

  protected writeNil(place: Place, element: ElementTerm): void {
    this.#setNull(place, this.#cell(place, element));
  }

  protected writeValue(place: Place, element: ElementTerm, value: Operand): void {
    const cell = this.#valid(place, this.#cell(place, element));
    const { field, column, row } = cell;
    const kind = builderKindOf(field);
    const isSmall = kind === "long" && !isBigInteger(element.content.type as ValueType);
    if (isSmall) setWhole(place, cell, value);
    else if (kind === "number" || kind === "long")
      place.out.line(code`${column}.values[${row}] = ${value};`);
    else place.out.line(code`${place.frame.output}.set(${column}, ${row}, ${value});`);
  }

  protected writeRaw(place: Place, element: ElementTerm, value: RawValue): Operand {
    return offerTo(place, this.#valid(place, this.#cell(place, element)), value);
  }

  protected writeOccurrences(place: Place, element: ElementTerm): (count: Operand) => void {
    const { out, frame } = place;
    return (count) => {
      const cell = this.#memberCell(place, element);
      if (element.isArray) {
        const { column, row } = this.#valid(place, cell);
        return out.line(code`${column}.setCount(${row}, ${count});`);
      }
      out.if(code`${count} === 0`, () => this.#setNull(place, cell));
      out.if(mayOverflow(place, element) && code`${count} > 1`, () =>
        out.line(code`${frame.output}.noteSurplus(${cell.column});`),
      );
    };
  }
}
