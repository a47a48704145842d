import { DfdlError, Fault, movedError } from "../core/errors.js";
import { finishUnparse, startUnparse, unparseError, type Unparser } from "../core/run-unparser.js";
import { UnparseState } from "../core/unparse-state.js";
import { reportInvalidInput, type RecordWriter, type WriterOptions } from "./record-writer.js";

/** Writes whole root elements, each from the bit after the last. One that fails writes nothing. */
export function openPackedWriter<Input>(
  unparser: Unparser<never>,
  options: WriterOptions<object> = {},
): RecordWriter<Input> {
  const state = new UnparseState();
  let [record, writtenBytes, hasEnded] = [0, 0, false];
  /** The byte that the last message has begun, and how many of its bits are used. */
  let [lastByte, usedBits] = [0, 0];
  const unparse = (value: Input): number => {
    try {
      startUnparse(state, unparser, options);
      if (value === undefined) throw new Fault("the infoset is undefined");
      state.bytes[0] = lastByte;
      const end = unparser.unparse(state, usedBits, { root: value as never });
      finishUnparse(state, end);
      return end;
    } catch (thrown) {
      const bitPosition = writtenBytes * 8 + state.position;
      throw movedError(unparseError(state, unparser.sites, thrown), { record, bitPosition });
    }
  };
  return {
    write(value) {
      if (hasEnded) throw new DfdlError("unparse", "the writer has ended");
      record++;
      const end = unparse(value);
      if (options.validate) {
        const given = unparser.validate?.(value as never, true) ?? [];
        reportInvalidInput([...given, ...state.takeViolations()], options, record);
      }
      const wholeBytes = Math.floor(end / 8);
      writtenBytes += wholeBytes;
      usedBits = end % 8;
      lastByte = usedBits > 0 ? state.bytes[wholeBytes]! : 0;
      return state.bytes.slice(0, wholeBytes);
    },
    end() {
      const rest = hasEnded || usedBits === 0 ? [] : [lastByte];
      hasEnded = true;
      return Uint8Array.from(rest);
    },
  };
}
