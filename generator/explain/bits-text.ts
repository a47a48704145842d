/** The bits of a buffer from `start` to before `end`. */
export interface BitRange {
  readonly start: number;
  readonly end: number;
  readonly isLeastSignificantBitFirst?: boolean;
}

/** Bytes, and after a plus sign any further bits. */
export function formatBits(bits: number): string {
  return bits % 8 === 0 ? `${bits / 8}` : `${Math.floor(bits / 8)}+${bits % 8}b`;
}

export function formatLength(bits: number): string {
  return bits % 8 !== 0 && bits < 64 ? `${bits}b` : formatBits(bits);
}

export function hexOfByte(byte: number): string {
  return byte.toString(16).padStart(2, "0");
}

/** The byte at `offset` in binary, with a dot for each bit that is not in the range. */
export function binaryOfByte(byte: number, offset: number, range: BitRange): string {
  const digits = Array.from(byte.toString(2).padStart(8, "0"), (digit, place) => {
    const position = offset * 8 + (range.isLeastSignificantBitFirst ? 7 - place : place);
    return position >= range.start && position < range.end ? digit : ".";
  });
  return digits.join("");
}
