import {
  canonicalHuffmanCodes,
  DEFLATE_END_OF_BLOCK,
  DEFLATE_MAX_CODE_BITS,
  deflateCodeLengthOrder,
  deflateDistanceRanges,
  deflateFixedDistanceLengths,
  deflateFixedLiteralLengths,
  deflateLengthRanges,
  deflateRepeatRanges,
  type DeflateRanges,
} from "./deflate-format.js";
import { huffmanCodeLengths } from "./huffman-lengths.js";
import type { LayerOutput } from "./layer-output.js";

/** Where zlib ends a block. */
const TOKENS_PER_BLOCK = 16383;
const MAX_STORED_BYTES = 0xffff;

type Field = readonly [value: number, widthInBits: number];

function rangeOf({ bases }: DeflateRanges, value: number): number {
  let index = 0;
  for (let step = 16; step > 0; step >>= 1) {
    if (index + step < bases.length && bases[index + step]! <= value) index += step;
  }
  return index;
}

function codedBits(frequencies: Uint32Array, lengths: Uint8Array): number {
  return frequencies.reduce((sum, frequency, symbol) => sum + frequency * lengths[symbol]!, 0);
}

function withoutTrailingZeros(lengths: Uint8Array, minCount: number): Uint8Array {
  let count = lengths.length;
  while (count > minCount && lengths[count - 1] === 0) count--;
  return lengths.subarray(0, count);
}

/** Code lengths as the symbols of RFC 1951, section 3.2.7, each with its count. */
function runsOf(lengths: Uint8Array): [symbol: number, count: number][] {
  const runs: [number, number][] = [];
  for (let at = 0; at < lengths.length;) {
    const length = lengths[at]!;
    const longest = length === 0 ? 138 : length === lengths[at - 1] ? 6 : 1;
    let count = 1;
    while (count < longest && lengths[at + count] === length) count++;
    if (count < 3) count = 1;
    runs.push([count === 1 ? length : length > 0 ? 16 : count <= 10 ? 17 : 18, count]);
    at += count;
  }
  return runs;
}

function dynamicHeader(literalLengths: Uint8Array, distanceLengths: Uint8Array): Field[] {
  const literals = withoutTrailingZeros(literalLengths, 257);
  const distances = withoutTrailingZeros(distanceLengths, 1);
  const runs = [...runsOf(literals), ...runsOf(distances)];
  const frequencies = new Uint32Array(deflateCodeLengthOrder.length);
  for (const [symbol] of runs) frequencies[symbol]!++;
  const lengths = huffmanCodeLengths(frequencies, 7);
  const codes = canonicalHuffmanCodes(lengths);
  const listed = withoutTrailingZeros(
    Uint8Array.from(deflateCodeLengthOrder, (symbol) => lengths[symbol]!),
    4,
  );
  const fields: Field[] = [
    [literals.length - 257, 5],
    [distances.length - 1, 5],
    [listed.length - 4, 4],
  ];
  for (const length of listed) fields.push([length, 3]);
  const { bases, extraBits } = deflateRepeatRanges;
  for (const [symbol, count] of runs) {
    fields.push([codes[symbol]!, lengths[symbol]!]);
    if (symbol >= 16) fields.push([count - bases[symbol - 16]!, extraBits[symbol - 16]!]);
  }
  return fields;
}

/** Takes the content as literals and matches, and writes each block in its shortest form. */
export class DeflateBlockWriter {
  readonly #output: LayerOutput;
  readonly #content: Uint8Array;
  /** A literal is its byte; a match is its distance times 512 plus its length. */
  readonly #tokens: number[] = [];
  readonly #literalFrequencies = new Uint32Array(286);
  readonly #distanceFrequencies = new Uint32Array(30);
  #extraBits = 0;
  #blockStart = 0;
  #blockEnd = 0;
  #buffer = 0;
  #bufferedBits = 0;

  constructor(output: LayerOutput, content: Uint8Array) {
    this.#output = output;
    this.#content = content;
  }

  /** Adds the next byte of the content as it is. */
  literal(): void {
    const byte = this.#content[this.#blockEnd++]!;
    this.#literalFrequencies[byte]!++;
    this.#add(byte);
  }

