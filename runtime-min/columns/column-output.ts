import type { DirectOutput } from "../converters/direct.js";
import { limitsOf, type RunOptions } from "../core/options.js";
import { Misfit, surplusReason, type ColumnBuilder } from "./builder.js";
import type { BytesBuilder } from "./bytes.js";
import type { ListBuilder } from "./nested.js";
import type { DateBuilder, DecimalBuilder, LongBuilder, NumberBuilder } from "./numbers.js";

/** The builders as generated code sees them. */
export interface Builders {
  readonly any: ColumnBuilder;
  readonly number: NumberBuilder;
  readonly long: LongBuilder;
  readonly decimal: DecimalBuilder;
  readonly calendar: ColumnBuilder & Pick<DateBuilder, "setFields">;
  readonly bytes: BytesBuilder;
  readonly list: ListBuilder;
}

/** Where a plain parser writes: one row of the columns of the element that it is in. */
export class ColumnOutput implements DirectOutput {
  readonly record: ColumnBuilder;
  recordRow = 0;
  columns: readonly ColumnBuilder[];
  row = 0;
  isWritten = false;
  /** The first value of the record that has not fitted its column. */
  misfit: Misfit | undefined;
  readonly #isDirect: boolean;

  constructor(record: ColumnBuilder, options: RunOptions<object>) {
    this.record = record;
    this.columns = record.children;
    // Validation needs the record, and only decoding holds text to a lower limit than the default.
    this.#isDirect =
      !options.validate && limitsOf(options).maxTextBytes >= limitsOf({}).maxTextBytes;
  }

  restart(): boolean {
    this.moveTo(this.record.children, this.recordRow);
    this.isWritten = false;
    this.misfit = undefined;
    return this.#isDirect;
  }

  moveTo(columns: readonly ColumnBuilder[], row: number): void {
    // A store of an object costs a write barrier, which a comparison spares.
    if (this.columns !== columns) this.columns = columns;
    this.row = row;
  }

  rollBack(columns: readonly ColumnBuilder[], row: number, misfit: Misfit | undefined): void {
    this.moveTo(columns, row);
    this.misfit = misfit;
  }

  /** Takes a value as a cursor's record has it. */
  set(column: ColumnBuilder, row: number, value: unknown): void {
    try {
      column.setValue(row, value as never);
    } catch (thrown) {
      if (!(thrown instanceof Misfit)) throw thrown;
      column.setNull(row);
      this.misfit ??= thrown;
    }
  }

  /** Makes null the columns of a choice that are not those of the branch that was taken. */
  keepBranch(all: readonly number[], taken: readonly number[]): void {
    for (let at = 0; at < all.length; at++) {
      if (!taken.includes(all[at]!)) this.columns[all[at]!]!.setNull(this.row);
    }
  }

  noteSurplus(column: ColumnBuilder): void {
    this.misfit ??= new Misfit(column, surplusReason);
  }
}
