import { DfdlError, movedError } from "../core/errors.js";
import type { RunOptions } from "../core/options.js";
import { runUnparser, type Unparser } from "../core/run-unparser.js";
import type { StreamControl } from "./intake.js";

export interface WriterOptions<Variables = Record<string, unknown>, Document = unknown>
  extends RunOptions<Variables>, StreamControl {
  /**
   * The document around the records, without them. Its header is read for the first record, and
   * its trailer only at the end. A function is called at each of those times.
   */
  readonly document?: Document | (() => Document);
  /** With `validate`, gets each broken facet, unthrown. */
  readonly onInvalid?: (error: DfdlError) => void;
}

/** Unparses record by record. Each call returns the bytes that have become final, to keep. */
export interface RecordWriter<Input> {
  write(record: Input): Uint8Array;
  end(): Uint8Array;
}

export function reportInvalidInput(
  errors: readonly DfdlError[],
  { onInvalid }: WriterOptions<unknown>,
  record?: number,
): void {
  for (const error of errors) {
    if (onInvalid) onInvalid(movedError(error, { record }));
    else throw movedError(error, { record });
  }
}

/** Writes whole root elements, each from a byte boundary. A record that fails writes nothing. */
export function openMessageWriter<Input>(
  unparser: Unparser<never>,
  options: WriterOptions<object> = {},
): RecordWriter<Input> {
  let record = 0;
  let writtenBytes = 0;
  let hasEnded = false;
  return {
    write(value) {
      if (hasEnded) throw new DfdlError("unparse", "the writer has ended");
      record++;
      const outcome = runUnparser(unparser, value as never, options);
      if (outcome.ok === false) {
        const { byteOffset = 0, bitOffset = 0 } = outcome.error;
        const bitPosition = (writtenBytes + byteOffset) * 8 + bitOffset;
        throw movedError(outcome.error, { record, bitPosition });
      }
      reportInvalidInput(outcome.validationErrors, options, record);
      writtenBytes += outcome.bytes.length;
      return outcome.bytes;
    },
    end() {
      hasEnded = true;
      return new Uint8Array(0);
    },
  };
}
