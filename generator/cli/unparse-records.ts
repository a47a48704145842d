import { DfdlError } from "../../runtime-min/errors.js";
import { joinEnvelope } from "../../runtime-min/infoset/envelope.js";
import { infosetFromJson } from "../../runtime-min/infoset/read-json.js";
import { defaultLimits, type LimitOptions } from "../../runtime-min/options.js";
import type { RecordWriter } from "../../runtime-min/streams/record-writer.js";
import type { CompiledModule } from "../api/types.js";
import type { ConversionFlags } from "./flags.js";
import { splitChunks, withoutUtf16 } from "./infoset-pieces.js";
import type { Input } from "./input.js";
import { guessInfosetFlags } from "./misreadings.js";
import { openDocumentOutput, openRecordOutput, writingTo } from "./output.js";
import { Progress } from "./progress.js";
import { type RecordLayout, recordLayout } from "./record-layout.js";
import { runOptionsOf } from "./settings.js";

const [nul, lineFeed] = [0, 10];

/** Sorts JSON Lines into records and the document around them. */
class LineReader {
  document: unknown = {};
  readonly #layout: RecordLayout;
  #last: string | undefined;

  constructor(layout: RecordLayout) {
    this.#layout = layout;
  }

  /** The record on a line, or undefined if the line holds something else. */
  read(line: Uint8Array, options: LimitOptions): unknown {
    const { keys, record, header, trailer, document } = this.#layout;
    const start = String.fromCharCode(...line.subarray(0, 64));
    const name = /^(?:\xef\xbb\xbf)?\s*\{\s*"(\$\w+)"/.exec(start)?.[1];
    const part = [header, trailer, document].find((each) => each && each.name === name);
    const last = this.#last;
    this.#last = part?.name ?? "a record";
    const isLate = part ? part !== trailer && last !== undefined : false;
    if (isLate || last === "$trailer" || last === "$document") {
      throw new DfdlError("unparse", `${this.#last} cannot come after ${last}`);
    }
    const value = infosetFromJson(part ?? record, line, options);
    if (!part) return value;
    this.document = joinEnvelope(this.document, value, keys);
    return undefined;
  }
}

function isBlank(piece: Uint8Array): boolean {
  const isMarked = piece[0] === 0xef && piece[1] === 0xbb && piece[2] === 0xbf;
  return piece.every(
    (byte, at) => byte === 32 || (byte >= 9 && byte <= 13) || (isMarked && at < 3),
  );
}

function openPieces(
  module: CompiledModule,
  flags: ConversionFlags,
  progress: Progress,
): { read(piece: Uint8Array): unknown; readonly writer: RecordWriter<unknown> } {
  const options = { ...runOptionsOf(flags), onInvalid: progress.onInvalid };
  if (flags.records === undefined) {
    const read = flags.infosetType === "xml" ? module.fromXml : module.fromJson;
    return { read: (piece) => read(piece, options), writer: module.writer(options) };
  }
  const lines = new LineReader(recordLayout(module.description!, flags.records));
  const writer = module.writer({ ...options, document: () => lines.document });
  return { read: (line) => lines.read(line, options), writer };
}

/** Unparses JSON Lines, or infosets with a NUL between them. Returns the exit code. */
export async function unparseRecords(
  module: CompiledModule,
  input: Input,
  flags: ConversionFlags,
): Promise<number> {
  const progress = new Progress(input, flags.output);
  const { read, writer } = openPieces(module, flags, progress);
  const [separator, unit] = flags.infosetType === "jsonl" ? [lineFeed, "line"] : [nul, "infoset"];
  const { maxRecordBytes } = { ...defaultLimits, ...flags.limit };
  let number = 0;
  const refuse = (): never => {
    throw new DfdlError(
      "limit",
      `${unit} ${number + 1} is longer than maxRecordBytes (${maxRecordBytes})`,
    );
  };
  const unparse = (piece: Uint8Array): Uint8Array | undefined => {
    let record;
    number++;
    try {
      record = isBlank(piece) ? undefined : read(piece);
    } catch (error) {
      if (!(error instanceof DfdlError)) throw error;
      const reason = `${unit} ${number}: ${error.reason}${guessInfosetFlags(piece, flags)}`;
      throw new DfdlError(error.kind, reason, { path: error.path });
    }
    return record === undefined ? undefined : writer.write(record);
  };
  const chunks = withoutUtf16(input.chunks());
  const output =
    flags.records === undefined
      ? openRecordOutput(flags.output, input.stats)
      : openDocumentOutput(flags.output);
  try {
    await writingTo(output, async () => {
      for await (const pieces of splitChunks(chunks, separator, maxRecordBytes, refuse)) {
        const written: Uint8Array[] = [];
        try {
          for (const piece of pieces) {
            const bytes = unparse(piece);
            if (bytes) written.push(bytes);
          }
        } finally {
          await output.write(Buffer.concat(written));
        }
        progress.add(written.length);
      }
      await output.write(writer.end());
    });
  } finally {
    progress.clear();
    input.close();
  }
  return progress.exitCode;
}
