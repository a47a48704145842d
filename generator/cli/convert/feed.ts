import { feedCursor } from "../../../runtime-min/streams/parse-stream.js";
import type { Input } from "../input.js";
import type { Encoder } from "./encoder.js";
import type { Progress } from "./progress.js";

/** What a cursor found around the records. */
export interface Survey {
  readonly document: unknown;
  readonly count: number;
}

/** Takes all of the input through an encoder. Calls `onPause` each time that has done all it can. */
export async function feed(
  encoder: Encoder,
  input: Input,
  progress: Progress,
  onPause?: () => void,
): Promise<Survey> {
  const { cursor } = encoder;
  const turns = feedCursor(cursor, input.chunks(), {}, () => {
    try {
      encoder.drain();
    } finally {
      onPause?.();
    }
    progress.show(cursor.count);
    return [];
  });
  try {
    await turns.next();
  } finally {
    progress.clear();
  }
  encoder.end();
  return { document: cursor.document, count: cursor.count };
}
