import { DfdlError, movedError } from "../../../runtime-min/core/errors.js";
import { openDocumentWriter } from "../../../runtime-min/streams/document-writer.js";
import type { ElementTerm } from "../../terms/term.js";
import type { ConversionModule } from "./conversion.js";
import type { ConversionFlags } from "../flags.js";
import { HeldMessages, HeldViolations } from "./held-messages.js";
import { InfosetInput } from "./infoset-input.js";
import type { Input } from "../input.js";
import { openDocumentOutput, writeDocument } from "../output.js";
import { Progress } from "./progress.js";
import type { RecordLayout } from "./record-layout.js";
import { RecordSieve } from "./record-sieve.js";
import { reportDataError, reportValidationErrors } from "../report.js";
import { runOptionsOf } from "../settings.js";
import { Substitutions } from "./substitutions.js";

/* Unparses one XML, JSON or EXI document. Each function returns the exit code. */

async function unparseValue(
  module: ConversionModule,
  root: ElementTerm,
  value: unknown,
  flags: ConversionFlags,
) {
  const outcome = module.safeUnparse(value, runOptionsOf(flags));
  if (!outcome.ok) return reportDataError(outcome.error, module.sources);
  new Substitutions().check(root, value).warn();
  await writeDocument(flags.output, outcome.bytes);
  return reportValidationErrors(outcome.validationErrors);
}

export async function unparseTree(
  module: ConversionModule,
  root: ElementTerm,
  input: Input,
  flags: ConversionFlags,
) {
  const value = await new InfosetInput(input, flags, module.description).readValue();
  return unparseValue(module, root, value, flags);
}

/** Writes records as they are read. Nothing shows until `commit`, since the rest may be bad. */
class Draft {
  /** What the writer takes the header from, and in the end the trailer. */
  document: unknown;
  readonly #module: ConversionModule;
  readonly #terms: RecordLayout["terms"];
  readonly #substitutions = new Substitutions();
  readonly #output;
  readonly #writer;
  readonly #violations: HeldViolations | undefined;
  readonly #warnings = new HeldMessages();
  readonly #computed = new HeldMessages();
  readonly #written: Uint8Array[] = [];
  #failure: unknown;
  #isClosed = false;

  constructor(module: ConversionModule, layout: RecordLayout, flags: ConversionFlags) {
    // A document's text has its header first, and its values are validated here.
    const { recordValidator, ...format } = module.documentFormat;
    this.#module = module;
    this.#terms = layout.terms;
    this.#writer = openDocumentWriter(
      { ...format, isHeaderLate: false },
      {
        ...runOptionsOf(flags, undefined, this.#warnings.add),
        document: () => this.document,
        onInvalid: this.#computed.addError,
      },
    );
    const validates = recordValidator && flags.validate !== "off";
    this.#violations = validates ? new HeldViolations(layout, true) : undefined;
    this.#output = openDocumentOutput(flags.output, true);
  }

  write(record: unknown, number: number): void {
    if (this.document === undefined || this.#failure) return;
    this.#violations?.check(record, number);
    if (number === 1) this.#substitutions.check(this.#terms.root, this.document);
    this.#substitutions.check(this.#terms.record, record);
    this.#attempt(() => this.#writer.write(record));
  }

  flush(): void {
    const parts = this.#written.splice(0);
    this.#output.write(parts.length === 1 ? parts[0]! : Buffer.concat(parts));
  }

  commit(count: number): number {
    if (!this.#failure) this.#attempt(() => this.#writer.end());
    this.#warnings.print();
    if (this.#failure instanceof DfdlError) {
      const error = movedError(this.#failure, { record: undefined });
      return reportDataError(error, this.#module.sources);
    }
    this.#substitutions.check(this.#terms.root, this.document).warn();
    this.flush();
    this.#isClosed = true;
    this.#output.close(true);
    return Math.max(this.#violations?.report(this.document, count) ?? 0, this.#computed.report());
  }

  abandon(): void {
    if (!this.#isClosed) this.#output.close(false);
  }

  /** A failure waits, since a fault in the text further on is reported before it. */
  #attempt(work: () => Uint8Array): void {
    try {
      this.#written.push(work());
    } catch (error) {
      if (!(error instanceof DfdlError)) throw error;
      this.#failure = error;
    }
  }
}

/**
 * Does what `unparseTree` does, without the tree. JSON may have a part of the header after the
 * records, and is then read a second time.
 */
export async function unparseDocument(
  module: ConversionModule,
  layout: RecordLayout,
  input: Input,
  flags: ConversionFlags,
): Promise<number> {
  const isJson = flags.infosetType === "json";
  const source = new InfosetInput(isJson ? input.keep() : input, flags, module.description);
  const progress = new Progress(input, flags.output);
  for (let known: unknown; ;) {
    const draft = new Draft(module, layout, flags);
    const sieve = new RecordSieve(layout, (record, number) => {
      draft.document = known ?? sieve.header;
      draft.write(record, number);
    });
    try {
      const onChunk = () => {
        draft.flush();
        progress.show(sieve.count);
      };
      const nodes = await source.read(sieve, onChunk).finally(() => progress.clear());
      const envelope = source.matched(() => sieve.envelope(nodes));
      if (sieve.count === 0) return await unparseValue(module, layout.terms.root, envelope, flags);
      draft.document = envelope;
      if (known !== undefined || sieve.hadHeaderOf(envelope)) return draft.commit(sieve.count);
      if (!isJson) throw new Error("the header of an XML infoset changed after its first record");
      known = envelope;
    } finally {
      draft.abandon();
    }
  }
}
