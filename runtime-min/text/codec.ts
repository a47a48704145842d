export interface TextParser<T> {
  /** Undefined if the text is no value of the type. Never throws, since parsers backtrack here. */
  parse(text: string): T | undefined;
}

export interface TextPrinter<T> {
  /** Throws a `Fault` if the value is of the wrong type or has no representation. */
  format(value: T): string;
}

/** Converts between the text of a field, without its padding, and its value in the infoset. */
export interface TextCodec<T> extends TextParser<T>, TextPrinter<T> {}

/**
 * A quick path for text that is not yet decoded. `table` is the encoding's `byteTable`. It gives
 * what `parse` would, or undefined to leave the text to that.
 */
export type ByteReader<T> = (
  bytes: Uint8Array,
  from: number,
  to: number,
  table: Int32Array,
) => T | undefined;

export interface QuickParser<T> extends TextParser<T> {
  readonly read: ByteReader<T>;
}

export interface QuickCodec<T> extends QuickParser<T>, TextPrinter<T> {}

/** No longer text is read quickly, so that it meets the limits on text. */
export const maxQuickLength = 32;

const scratch = /* @__PURE__ */ new Uint8Array(maxQuickLength);
const latin1 = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => byte);

/** Gives a quick path text that is already decoded. */
export function readDecoded<T>(read: ByteReader<T>, text: string): T | undefined {
  const { length } = text;
  if (length > maxQuickLength) return undefined;
  let allBits = 0;
  for (let at = 0; at < length; at++) allBits |= scratch[at] = text.charCodeAt(at);
  return allBits < 0x100 ? read(scratch, 0, length, latin1) : undefined;
}

/** What the quick path makes of each field of one byte. */
export function readEachByte<T>(codec: QuickParser<T>, table: Int32Array): (T | undefined)[] {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  return Array.from(bytes, (byte) => codec.read(bytes, byte, byte + 1, table));
}
