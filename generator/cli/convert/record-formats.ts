import type { ElementInfo } from "../../../runtime-min/infoset/description.js";
import { withRecords } from "../../../runtime-min/infoset/envelope.js";
import type { InfosetWriter } from "../../../runtime-min/infoset/walker.js";
import { jsonLineWriter, jsonWriter } from "../../../runtime-min/infoset/write-json.js";
import { xmlWriter } from "../../../runtime-min/infoset/write-xml.js";
import type { ConversionFlags } from "../flags.js";
import type { RecordLayout } from "./record-layout.js";

type InfosetType = Exclude<ConversionFlags["infosetType"], "null">;
type Sink = (text: string) => void;
type WriterFactory = (root: ElementInfo) => InfosetWriter;

/** Turns records into text as they come. The document is the one around them. */
export interface RecordFormat {
  record(record: unknown, number: number, document: () => unknown): void;
  end(count: number, document: () => unknown): void;
}

const writers: Record<InfosetType, WriterFactory> = {
  xml: xmlWriter,
  json: () => jsonWriter(),
  jsonl: () => jsonLineWriter(),
};

/** Writes a whole element, which may be too long for one string. */
export function writeInfoset(type: InfosetType, root: ElementInfo, value: unknown, sink: Sink) {
  sink(writers[type](root).spillingTo(sink).write(root, value));
}

/** Daffodil puts a NUL between infosets. */
function separateInfosets(type: InfosetType, root: ElementInfo, sink: Sink): RecordFormat {
  return {
    record(record, number) {
      if (number > 1 && type !== "jsonl") sink("\0");
      writeInfoset(type, root, record, sink);
    },
    end() {},
  };
}

/** The same text as from the whole tree. */
function oneInfoset(type: InfosetType, { root, keys }: RecordLayout, sink: Sink): RecordFormat {
  const open = () => writers[type](root).spillingTo(sink);
  const writer = open();
  const items: unknown[] = [];
  return {
    record(record, number, document) {
      if (number === 1) {
        items.push(record);
        sink(writer.writeHead(root, withRecords(document(), keys, items), items));
      }
      sink(writer.writeItem(record, number));
    },
    end(count, document) {
      if (count === 0) writeInfoset(type, root, document(), sink);
      else sink(open().writeTail(root, withRecords(document(), keys, items), items));
    },
  };
}

function jsonLines(layout: RecordLayout, sink: Sink): RecordFormat {
  const { header, trailer } = layout;
  const line = (part: ElementInfo | undefined, value: () => unknown) =>
    part && writeInfoset("jsonl", part, value(), sink);
  return {
    record(record, number, document) {
      if (number === 1) line(header, document);
      writeInfoset("jsonl", layout.record, record, sink);
    },
    end: (count, document) => line(count > 0 ? trailer : layout.document, document),
  };
}

/** Without a layout, each record is a whole root element. */
export function recordFormat(
  type: InfosetType,
  root: ElementInfo,
  layout: RecordLayout | undefined,
  sink: Sink,
): RecordFormat {
  if (!layout) return separateInfosets(type, root, sink);
  return type === "jsonl" ? jsonLines(layout, sink) : oneInfoset(type, layout, sink);
}
