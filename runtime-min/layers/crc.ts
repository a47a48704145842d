/** A checksum of the bytes from `start` to `end`. */
export type ChecksumOf = (bytes: Uint8Array, start: number, end: number) => number;

/** A CRC that takes the lowest bit of each byte first. The polynomial has its bits in that order. */
export function reflectedCrc(polynomial: number, initial: number, finalXor: number): ChecksumOf {
  const table = Int32Array.from({ length: 256 }, (_, crc) => {
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? polynomial ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
  return (bytes, start, end) => {
    let crc = initial;
    for (let at = start; at < end; at++) crc = table[(crc ^ bytes[at]!) & 0xff]! ^ (crc >>> 8);
    return (crc ^ finalXor) >>> 0;
  };
}

/** A CRC of 16 bits that takes the highest bit of each byte first. */
export function forwardCrc16(polynomial: number, initial: number): ChecksumOf {
  const table = Uint16Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? polynomial ^ (crc << 1) : crc << 1;
    return crc;
  });
  return (bytes, start, end) => {
    let crc = initial;
    for (let at = start; at < end; at++)
      crc = table[(crc >> 8) ^ bytes[at]!]! ^ ((crc & 0xff) << 8);
    return crc;
  };
}

export const crc32Of = /* @__PURE__ */ reflectedCrc(0xedb88320, -1, -1);
