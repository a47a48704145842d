/* What RFC 1951 fixes, for both directions. */

export const DEFLATE_END_OF_BLOCK = 256;
export const DEFLATE_MAX_CODE_BITS = 15;

/** The order in which a dynamic block gives the code for its code lengths (section 3.2.7). */
export const deflateCodeLengthOrder = [
  16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
];

/** Symbols that each stand for a range of values, of which extra bits pick one. */
export interface DeflateRanges {
  readonly bases: readonly number[];
  readonly extraBits: readonly number[];
}

/** Length symbols from 257 up (section 3.2.5). */
export const deflateLengthRanges: DeflateRanges = {
  bases: [
    3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 15, 17, 19, 23, 27, 31, 35, 43, 51, 59, 67, 83, 99, 115, 131,
    163, 195, 227, 258,
  ],
  extraBits: [
    0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5, 0,
  ],
};

export const deflateDistanceRanges: DeflateRanges = {
  bases: [
    1, 2, 3, 4, 5, 7, 9, 13, 17, 25, 33, 49, 65, 97, 129, 193, 257, 385, 513, 769, 1025, 1537, 2049,
    3073, 4097, 6145, 8193, 12289, 16385, 24577,
  ],
  extraBits: [
    0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12, 12, 13,
    13,
  ],
};

/** Code length symbols 16 (the last length again), 17 and 18 (zeros), and their counts. */
export const deflateRepeatRanges: DeflateRanges = { bases: [3, 3, 11], extraBits: [2, 3, 7] };

/** The code lengths of a block with fixed codes (section 3.2.6). */
export const deflateFixedLiteralLengths = /* @__PURE__ */ Uint8Array.from(
  { length: 288 },
  (_, symbol) => (symbol < 144 ? 8 : symbol < 256 ? 9 : symbol < 280 ? 7 : 8),
);
export const deflateFixedDistanceLengths = /* @__PURE__ */ Uint8Array.from({ length: 32 }, () => 5);

/** How many symbols have a code of each length. Those without a code are not counted. */
export function countHuffmanLengths(lengths: Uint8Array): Uint16Array {
  const counts = new Uint16Array(DEFLATE_MAX_CODE_BITS + 1);
  for (const length of lengths) if (length > 0) counts[length]!++;
  return counts;
}

/** The code of each symbol (section 3.2.2), with its first bit least significant as in the data. */
export function canonicalHuffmanCodes(lengths: Uint8Array): Uint16Array {
  const counts = countHuffmanLengths(lengths);
  const next = new Uint16Array(counts.length);
  for (let length = 1; length < counts.length; length++) {
    next[length] = (next[length - 1]! + counts[length - 1]!) << 1;
  }
  const codes = new Uint16Array(lengths.length);
  lengths.forEach((length, symbol) => {
    const code = next[length]!++;
    for (let bit = 0; bit < length; bit++)
      codes[symbol]! |= ((code >> bit) & 1) << (length - 1 - bit);
  });
  return codes;
}
