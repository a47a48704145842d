import type { RecordLines } from "./record-lines.js";
import type { TextFormat } from "./tag.js";
import type { ElementInfo } from "../infoset/description.js";
import { withRecords } from "../infoset/envelope.js";
import type { InfosetWriter } from "../infoset/walker.js";
import { jsonLineWriter, jsonWriter } from "../infoset/write-json.js";
import { xmlWriter } from "../infoset/write-xml.js";
import { XML_DECLARATION } from "../infoset/xml-text.js";

/* Records that come as objects, and what surrounds all the records, as text. */

type Write = (text: string) => void;

/** Turns records into text as they come. The document is the one around them. */
export interface RecordFormat {
  record(record: unknown, number: number, document: () => unknown): void;
  /** `isCut` says that the records go on in a later part of the file, so no trailer is known. */
  end(count: number, document: () => unknown, isCut: boolean): void;
  /** For a record after the first that is written directly: its depth, and the text around it. */
  readonly frame: readonly [depth: number, before: string, after: string];
}

export interface TextOptions {
  /** In JSON, quote the integers and decimals that a double would change. */
  readonly quoteInexact?: boolean | undefined;
}

function writerFor(
  format: TextFormat,
  root: ElementInfo,
  { quoteInexact = false }: TextOptions,
): InfosetWriter {
  if (format === "xml") return xmlWriter(root);
  return (format === "json" ? jsonWriter : jsonLineWriter)({ quoteInexact });
}

/** Writes a whole element, which may be too long for one string. */
export function writeInfoset(
  format: TextFormat,
  root: ElementInfo,
  value: unknown,
  write: Write,
  options: TextOptions,
): void {
  write(writerFor(format, root, options).spillingTo(write).write(root, value));
}

const lineFrame = [0, "{", "}\n"] as const;

/** Daffodil puts a NUL between infosets. */
function separateInfosets(
  format: TextFormat,
  root: ElementInfo,
  write: Write,
  options: TextOptions,
): RecordFormat {
  const frames = {
    json: [1, "\0{", "\n}\n"],
    xml: [0, `\0${XML_DECLARATION}`, "\n"],
    jsonl: lineFrame,
  } as const;
  return {
    record(record, number) {
      if (number > 1 && format !== "jsonl") write("\0");
      writeInfoset(format, root, record, write, options);
    },
    end() {},
    frame: frames[format],
  };
}

/** The same text as from the whole tree. */
function oneInfoset(
  format: TextFormat,
  { root, keys }: RecordLines,
  write: Write,
  options: TextOptions,
): RecordFormat {
  const open = (sink: Write) => writerFor(format, root, options).spillingTo(sink);
  let writer: InfosetWriter | undefined;
  /** Stands for the records in the document. */
  const items = [null];
  return {
    record(record, number, document) {
      if (!writer) {
        // A text that another converter has begun has its head already.
        const sink = number === 1 ? write : () => {};
        sink((writer = open(sink)).writeHead(root, withRecords(document(), keys, items), items));
        if (number > 1) writer.spillingTo(write).skipItems();
      }
      write(writer.writeItem(record, number));
    },
    end(count, document, isCut) {
      if (count === 0 && !isCut) return writeInfoset(format, root, document(), write, options);
      const records = count > 0 ? items : [];
      const last = isCut ? open(write).endingWith(records) : open(write);
      const whole = withRecords(document(), keys, records);
      write(count > 0 ? last.writeTail(root, whole, items) : last.write(root, whole));
    },
    frame: format === "xml" ? [keys.length, "", ""] : [keys.length + 2, ",", ""],
  };
}

function jsonLines(lines: RecordLines, write: Write, options: TextOptions): RecordFormat {
  const line = (part: ElementInfo | undefined, value: () => unknown) =>
    part && writeInfoset("jsonl", part, value(), write, options);
  return {
    record(record, number, document) {
      if (number === 1) line(lines.header, document);
      line(lines.record, () => record);
    },
    end(count, document, isCut) {
      if (!isCut) line(count > 0 ? lines.trailer : lines.document, document);
      else if (count === 0) line(lines.header, document);
    },
    frame: lineFrame,
  };
}

/** Without `lines`, each record is a whole root element. */
export function recordFormat(
  format: TextFormat,
  root: ElementInfo,
  lines: RecordLines | undefined,
  write: Write,
  options: TextOptions,
): RecordFormat {
  if (!lines) return separateInfosets(format, root, write, options);
  return format === "jsonl"
    ? jsonLines(lines, write, options)
    : oneInfoset(format, lines, write, options);
}
