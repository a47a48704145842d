import { NOTHING } from "../core/maybe.js";

/** An escape block whose start, end and escapeEscapeCharacter are each one ASCII byte. */
export class ByteBlock {
  readonly opening: number;
  readonly #closing: number;
  /** Negative if nothing escapes the end. */
  readonly #escape: number;
  readonly #escapedEnd: string;
  /** Whether the block that `endOf` last found has an escaped end in it. */
  #hasEscapes = false;

  constructor(start: string, end: string, escapeEscape: string) {
    this.opening = start.charCodeAt(0);
    this.#closing = end.charCodeAt(0);
    this.#escape = escapeEscape ? escapeEscape.charCodeAt(0) : -1;
    this.#escapedEnd = escapeEscape + end;
  }

  /** The index after the block that opens at `from`, if that index is before `to`. */
  endOf(bytes: Uint8Array, from: number, to: number): number {
    const closing = this.#closing;
    const escape = this.#escape;
    this.#hasEscapes = false;
    for (let at = from + 1; at < to - 1; at++) {
      const byte = bytes[at];
      if (byte === escape && bytes[at + 1] === closing) {
        this.#hasEscapes = true;
        at++;
      } else if (byte === closing) return at + 1;
    }
    return NOTHING;
  }

  /** The value of the block that `endOf` last found, from the text between its edges. */
  textOf(inner: string): string {
    return this.#hasEscapes ? unescapeBlock(inner, this.#escapedEnd) : inner;
  }
}

/** Drops the first of each two characters that are an escaped end. */
export function unescapeBlock(inner: string, escapedEnd: string): string {
  let value = "";
  let from = 0;
  for (let at = -2; (at = inner.indexOf(escapedEnd, at + 2)) >= 0; from = at + 1) {
    value += inner.slice(from, at);
  }
  return value + inner.slice(from);
}
