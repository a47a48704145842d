import { DfdlError, movedError } from "../core/errors.js";
import {
  finishUnparse,
  runUnparser,
  startUnparse,
  unparseError,
  type Unparser,
} from "../core/run-unparser.js";
import { UnparseState } from "../core/unparse-state.js";
import type { ElementInfo } from "../infoset/description.js";
import { routeOfKeys, withRecords } from "../infoset/envelope.js";
import type { RecordValidator } from "../infoset/validate-records.js";
import { standFor } from "../nodes/nodes.js";
import { copyInput, copyTrailer } from "./copy-input.js";
import { reportInvalidInput, type RecordWriter, type WriterOptions } from "./record-writer.js";

/** What a suspended unparser goes on with. Its positions are to be lowered by `shiftInBits`. */
export interface Turn {
  isEnd: boolean;
  record: unknown;
  shiftInBits: number;
}

/** Before each record it yields the position up to which its output is final. */
export type Writing = Generator<number, number, Turn>;

/** An infoset in which anything may be missing, so far. */
export type Unfinished<T> = T extends Uint8Array | readonly unknown[]
  ? T
  : T extends object
    ? { readonly [Key in keyof T]?: Unfinished<T[Key]> }
    : T;

export interface DocumentUnparser {
  readonly unparser: Unparser<never>;
  readonly description: ElementInfo;
  /** The properties that lead to the array. Absent if there is an array among them. */
  readonly keys?: readonly string[];
  readonly recordValidator?: RecordValidator;
  /** In the data, a part of the header may follow a record, as in an unordered sequence. */
  readonly isHeaderLate?: boolean;
  /** Absent if something that comes first depends on the records, which then are all kept. */
  readonly resume?: (state: UnparseState, position: number, document: { root: unknown }) => Writing;
}

type Content = Record<string, unknown>;

/** Writes the occurrences of one element, and the document around them. An error is final. */
class DocumentWriter implements RecordWriter<unknown> {
  readonly #format: DocumentUnparser;
  readonly #keys: readonly string[];
  readonly #route: readonly ElementInfo[];
  readonly #options: WriterOptions<object>;
  /** The document is still being read, so its header is not known before its end. */
  readonly #awaitsHeader: boolean;
  readonly #state = new UnparseState();
  readonly #turn: Turn = { isEnd: false, record: undefined, shiftInBits: 0 };
  readonly #records: unknown[] = [];
  /** The writer's own copy of the document, from the first record on. */
  #root: Content = {};
  #writing: Writing | undefined;
  #count = 0;
  /** The buffer's bytes up to here are the header's place, which records never move into. */
  #floorBytes = 0;
  #givenBytes = 0;
  #droppedBytes = 0;
  #thrown: { readonly error: unknown } | undefined;

  constructor(format: DocumentUnparser, keys: readonly string[], options: WriterOptions<object>) {
    this.#format = format;
    this.#keys = keys;
    this.#route = routeOfKeys(format.description, keys);
    this.#options = options;
    this.#awaitsHeader = format.isHeaderLate === true && typeof options.document === "function";
  }

