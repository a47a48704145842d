import type { MaybePosition } from "../../../runtime-min/core/maybe.js";
import type { CursorParser } from "../../../runtime-min/cursors/resumable.js";
import type { Parser } from "../../../runtime-min/core/run-parser.js";
import { usesLeastSignificantBitFirst } from "../../analysis/effects.js";
import type { ElementTerm } from "../../terms/term.js";
import { printWarning } from "../report.js";

/** A parse takes the rest of a last byte for padding. This watches for one that holds data. */
export class LastBits {
  readonly #root: ElementTerm;
  #end: MaybePosition = 0;

  constructor(root: ElementTerm) {
    this.#root = root;
  }

  watchingTree(parser: Parser<unknown>): Parser<unknown> {
    return { ...parser, parse: (...operands) => (this.#end = parser.parse(...operands)) };
  }

  /** A cursor drops only whole bytes, so its positions tell the bit. */
  watchingCursor(parser: CursorParser): CursorParser {
    const noteEnd = (end: MaybePosition) => (this.#end = end);
    const open: CursorParser["open"] = () => {
      const reader = parser.open();
      return {
        ...reader,
        *resume(state, position) {
          return noteEnd(yield* reader.resume(state, position));
        },
      };
    };
    return { ...parser, open };
  }

  /** Takes the last byte of data that has been parsed to its end. */
  warn(byte: number, print = printWarning): void {
    const usedBits = this.#end & 7;
    if (usedBits === 0) return;
    const isBackwards = usesLeastSignificantBitFirst(this.#root);
    if ((isBackwards ? byte >> usedBits : (byte << usedBits) & 0xff) === 0) return;
    print(`the last ${8 - usedBits} bit(s) of the data are not zero, and are left unread`);
  }
}
