import { type DfdlError, movedError } from "../../../runtime-min/core/errors.js";
import { withRecords } from "../../../runtime-min/infoset/envelope.js";
import {
  type RecordValidator,
  recordValidator,
} from "../../../runtime-min/infoset/validate-records.js";
import { validateInfoset } from "../../../runtime-min/infoset/validate.js";
import { BadValueCount } from "../bad-values.js";
import { exitCodes } from "../exit-codes.js";
import type { RecordLayout } from "./record-layout.js";
import { escapeControls } from "../../diagnostics/escape-controls.js";
import { reportValidationErrors, runWarningPrinter } from "../report.js";
import { Spool } from "../spool.js";

/* What is found record by record, kept until the whole tree's conversion would have said it. */

export class HeldMessages {
  readonly #spool = new Spool();
  readonly #badValues = new BadValueCount();

  readonly add = (text: string): void => this.#spool.append(`${escapeControls(text)}\n`);

  readonly addError = (error: DfdlError): void => {
    if (this.#badValues.admits(error)) this.add(movedError(error, { record: undefined }).message);
  };

  /** Returns whether there were any. */
  print(): boolean {
    for (const chunk of this.#spool.chunks()) process.stderr.write(chunk);
    this.#spool.close();
    return this.#spool.length > 0;
  }

  /** Prints them as validation errors, and returns the exit code. */
  report(): number {
    this.#badValues.summarise(this.add);
    return this.print() ? exitCodes.validation : 0;
  }
}

/** The warnings of a parse. Those of the data count only if all of it parses. */
export class HeldWarnings {
  readonly #ofSchema = new HeldMessages();
  readonly #ofData = new HeldMessages();
  readonly #addOfSchema = runWarningPrinter(this.#ofSchema.add);
  readonly #addOfData = runWarningPrinter((text) =>
    this.#ofData.add(text.replace(/^(warning: )in record \d+ /, "$1")),
  );

  readonly add = (warning: DfdlError): void =>
    (warning.kind === "schema" ? this.#addOfSchema : this.#addOfData)(warning);

  print(hasParsed: boolean): void {
    this.#ofSchema.print();
    if (hasParsed) this.#ofData.print();
  }
}

/** Validates a document in parts, and reports in the order of the infoset. */
export class HeldViolations {
  readonly #layout: RecordLayout;
  readonly #isInput: boolean;
  readonly #validator: RecordValidator;
  readonly #ofRecords = new HeldMessages();

  constructor(layout: RecordLayout, isInput: boolean) {
    this.#layout = layout;
    this.#isInput = isInput;
    this.#validator = recordValidator(layout.root, layout.keys);
  }

  check(record: unknown, number: number): void {
    this.#validator.record(record, number, this.#isInput).forEach(this.#ofRecords.addError);
  }

  /** Returns the exit code. */
  report(document: unknown, count: number): number {
    const { root, keys } = this.#layout;
    const standIn = { items: [], count, errorsBefore: 0 };
    const whole = count > 0 ? withRecords(document, keys, standIn.items) : document;
    const after = validateInfoset(root, whole, this.#isInput, standIn);
    const before = after.splice(0, standIn.errorsBefore);
    return Math.max(
      reportValidationErrors(before),
      this.#ofRecords.report(),
      reportValidationErrors(after),
    );
  }
}
