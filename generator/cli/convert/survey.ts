import { openCursor } from "../../../runtime-min/cursors/cursor.js";
import type { CursorParser } from "../../../runtime-min/cursors/resumable.js";
import type { StreamOptions } from "../../../runtime-min/streams/parse-stream.js";
import type { Input } from "../input.js";
import type { Progress } from "./progress.js";

/** What a cursor found around the records. */
export interface Survey {
  readonly document: unknown;
  readonly count: number;
}

/** Takes all of the input through a cursor, for what it finds. `onRecord` may ask for a copy. */
export async function survey(
  parser: CursorParser,
  input: Input,
  options: StreamOptions,
  progress: Progress,
  onRecord?: (cursor: { readonly count: number; copy(): unknown }) => void,
): Promise<Survey> {
  const cursor = openCursor(parser, undefined, options);
  const drain = () => {
    while (cursor.advance()) onRecord?.(cursor);
    progress.show(cursor.count);
  };
  try {
    for await (const chunk of input.chunks()) {
      cursor.push(chunk);
      drain();
    }
    cursor.end();
    drain();
  } finally {
    progress.clear();
  }
  return { document: cursor.document, count: cursor.count };
}
