import type { Shifts } from "./shifts.js";

/** Masks the code point in a result of `Charset.read`. */
export const CODE_POINT = 0x1fffff;
/** Set in a result of `Charset.read` when the bits were no character and U+FFFD stands in. */
export const MALFORMED = 0x200000;
/** Shifting a result of `Charset.read` right by this gives the character's width in bits. */
export const WIDTH_SHIFT = 22;
/** From here on, a code point in a result of `Charset.read` stands for a letter with a mark. */
export const FIRST_PAIR = 0x110000;

/** The start of the padding that ends a range. */
export type Trimmer = (bytes: Uint8Array, start: number, end: number) => number;

/**
 * What a parser needs of an encoding. Positions are in bits and may exceed 2^32. They are multiples of
 * `alignmentInBits`.
 */
export interface Decoder {
  readonly name: string;
  readonly alignmentInBits: number;
  /** The width of every character, or 0 if it varies. */
  readonly widthInBits: number;
  /** In a length, a character beyond U+FFFF counts as two. */
  readonly countsUnits?: true;
  /** The most bits that one UTF-16 code unit of a string can take. */
  readonly maxBitsPerUnit: number;
  /** The bit order that an encoding which is not byte-aligned requires. */
  readonly bitOrder: "mostSignificantBitFirst" | "leastSignificantBitFirst" | undefined;
  /**
   * For each byte, the character that it is when it starts one: -1 if it is malformed or needs
   * more bytes. Defined for byte-aligned encodings in which some characters take one byte.
   */
  readonly byteTable: Int32Array | undefined;
  /** Of a `bitPackedCharset`: the character of each code, which is U+FFFD for a malformed one. */
  readonly packedUnits?: Uint16Array;
  /** Set if shift codes change what the bytes after them mean. */
  readonly shifts?: Shifts;
  /** The characters of a text, where one code may stand for two of a string's units. */
  readonly split?: ((text: string) => string[]) | undefined;
  /** Finds a pad character, or a pad byte if that is not -1, where a search from the end cannot. */
  readonly trimmerOf?: (character: string, byte: number) => Trimmer | undefined;
  /**
   * The character at `position`, packed as above, or -1 if no whole one ends by `limit`. With
   * shift codes, `previous` must be the result for the character before, if the text has one.
   */
  read(bytes: Uint8Array, position: number, limit: number, previous?: number): number;
  /** The text of a range. Malformed data gives U+FFFD, and a last partial character nothing. */
  decode(bytes: Uint8Array, start: number, end: number): string;
}

/** A character set encoding. */
export interface Charset extends Decoder {
  readonly kind: "charset";
  /** Further names, separated by spaces. */
  readonly aliases?: string | undefined;
  /** The bits that `encode` writes. */
  measure(text: string): number;
  /**
   * Writes the text, with the substitution character for one that has no mapping, and returns the
   * position after it. The caller has made room. Bits outside the text are left as they were.
   */
  encode(text: string, bytes: Uint8Array, position: number): number;
  /** The index of the first character without a mapping, or -1. */
  findUnmappable(text: string): number;
}
