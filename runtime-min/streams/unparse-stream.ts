import { convertStream, type StreamControl, type StreamSource } from "./intake.js";
import type { RecordWriter } from "./record-writer.js";

/** The bytes of the records, a chunk as soon as each is written. */
export function streamBytes<Input>(
  writer: RecordWriter<Input>,
  records: StreamSource<Input>,
  control: StreamControl = {},
): AsyncIterableIterator<Uint8Array> {
  return convertStream(records, control, {
    direction: "unparse",
    take(read) {
      const bytes = read!.done ? writer.end() : writer.write(read!.value!);
      return bytes.length > 0 ? [bytes] : [];
    },
  });
}
