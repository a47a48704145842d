import type { TextFormat } from "../../../runtime-min/converters/tag.js";
import {
  TextConverter,
  type ConverterHooks,
  type ConverterOptions,
  type TextConversion,
} from "../../../runtime-min/converters/text-converter.js";
import type { Cursor } from "../../../runtime-min/cursors/record-cursor.js";
import type { Input } from "../input.js";
import type { WriteInfoset } from "./infoset-output.js";
import type { LastBits } from "./last-bits.js";
import type { Progress } from "./progress.js";
import { feed, type Survey } from "./survey.js";

/** One reading of the input that writes its records as text. */
export interface TextReading {
  readonly conversion: TextConversion;
  readonly format: TextFormat;
  readonly options: ConverterOptions;
  readonly hooks: ConverterHooks;
  readonly lastBits?: LastBits | undefined;
}

/** Calls `onPause` each time that it has written all it can. */
export async function writeText(
  { conversion, format, options, hooks, lastBits }: TextReading,
  input: Input,
  progress: Progress,
  write: WriteInfoset,
  onPause?: (cursor: Cursor<unknown>) => void,
): Promise<Survey> {
  const parser: TextConversion["parser"] = (output) =>
    lastBits?.watchingCursor(conversion.parser(output)) ?? conversion.parser(output);
  const converter = new TextConverter({ ...conversion, parser }, format, write, options, hooks);
  const found = await feed(converter.cursor, input, progress, () => {
    try {
      converter.drain();
    } finally {
      onPause?.(converter.cursor);
    }
  });
  converter.end();
  return found;
}