  write(record: unknown): Uint8Array {
    if (this.#thrown) throw this.#thrown.error;
    try {
      const bytes = this.#write(record, ++this.#count);
      if (this.#options.validate) {
        const given = this.#format.recordValidator?.record(record, this.#count, true) ?? [];
        reportInvalidInput([...given, ...this.#state.takeViolations()], this.#options, this.#count);
      }
      return bytes;
    } catch (error) {
      this.#thrown = { error };
      throw error;
    }
  }

  end(): Uint8Array {
    if (this.#thrown) throw this.#thrown.error;
    this.#thrown = { error: new DfdlError("unparse", "the writer has ended") };
    let document = this.#document();
    if (this.#count > 0) {
      if (this.#awaitsHeader) this.#takeHeader(document);
      else copyTrailer(this.#format.description, this.#route, document, this.#root);
      document = this.#root;
    }
    const bytes = this.#writing ? this.#finish(this.#writing) : this.#writeWhole(document);
    const validator = this.#options.validate ? this.#format.recordValidator : undefined;
    const given = validator?.envelope(document, this.#count, true) ?? [];
    reportInvalidInput([...given, ...this.#state.takeViolations()], this.#options);
    return bytes;
  }

  #document(): unknown {
    const { document } = this.#options;
    return (typeof document === "function" ? document() : document) ?? {};
  }

  #takeHeader(document: unknown): void {
    const header = copyInput(this.#format.description, document);
    this.#root = withRecords(header, this.#keys, this.#records) as Content;
  }

  #write(record: unknown, number: number): Uint8Array {
    if (number === 1 && !this.#awaitsHeader) this.#takeHeader(this.#document());
    if (!this.#format.resume || this.#awaitsHeader) {
      this.#records.push(copyInput(this.#route.at(-1)!, record));
      return new Uint8Array(0);
    }
    if (number === 1) standFor(this.#records, 1);
    try {
      this.#turn.record = record;
      return this.#give((this.#writing ??= this.#start()).next(this.#turn).value);
    } catch (thrown) {
      throw this.#error(thrown, this.#writing && number);
    }
  }

  #start(): Writing {
    startUnparse(this.#state, this.#format.unparser, this.#options);
    const writing = this.#format.resume!(this.#state, 0, { root: this.#root });
    const { done } = writing.next();
    if (done) throw new DfdlError("unparse", "the document has no place for records");
    this.#floorBytes = Math.ceil(this.#state.recordsEnd / 8) + 1;
    return writing;
  }

  /** Copies out what is final, and now and then moves the rest down. */
  #give(settled: number): Uint8Array {
    const state = this.#state;
    const settledBytes = Math.floor(settled / 8);
    // Until a record takes room, a separator before the records may yet be suppressed.
    const hasTakenRoom = this.#givenBytes > 0 || settled > state.recordsStart;
    const end = hasTakenRoom ? settledBytes : 0;
    const bytes = state.bytes.slice(this.#givenBytes, end);
    const shiftBytes = end - this.#floorBytes > 0x4000 ? end - this.#floorBytes : 0;
    if (shiftBytes > 0)
      state.bytes.copyWithin(this.#floorBytes, end, Math.ceil(state.recordsEnd / 8));
    this.#givenBytes = end - shiftBytes;
    this.#droppedBytes += shiftBytes;
    state.origin -= this.#turn.shiftInBits = shiftBytes * 8;
    state.position -= shiftBytes * 8;
    return bytes;
  }

  #finish(writing: Writing): Uint8Array {
    const turn = this.#turn;
    standFor(this.#records, this.#count);
    turn.isEnd = true;
    turn.record = undefined;
    try {
      let step;
      while (!(step = writing.next(turn)).done) turn.shiftInBits = 0;
      finishUnparse(this.#state, step.value);
      return this.#state.bytes.slice(this.#givenBytes, Math.ceil(step.value / 8));
    } catch (thrown) {
      throw this.#error(thrown);
    }
  }

  #writeWhole(document: unknown): Uint8Array {
    // Records that the document brings along are never written. Without any, it needs no place for them.
    const brought = this.#keys.reduce(
      (node, key) => (node as Content | undefined)?.[key],
      document,
    );
    const hasOthers = brought !== undefined && brought !== this.#records;
    const copy = () => copyInput(this.#format.description, document);
    const root = hasOthers ? withRecords(copy(), this.#keys, this.#records) : document;
    // The records are validated already, which leaves what is computed.
    const unparser = { ...this.#format.unparser, validate: undefined };
    const outcome = runUnparser(unparser, root as never, this.#options);
    if (outcome.ok === false) throw outcome.error;
    reportInvalidInput(outcome.validationErrors, this.#options);
    return outcome.bytes;
  }

  #error(thrown: unknown, record?: number): DfdlError {
    const bitPosition = this.#droppedBytes * 8 + this.#state.position;
    const error = unparseError(this.#state, this.#format.unparser.sites, thrown);
    return movedError(error, { record, bitPosition });
  }
}

export function openDocumentWriter<Input>(
  format: DocumentUnparser,
  options: WriterOptions<object> = {},
): RecordWriter<Input> {
  if (format.keys) return new DocumentWriter(format, format.keys, options);
  throw new DfdlError("schema", "records cannot be written while an element above them repeats");
}
