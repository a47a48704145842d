import type { DirectParser } from "./direct.js";
import { recordFormat, type RecordFormat, type TextOptions } from "./record-formats.js";
import { checkOneRun, recordLinesOf, type RecordLines } from "./record-lines.js";
import type { TextFormat } from "./tag.js";
import { maxUndecodedBytes, TextOutput } from "./text-output.js";
import { DfdlError, quote } from "../core/errors.js";
import { limitsOf } from "../core/options.js";
import { openCursor } from "../cursors/cursor.js";
import type { Cursor, CursorOptions, FilePart } from "../cursors/record-cursor.js";
import type { ElementInfo } from "../infoset/description.js";

/** Turns data into text as it comes. Each call writes the records that it completes. */
export interface Converter {
  /** How many records have been read, bad ones too. */
  readonly count: number;
  /** Adds input, which may be written over once this returns. Bad data throws a `DfdlError`. */
  push(chunk: Uint8Array): void;
  /** Says that no more input will come, and writes the rest. */
  end(): void;
}

export type ConverterOptions<Variables = Record<string, unknown>> = CursorOptions<Variables> &
  TextOptions;

/** What a generated module supplies for its converters. */
export interface TextConversion {
  readonly parser: DirectParser<TextOutput>;
  readonly description: ElementInfo;
  /** Absent for messages. */
  readonly records?: {
    readonly keys: readonly string[];
    readonly isAlwaysThere: boolean;
    /** Why one document, or why lines too, cannot be written before all the records are read. */
    readonly refusals?: { readonly document?: string; readonly lines?: string };
  };
}

/** What the command adds. */
export interface ConverterHooks {
  /** Sees a record as an object, and says whether it wants the next one too. */
  readonly inspect?: ((record: unknown, converter: TextConverter) => boolean) | undefined;
  /** The document around the records, from an earlier reading. */
  readonly known?: { readonly document: unknown } | undefined;
  /** The text goes on from that of an earlier part, which has a record. */
  readonly continues?: boolean | undefined;
  /** Where the text is held until it is handed on. */
  readonly memory?: Uint8Array<ArrayBuffer>;
}

/** Text is handed on once there is this much, and whenever the input runs out. */
const maxHeldBytes = 0x40000;

export class TextConverter implements Converter {
  readonly cursor: Cursor<unknown>;
  readonly #output: TextOutput;
  readonly #format: RecordFormat;
  readonly #lines: RecordLines | undefined;
  readonly #write: (bytes: Uint8Array) => void;
  readonly #document: () => unknown;
  readonly #canBeDirect: boolean;
  readonly #part: FilePart | undefined;
  /** The lines of an empty part are none, even those of a header. */
  readonly #isSilent: boolean;
  #inspect: ConverterHooks["inspect"];
  /** The records in the text, where 1 stands for all those of earlier parts. */
  #written: number;
  #isEnded = false;

  /** What `write` gets is valid until it returns. */
  constructor(
    { parser, description, records }: TextConversion,
    format: TextFormat,
    write: (bytes: Uint8Array) => void,
    options: ConverterOptions<object> = {},
    { inspect, known, continues, memory }: ConverterHooks = {},
  ) {
    if (!["json", "jsonl", "xml"].includes(format)) {
      throw new DfdlError(
        "parse",
        `the format must be "json", "jsonl" or "xml", and not ${quote(String(format))}`,
      );
    }
    const refusal = records?.refusals?.[format === "jsonl" ? "lines" : "document"];
    if (refusal && !known)
      throw new DfdlError("unsupported", `cannot convert to ${format} by records: ${refusal}`);
    const output = (this.#output = new TextOutput(format, options.quoteInexact ?? false));
    if (memory) output.use(memory);
    const spill = (text: string) => {
      output.write(text);
      this.#accept();
    };
    this.#lines = records && recordLinesOf(description, records.keys, records.isAlwaysThere);
    this.#format = recordFormat(format, description, this.#lines, spill, options);
    this.cursor = openCursor(parser(output), undefined, options);
    this.#document = () => (known ?? this.cursor).document;
    this.#write = write;
    this.#inspect = inspect;
    this.#canBeDirect = !options.validate && limitsOf(options).maxTextBytes >= maxUndecodedBytes;
    const part = (this.#part = options.part);
    const isLines = format === "jsonl";
    // The lines of all the parts, one after the other, are those of the file.
    this.#written = (continues ?? (isLines && part && part.start.byteOffset > 0)) ? 1 : 0;
    this.#isSilent = isLines && !!part?.isEmpty;
    const [depth, lead, trail] = this.#format.frame;
    // A document's start is written with its first record. A first message needs no NUL.
    output.frame(depth, this.#written > 0 ? lead : lead.replace("\0", ""), trail);
    output.isDirect = this.#canBeDirect && !inspect && !records;
  }

  get count(): number {
    return this.cursor.count;
  }

  push(chunk: Uint8Array): void {
    this.cursor.push(chunk);
    this.drain();
  }

  end(): void {
    if (this.#isEnded) return;
    this.cursor.end();
    this.drain();
    if (this.#lines) checkOneRun(this.#lines, this.#document());
    this.#isEnded = true;
    this.#output.discard();
    if (!this.#isSilent) this.#format.end(this.#written, this.#document, !!this.#part?.end);
    this.#flush();
  }

  /** Writes the records that are whole so far, also those before an error. */
  drain(): void {
    const [{ cursor }, output] = [this, this.#output];
    try {
      while (cursor.advance()) {
        if (++this.#written === 1) output.frame(...this.#format.frame);
        if (!output.isWritten) this.#writeObject(cursor.copy());
        else {
          output.endRecord();
          this.#accept();
        }
      }
    } finally {
      this.#flush();
    }
  }

  #writeObject(record: unknown): void {
    this.#output.discard();
    if (this.#inspect?.(record, this) === false) this.#inspect = undefined;
    this.#format.record(record, this.#written, this.#document);
    this.#output.isDirect = this.#canBeDirect && !this.#inspect;
  }

  #accept(): void {
    this.#output.accept();
    if (this.#output.length >= maxHeldBytes) this.#flush();
  }

  #flush(): void {
    const bytes = this.#output.take();
    if (bytes.length > 0) this.#write(bytes);
  }
}

/** All of the data as text. */
export function convertWhole(
  conversion: TextConversion,
  data: Uint8Array,
  format: TextFormat,
  options?: ConverterOptions<object>,
): Uint8Array {
  const pieces: Uint8Array[] = [];
  const converter = new TextConverter(
    conversion,
    format,
    (bytes) => pieces.push(bytes.slice()),
    options,
  );
  converter.cursor.push(data);
  converter.end();
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
