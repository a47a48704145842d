import { openCursor } from "../../../runtime-min/cursors/cursor.js";
import type { Cursor } from "../../../runtime-min/cursors/record-cursor.js";
import type { CursorParser } from "../../../runtime-min/cursors/resumable.js";
import { feedCursor, type StreamOptions } from "../../../runtime-min/streams/parse-stream.js";
import type { Input } from "../input.js";
import type { Progress } from "./progress.js";

/** What a cursor found around the records. */
export interface Survey {
  readonly document: unknown;
  readonly count: number;
}

/** Gives a cursor all of the input, and calls `drain` whenever it may have more records. */
export async function feed(
  cursor: Cursor<unknown>,
  input: Input,
  progress: Progress,
  drain: () => void,
): Promise<Survey> {
  const turns = feedCursor(cursor, input.chunks(), {}, () => {
    drain();
    progress.show(cursor.count);
    return [];
  });
  try {
    await turns.next();
  } finally {
    progress.clear();
  }
  return { document: cursor.document, count: cursor.count };
}

/** Takes all of the input through a cursor, for what it finds. `onRecord` may ask for a copy. */
export function survey(
  parser: CursorParser,
  input: Input,
  options: StreamOptions,
  progress: Progress,
  onRecord?: (cursor: { readonly count: number; copy(): unknown }) => void,
): Promise<Survey> {
  const cursor = openCursor(parser, undefined, options);
  return feed(cursor, input, progress, () => {
    while (cursor.advance()) onRecord?.(cursor);
  });
}
