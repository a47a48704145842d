/*
 * Integers of any width at any bit position (sections 11.3, 11.4 and 13.7.1). The caller has
 * checked the bounds. A little-endian field is cut into bytes from its start, so a last partial
 * byte is the most significant.
 */

export function alignUp(position: number, alignmentInBits: number): number {
  const excess = position % alignmentInBits;
  return excess === 0 ? position : position + alignmentInBits - excess;
}

/** `shift` is 0 if the least significant bit is first, and otherwise 7. */
export function readBit(bytes: Uint8Array, position: number, shift: number): number {
  return (bytes[(position - (position & 7)) / 8]! >> ((position & 7) ^ shift)) & 1;
}

/** Up to 53 bits, big-endian, most significant bit first. */
export function readBitsMsbf(bytes: Uint8Array, position: number, count: number): number {
  const skipped = position & 7;
  let at = (position - skipped) / 8;
  let value = bytes[at]! & (0xff >> skipped);
  let left = count - 8 + skipped;
  if (left <= 0) return value >> -left;
  for (; left >= 8; left -= 8) value = value * 256 + bytes[++at]!;
  return left === 0 ? value : value * (1 << left) + (bytes[at + 1]! >> (8 - left));
}

/** Up to 53 bits, little-endian, least significant bit first. */
export function readBitsLsbf(bytes: Uint8Array, position: number, count: number): number {
  const skipped = position & 7;
  let at = (position - skipped) / 8;
  let value = bytes[at]! >> skipped;
  let left = count - 8 + skipped;
  if (left <= 0) return value & ((1 << count) - 1);
  let weight = 256 >> skipped;
  for (; left >= 8; left -= 8, weight *= 256) value += bytes[++at]! * weight;
  return left === 0 ? value : value + (bytes[at + 1]! & ((1 << left) - 1)) * weight;
}

/** Up to 53 bits, most significant bit first, in either byte order. */
export function readOrderedBits(
  bytes: Uint8Array,
  position: number,
  count: number,
  littleEndian: boolean,
): number {
  if (!littleEndian) return readBitsMsbf(bytes, position, count);
  let value = 0;
  for (let done = 0, weight = 1; done < count; done += 8, weight *= 256) {
    value += readBitsMsbf(bytes, position + done, Math.min(8, count - done)) * weight;
  }
  return value;
}

export const wideScratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The bits of the less significant part of a wide integer. Halving keeps a long one near linear. */
export function lowPartOf(count: number): number {
  return count > 64 ? Math.ceil(count / 128) * 64 : Math.min(count, 32);
}

export function readBigBits(
  bytes: Uint8Array,
  position: number,
  count: number,
  littleEndian: boolean,
  leastSignificantBitFirst: boolean,
): bigint {
  const lowCount = lowPartOf(count);
  const highCount = count - lowCount;
  const lowAt = littleEndian ? position : position + highCount;
  const highAt = littleEndian ? position + lowCount : position;
  if (count > 64) {
    const high = readBigBits(bytes, highAt, highCount, littleEndian, leastSignificantBitFirst);
    const low = readBigBits(bytes, lowAt, lowCount, littleEndian, leastSignificantBitFirst);
    return (high << BigInt(lowCount)) | low;
  }
  const read = leastSignificantBitFirst ? readBitsLsbf : readOrderedBits;
  wideScratch.setUint32(0, read(bytes, highAt, highCount, littleEndian));
  wideScratch.setUint32(4, read(bytes, lowAt, lowCount, littleEndian));
  return wideScratch.getBigUint64(0);
}

/** Reads `count` bits as two's complement. */
export function toSigned(value: number, count: number): number {
  if (count <= 32) return (value << (32 - count)) >> (32 - count);
  return value >= 2 ** (count - 1) ? value - 2 ** count : value;
}

/** A field that is not whole aligned bytes. The bits of a last partial byte come first in it. */
export function readBitString(
  bytes: Uint8Array,
  position: number,
  count: number,
  leastSignificantBitFirst: boolean,
): Uint8Array {
  if (position % 8 === 0 && count % 8 === 0) {
    return new Uint8Array(bytes.buffer, bytes.byteOffset + position / 8, count / 8);
  }
  const result = new Uint8Array(Math.ceil(count / 8));
  copyBits(bytes, position, count, leastSignificantBitFirst, result);
  return result;
}

export function copyBits(
  bytes: Uint8Array,
  position: number,
  count: number,
  leastSignificantBitFirst: boolean,
  result: Uint8Array,
): void {
  const skipped = position & 7;
  const last = Math.ceil(count / 8) - 1;
  for (let index = 0, at = (position - skipped) / 8; index < last; index++, at++) {
    result[index] = leastSignificantBitFirst
      ? (bytes[at]! | (bytes[at + 1]! << 8)) >> skipped
      : ((bytes[at]! << 8) | bytes[at + 1]!) >> (8 - skipped);
  }
  if (last < 0) return;
  const rest = count - last * 8;
  result[last] = leastSignificantBitFirst
    ? readBitsLsbf(bytes, position + last * 8, rest)
    : readBitsMsbf(bytes, position + last * 8, rest) << (8 - rest);
}

export function floatOfBits(bits: bigint, lengthInBits: number): number {
  wideScratch.setBigUint64(0, bits);
  return lengthInBits === 32 ? wideScratch.getFloat32(4) : wideScratch.getFloat64(0);
}

export function bitsOfFloat(value: number, lengthInBits: number): bigint {
  if (lengthInBits === 32) wideScratch.setFloat32(0, value);
  else wideScratch.setFloat64(0, value);
  return wideScratch.getBigUint64(0) >> BigInt(64 - lengthInBits);
}
