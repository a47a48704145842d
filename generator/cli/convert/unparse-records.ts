import { DfdlError } from "../../../runtime-min/core/errors.js";
import { joinEnvelope } from "../../../runtime-min/infoset/envelope.js";
import { infosetFromJson } from "../../../runtime-min/infoset/read-json.js";
import { defaultLimits, type LimitOptions } from "../../../runtime-min/core/options.js";
import { openDocumentWriter } from "../../../runtime-min/streams/document-writer.js";
import type { RecordWriter } from "../../../runtime-min/streams/record-writer.js";
import { mayEndInsideByte } from "../../analysis/alignment.js";
import type { Conversion, ConversionModule } from "./conversion.js";
import type { ConversionFlags } from "../flags.js";
import { splitChunks, withoutUtf16 } from "./infoset-pieces.js";
import type { Input } from "../input.js";
import { guessInfosetFlags } from "../misreadings.js";
import { openDocumentOutput, openRecordOutput, writingTo } from "../output.js";
import { Progress } from "./progress.js";
import { layoutOfRoute, type RecordLayout } from "./record-layout.js";
import { printWarning } from "../report.js";
import { runOptionsOf } from "../settings.js";
import { Substitutions } from "./substitutions.js";

type Content = Readonly<Record<string, unknown>>;

const [nul, lineFeed] = [0, 10];

/** The key that starts a line, if it is one such as "$header". */
function partNameOf(line: Uint8Array): string | undefined {
  if (line[0] === 0x7b && line[1] === 0x22 && line[2] !== 0x24) return undefined;
  const start = String.fromCharCode(...line.subarray(0, 64));
  return /^(?:\xef\xbb\xbf)?\s*\{\s*"(\$\w+)"/.exec(start)?.[1];
}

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
    const name = partNameOf(line);
    const part = [header, trailer, document].find((each) => each && each.name === name);
    const last = this.#last;
    this.#last = part?.name ?? "a record";
    const isLate = part ? part !== trailer && last !== undefined : false;
    if (isLate || last === "$trailer" || last === "$document") {
      throw new DfdlError("unparse", `${this.#last} cannot come after ${last}`);
    }
    const value = infosetFromJson(part ?? record, line, options);
    if (!part) return value;
    const records = keys.reduce((node, key) => (node as Content | undefined)?.[key], value);
    if (Array.isArray(records) && records.length > 0) {
      throw new DfdlError("unparse", `each ${record.name} must be on a line of its own`);
    }
    this.document = part === document ? value : joinEnvelope(this.document, value, keys);
    return undefined;
  }
}

function isBlank(piece: Uint8Array): boolean {
  const isMarked = piece[0] === 0xef && piece[1] === 0xbb && piece[2] === 0xbf;
  return piece.every(
    (byte, at) => byte === 32 || (byte >= 9 && byte <= 13) || (isMarked && at < 3),
  );
}

/** Daffodil pads each message to a byte, although it parses them without padding. */
function warningOfPadding(
  writer: RecordWriter<unknown>,
  module: ConversionModule,
  flags: ConversionFlags,
): RecordWriter<unknown> {
  const options = { ...runOptionsOf(flags, undefined, () => {}), validate: false };
  let state: "whole" | "padded" | "warned" = "whole";
  return {
    write(message) {
      const bytes = writer.write(message);
      if (state === "whole") {
        const outcome = module.safeUnparse(message, options);
        if (outcome.ok && outcome.lengthInBits % 8 !== 0) state = "padded";
      } else if (state === "padded") {
        printWarning(
          "a message ends inside a byte and is padded, which parse reads back only with " +
            "--no-packed; add --packed to write no padding, or --no-packed to keep it",
        );
        state = "warned";
      }
      return bytes;
    },
    end: () => writer.end(),
  };
}

interface Pieces {
  /** Undefined for a piece that is no record. */
  read(piece: Uint8Array): unknown;
  readonly writer: RecordWriter<unknown>;
  /** What lies around the records, so far. */
  document?(): unknown;
}

async function openPieces(
  { analysis, named, load }: Conversion,
  flags: ConversionFlags,
  progress: Progress,
): Promise<Pieces> {
  const options = { ...runOptionsOf(flags), onInvalid: progress.onInvalid };
  if (!named) {
    const module = await load(["unparse"], { packed: flags.packed ?? false });
    const fromText = flags.infosetType === "xml" ? module.fromXml : module.fromJson;
    const mayPad = flags.packed === undefined && mayEndInsideByte(analysis.document.root);
    const writer = module.writer(options);
    const read = (piece: Uint8Array) => fromText(piece, options);
    return { read, writer: mayPad ? warningOfPadding(writer, module, flags) : writer };
  }
  const module = await load(["unparse"]);
  const lines = new LineReader(layoutOfRoute(module.description, analysis, named));
  // The line of the header has all of it, whatever its order in the data.
  const format = { ...module.documentFormat, isHeaderLate: false };
  const writer = openDocumentWriter(format, { ...options, document: () => lines.document });
  return { read: (line) => lines.read(line, options), writer, document: () => lines.document };
}

/** Unparses JSON Lines, or infosets with a NUL between them. Returns the exit code. */
export async function unparseRecords(
  conversion: Conversion,
  input: Input,
  flags: ConversionFlags,
): Promise<number> {
  const progress = new Progress(input, flags.output);
  const { root } = conversion.analysis.document;
  const element = conversion.named?.at(-1) ?? root;
  const substitutions = new Substitutions();
  const { read, writer, document } = await openPieces(conversion, flags, progress);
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
    if (record === undefined) return undefined;
    const bytes = writer.write(record);
    substitutions.check(element, record).warn();
    return bytes;
  };
  const chunks = withoutUtf16(input.chunks());
  const output =
    flags.records === undefined ? openRecordOutput(flags.output) : openDocumentOutput(flags.output);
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
          output.write(Buffer.concat(written));
        }
        progress.show(number);
      }
      output.write(writer.end());
      if (document) substitutions.check(root, document()).warn();
    });
  } finally {
    progress.clear();
  }
  return progress.finish();
}