  match(length: number, distance: number): void {
    const lengthRange = rangeOf(deflateLengthRanges, length);
    const distanceRange = rangeOf(deflateDistanceRanges, distance);
    this.#literalFrequencies[257 + lengthRange]!++;
    this.#distanceFrequencies[distanceRange]!++;
    this.#extraBits +=
      deflateLengthRanges.extraBits[lengthRange]! + deflateDistanceRanges.extraBits[distanceRange]!;
    this.#blockEnd += length;
    this.#add((distance << 9) | length);
  }

  finish(): void {
    this.#writeBlock(true);
    this.#align();
  }

  /** Writes bytes without compression. */
  store(bytes: Uint8Array, last: boolean): void {
    let start = 0;
    do {
      const part = bytes.subarray(start, (start += MAX_STORED_BYTES));
      this.#write(last && start >= bytes.length ? 1 : 0, 3);
      this.#align();
      this.#write(part.length, 16);
      this.#write(part.length ^ 0xffff, 16);
      this.#output.append(part);
    } while (start < bytes.length);
  }

  #add(token: number): void {
    if (this.#tokens.push(token) === TOKENS_PER_BLOCK) this.#writeBlock(false);
  }

  #writeBlock(last: boolean): void {
    const literalFrequencies = this.#literalFrequencies;
    const distanceFrequencies = this.#distanceFrequencies;
    literalFrequencies[DEFLATE_END_OF_BLOCK] = 1;
    const bytesWith = (
      literalLengths: Uint8Array,
      distanceLengths: Uint8Array,
      header: Field[],
    ) => {
      const headerBits = header.reduce((sum, [, widthInBits]) => sum + widthInBits, 3);
      const symbolBits =
        codedBits(literalFrequencies, literalLengths) +
        codedBits(distanceFrequencies, distanceLengths);
      return Math.ceil((headerBits + symbolBits + this.#extraBits) / 8);
    };
    const literalLengths = huffmanCodeLengths(literalFrequencies, DEFLATE_MAX_CODE_BITS);
    const distanceLengths = huffmanCodeLengths(distanceFrequencies, DEFLATE_MAX_CODE_BITS);
    const header = dynamicHeader(literalLengths, distanceLengths);
    const dynamicBytes = bytesWith(literalLengths, distanceLengths, header);
    const fixedBytes = bytesWith(deflateFixedLiteralLengths, deflateFixedDistanceLengths, []);
    const plain = this.#content.subarray(this.#blockStart, this.#blockEnd);

    if (plain.length + 4 <= Math.min(fixedBytes, dynamicBytes)) {
      this.store(plain, last);
    } else if (fixedBytes <= dynamicBytes) {
      this.#write(last ? 3 : 2, 3);
      this.#writeTokens(deflateFixedLiteralLengths, deflateFixedDistanceLengths);
    } else {
      this.#write(last ? 5 : 4, 3);
      for (const [value, widthInBits] of header) this.#write(value, widthInBits);
      this.#writeTokens(literalLengths, distanceLengths);
    }

    literalFrequencies.fill(0);
    distanceFrequencies.fill(0);
    this.#tokens.length = this.#extraBits = 0;
    this.#blockStart = this.#blockEnd;
  }

  #writeTokens(literalLengths: Uint8Array, distanceLengths: Uint8Array): void {
    const literalCodes = canonicalHuffmanCodes(literalLengths);
    const distanceCodes = canonicalHuffmanCodes(distanceLengths);
    const writeInRange = (
      ranges: DeflateRanges,
      value: number,
      codes: Uint16Array,
      lengths: Uint8Array,
      firstSymbol: number,
    ) => {
      const index = rangeOf(ranges, value);
      this.#write(codes[firstSymbol + index]!, lengths[firstSymbol + index]!);
      this.#write(value - ranges.bases[index]!, ranges.extraBits[index]!);
    };
    this.#tokens.push(DEFLATE_END_OF_BLOCK);
    for (const token of this.#tokens) {
      if (token < 512) {
        this.#write(literalCodes[token]!, literalLengths[token]!);
      } else {
        writeInRange(deflateLengthRanges, token & 511, literalCodes, literalLengths, 257);
        writeInRange(deflateDistanceRanges, token >> 9, distanceCodes, distanceLengths, 0);
      }
    }
  }

  #write(value: number, widthInBits: number): void {
    this.#buffer |= value << this.#bufferedBits;
    for (this.#bufferedBits += widthInBits; this.#bufferedBits >= 8; this.#bufferedBits -= 8) {
      this.#output.push(this.#buffer);
      this.#buffer >>= 8;
    }
  }

  #align(): void {
    this.#write(0, -this.#bufferedBits & 7);
  }
}
