import { lowPartOf, wideScratch } from "./bits.js";

/* The mirror of bits.ts. The caller has made room. Bits outside the field are left as they were. */

/** Up to 53 bits of a non-negative value, big-endian, most significant bit first. */
export function writeBitsMsbf(
  bytes: Uint8Array,
  position: number,
  count: number,
  value: number,
): void {
  for (let end = position + count; end > position;) {
    const unused = -end & 7;
    const step = Math.min(8 - unused, end - position);
    const mask = ((1 << step) - 1) << unused;
    const at = (end + unused) / 8 - 1;
    bytes[at] = (bytes[at]! & ~mask) | ((value << unused) & mask);
    value = Math.floor(value / (1 << step));
    end -= step;
  }
}

export function writeBitsLsbf(
  bytes: Uint8Array,
  position: number,
  count: number,
  value: number,
): void {
  for (const end = position + count; position < end;) {
    const skipped = position & 7;
    const step = Math.min(8 - skipped, end - position);
    const mask = ((1 << step) - 1) << skipped;
    const at = (position - skipped) / 8;
    bytes[at] = (bytes[at]! & ~mask) | ((value << skipped) & mask);
    value = Math.floor(value / (1 << step));
    position += step;
  }
}

export function writeOrderedBits(
  bytes: Uint8Array,
  position: number,
  count: number,
  value: number,
  littleEndian: boolean,
): void {
  if (!littleEndian) return writeBitsMsbf(bytes, position, count, value);
  for (let done = 0; done < count; done += 8, value = Math.floor(value / 256)) {
    writeBitsMsbf(bytes, position + done, Math.min(8, count - done), value & 0xff);
  }
}

/** A negative value is written as two's complement. */
export function writeBigBits(
  bytes: Uint8Array,
  position: number,
  count: number,
  value: bigint,
  littleEndian: boolean,
  leastSignificantBitFirst: boolean,
): void {
  const lowCount = lowPartOf(count);
  const highCount = count - lowCount;
  const lowAt = littleEndian ? position : position + highCount;
  const highAt = littleEndian ? position + lowCount : position;
  if (count > 64) {
    const [high, low] = [value >> BigInt(lowCount), BigInt.asUintN(lowCount, value)];
    writeBigBits(bytes, highAt, highCount, high, littleEndian, leastSignificantBitFirst);
    return writeBigBits(bytes, lowAt, lowCount, low, littleEndian, leastSignificantBitFirst);
  }
  const write = leastSignificantBitFirst ? writeBitsLsbf : writeOrderedBits;
  wideScratch.setBigUint64(0, value);
  write(bytes, highAt, highCount, wideScratch.getUint32(0), littleEndian);
  write(bytes, lowAt, lowCount, wideScratch.getUint32(4), littleEndian);
}

/** The first `count` bits of `source`. */
export function writeBitString(
  bytes: Uint8Array,
  position: number,
  count: number,
  source: Uint8Array,
  leastSignificantBitFirst: boolean,
): void {
  if (position % 8 === 0 && count === source.length * 8) {
    const at = position / 8;
    if (count > 256) return bytes.set(source, at);
    for (let index = 0; index < source.length; index++) bytes[at + index] = source[index]!;
    return;
  }
  for (let done = 0; done < count; done += 8) {
    const step = Math.min(8, count - done);
    const byte = source[done / 8]!;
    if (leastSignificantBitFirst) writeBitsLsbf(bytes, position + done, step, byte);
    else writeBitsMsbf(bytes, position + done, step, byte >> (8 - step));
  }
}
