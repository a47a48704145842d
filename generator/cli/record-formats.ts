import type { ElementInfo } from "../../runtime-min/infoset/description.js";
import { withRecords } from "../../runtime-min/infoset/envelope.js";
import type { InfosetWriter } from "../../runtime-min/infoset/walker.js";
import { infosetToJsonLine, jsonWriter } from "../../runtime-min/infoset/write-json.js";
import { xmlWriter } from "../../runtime-min/infoset/write-xml.js";
import type { ConversionFlags } from "./flags.js";
import type { RecordLayout } from "./record-layout.js";

/** Turns records into text as they come. The document is the one around them. */
export interface RecordFormat {
  /** The output is one document, which is of no use unless it is complete. */
  readonly isDocument: boolean;
  record(record: unknown, number: number, document: () => unknown): string;
  end(count: number, document: () => unknown): string;
}

type WriterFactory = (root: ElementInfo) => InfosetWriter;

/** Daffodil puts a NUL between infosets. */
function separateInfosets(root: ElementInfo, open: WriterFactory): RecordFormat {
  return {
    isDocument: false,
    record: (record, number) => (number > 1 ? "\0" : "") + open(root).write(root, record),
    end: () => "",
  };
}

/** The same text as from the whole tree. */
function oneInfoset({ root, keys }: RecordLayout, open: WriterFactory): RecordFormat {
  const writer = open(root);
  const items: unknown[] = [];
  return {
    isDocument: true,
    record(record, number, document) {
      if (number > 1) return writer.writeItem(record, number);
      items.push(record);
      const head = writer.writeHead(root, withRecords(document(), keys, items), items);
      return head + writer.writeItem(record, number);
    },
    end: (count, document) =>
      count === 0
        ? writer.write(root, document())
        : open(root).writeTail(root, withRecords(document(), keys, items), items),
  };
}

function jsonLines(root: ElementInfo, layout: RecordLayout | undefined): RecordFormat {
  const { record: element = root, header, trailer } = layout ?? {};
  const line = (part: ElementInfo | undefined, document: () => unknown) =>
    part ? infosetToJsonLine(part, document()) : "";
  return {
    isDocument: false,
    record: (record, number, document) =>
      (number === 1 ? line(header, document) : "") + infosetToJsonLine(element, record),
    end: (count, document) =>
      line(count > 0 ? trailer : (header ?? trailer) && layout?.document, document),
  };
}

/** Without a layout, each record is a whole root element. Undefined is for no output. */
export function recordFormat(
  type: ConversionFlags["infosetType"],
  root: ElementInfo,
  layout: RecordLayout | undefined,
): RecordFormat | undefined {
  if (type === "null") return undefined;
  if (type === "jsonl") return jsonLines(root, layout);
  const open = type === "xml" ? xmlWriter : jsonWriter;
  return layout ? oneInfoset(layout, open) : separateInfosets(root, open);
}
