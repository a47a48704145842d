/* As much of Thrift's compact protocol as it takes to change numbers in the footer of a Parquet file. */

/** What is neither an integer nor holds other values stays as it was encoded. */
export type ThriftValue = bigint | Uint8Array | ThriftList | ThriftStruct;

export interface ThriftList {
  readonly itemType: number;
  items: ThriftValue[];
}

/** The fields by their ids, in order. */
export type ThriftStruct = Map<number, { readonly type: number; value: ThriftValue }>;

const types = { true: 1, false: 2, byte: 3, i16: 4, i64: 6, double: 7, binary: 8, struct: 12 };
const listTypes = [9, 10];

const fromZigZag = (value: bigint) => (value >> 1n) ^ -(value & 1n);
const toZigZag = (value: bigint) => (value << 1n) ^ (value >> 63n);

class ThriftReader {
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  struct(): ThriftStruct {
    const fields: ThriftStruct = new Map();
    for (let id = 0, head; (head = this.#bytes[this.#at++]);) {
      const type = head & 15;
      id = head > 15 ? id + (head >> 4) : Number(fromZigZag(this.#unsigned()));
      // The type of a boolean field is its value.
      fields.set(id, { type, value: type <= types.false ? new Uint8Array(0) : this.#value(type) });
    }
    return fields;
  }

  #value(type: number): ThriftValue {
    const start = this.#at;
    if (type === types.struct) return this.struct();
    if (type >= types.i16 && type <= types.i64) return fromZigZag(this.#unsigned());
    if (listTypes.includes(type)) {
      const head = this.#bytes[this.#at++]!;
      const length = head >> 4 === 15 ? Number(this.#unsigned()) : head >> 4;
      return { itemType: head & 15, items: Array.from({ length }, () => this.#value(head & 15)) };
    }
    if (type > types.binary) throw new Error(`a Parquet footer has the Thrift type ${type}`);
    const length = type === types.binary ? Number(this.#unsigned()) : type === types.double ? 8 : 1;
    return this.#bytes.subarray(start, (this.#at += length));
  }

  #unsigned(): bigint {
    for (let value = 0n, shift = 0n; ; shift += 7n) {
      const byte = this.#bytes[this.#at++]!;
      value |= BigInt(byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  }
}

export function decodeStruct(bytes: Uint8Array): ThriftStruct {
  return new ThriftReader(bytes).struct();
}

function unsignedBytes(value: bigint): Uint8Array {
  const bytes: number[] = [];
  for (; value > 0x7fn; value >>= 7n) bytes.push(Number(value & 0x7fn) | 0x80);
  return Uint8Array.of(...bytes, Number(value));
}

function* piecesOf(value: ThriftValue): Generator<Uint8Array> {
  if (typeof value === "bigint") yield unsignedBytes(toZigZag(value));
  else if (value instanceof Uint8Array) yield value;
  else if (value instanceof Map) {
    let last = 0;
    for (const [id, field] of value) {
      const step = id > last && id - last < 16 ? id - last : 0;
      yield Uint8Array.of((step << 4) | field.type);
      if (step === 0) yield* piecesOf(BigInt(id));
      yield* piecesOf(field.value);
      last = id;
    }
    yield Uint8Array.of(0);
  } else {
    const { length } = value.items;
    yield Uint8Array.of((Math.min(length, 15) << 4) | value.itemType);
    if (length >= 15) yield unsignedBytes(BigInt(length));
    for (const item of value.items) yield* piecesOf(item);
  }
}

export function encodeValue(value: ThriftValue): Buffer {
  return Buffer.concat([...piecesOf(value)]);
}
