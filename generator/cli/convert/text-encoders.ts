import type { TextFormat } from "../../../runtime-min/converters/tag.js";
import {
  TextConverter,
  type TextConversion,
} from "../../../runtime-min/converters/text-converter.js";
import { openCursor } from "../../../runtime-min/cursors/cursor.js";
import type { CursorParser } from "../../../runtime-min/cursors/resumable.js";
import { watchText, type Encoder, type Reading } from "./encoder.js";

/**
 * A thread runs one encoder at a time. A buffer for each of many parts would be garbage outside the
 * heap, which only full collections free.
 */
const memory = new Uint8Array(0x80000);

export function textEncoder(
  conversion: TextConversion,
  format: TextFormat,
  reading: Reading,
): Encoder {
  const { options, misreadings, lastBits, known, continues } = reading;
  const parser: TextConversion["parser"] = (output) =>
    lastBits?.watchingCursor(conversion.parser(output)) ?? conversion.parser(output);
  const write = (piece: Uint8Array) => {
    watchText(reading, piece);
    reading.write(piece);
  };
  const inspect = misreadings.wantsSample ? misreadings.addSample : undefined;
  const hooks = { inspect, known, continues, memory };
  const converter = new TextConverter({ ...conversion, parser }, format, write, options, hooks);
  return {
    cursor: converter.cursor,
    drain: () => converter.drain(),
    end: (goesOn) => (goesOn ? undefined : converter.end()),
  };
}

/** It writes nothing. `onRecord` gets a copy of each record. */
export function nullEncoder(
  parser: CursorParser,
  { options, misreadings, lastBits }: Omit<Reading, "write" | "blobs">,
  onRecord?: (record: unknown, number: number) => void,
): Encoder {
  const cursor = openCursor(lastBits?.watchingCursor(parser) ?? parser, undefined, options);
  return {
    cursor,
    drain() {
      while (cursor.advance()) {
        if (!onRecord && !misreadings.wantsSample) continue;
        const record = cursor.copy();
        misreadings.addSample(record);
        onRecord?.(record, cursor.count);
      }
    },
    end() {},
  };
}
