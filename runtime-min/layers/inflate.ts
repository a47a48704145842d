import { Fault } from "../core/errors.js";
import {
  canonicalHuffmanCodes,
  countHuffmanLengths,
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
import type { LayerOutput } from "./layer-output.js";
import { ShortInput } from "./layer.js";

/** Codes up to this long are found by one look-up. */
const QUICK_BITS = 9;

interface Decoder {
  /** By the next `QUICK_BITS` bits: the symbol times 16 plus the length of its code, or 0. */
  readonly quick: Uint16Array;
  readonly counts: Uint16Array;
  /** In the order of their codes. */
  readonly symbols: Uint16Array;
}

type BlockDecoders = readonly [literals: Decoder, distances: Decoder];

function corrupt(reason: string): Fault {
  return new Fault(`the compressed data is corrupt: ${reason}`);
}

function decoderFor(lengths: Uint8Array): Decoder {
  const counts = countHuffmanLengths(lengths);
  const offsets = new Uint16Array(counts.length);
  for (let length = 1, free = 1; length < counts.length; length++) {
    free = 2 * free - counts[length]!;
    if (free < 0) throw corrupt("a Huffman table has too many codes");
    offsets[length] = offsets[length - 1]! + counts[length - 1]!;
  }
  const quick = new Uint16Array(1 << QUICK_BITS);
  const symbols = new Uint16Array(lengths.length);
  canonicalHuffmanCodes(lengths).forEach((code, symbol) => {
    const length = lengths[symbol]!;
    if (length === 0) return;
    symbols[offsets[length]!++] = symbol;
    if (length > QUICK_BITS) return;
    for (; code < quick.length; code += 1 << length) quick[code] = (symbol << 4) | length;
  });
  return { quick, counts, symbols };
}

class CompressedBits {
  readonly #input: Uint8Array;
  #at: number;
  #buffer = 0;
  #bufferedBits = 0;

  constructor(input: Uint8Array, start: number) {
    this.#input = input;
    this.#at = start;
  }

  /** Up to 16 bits. */
  read(count: number): number {
    this.#fill();
    const value = this.#buffer & ((1 << count) - 1);
    this.#drop(count);
    return value;
  }

  readSymbol({ quick, counts, symbols }: Decoder): number {
    this.#fill();
    const entry = quick[this.#buffer & ((1 << QUICK_BITS) - 1)]!;
    if (entry !== 0) {
      this.#drop(entry & 15);
      return entry >> 4;
    }
    // `rank` is the place of the bits so far among the codes that are at least as long.
    for (let length = 1, rank = 0, shorter = 0; length <= DEFLATE_MAX_CODE_BITS; length++) {
      rank = 2 * rank + (this.#buffer & 1);
      this.#drop(1);
      if (rank < counts[length]!) return symbols[shorter + rank]!;
      rank -= counts[length]!;
      shorter += counts[length]!;
    }
    throw corrupt("a code is not in its Huffman table");
  }

  readInRange({ bases, extraBits }: DeflateRanges, index: number): number {
    if (index >= bases.length) throw corrupt("a reserved symbol is used");
    return bases[index]! + this.read(extraBits[index]!);
  }

  /** Skips the rest of a partly read byte, and returns the offset of the next. */
  align(): number {
    this.#at -= this.#bufferedBits >> 3;
    this.#buffer = this.#bufferedBits = 0;
    return this.#at;
  }

  readBytes(count: number): Uint8Array {
    const start = this.align();
    this.#at += count;
    if (this.#at > this.#input.length) throw new ShortInput("the compressed data is cut short");
    return this.#input.subarray(start, this.#at);
  }

  #fill(): void {
    while (this.#bufferedBits < 16 && this.#at < this.#input.length) {
      this.#buffer |= this.#input[this.#at++]! << this.#bufferedBits;
      this.#bufferedBits += 8;
    }
  }

  #drop(count: number): void {
    if (count > this.#bufferedBits) throw new ShortInput("the compressed data is cut short");
    this.#buffer >>= count;
    this.#bufferedBits -= count;
  }
}

let fixedDecoders: BlockDecoders | undefined;

/** RFC 1951, section 3.2.7. */
function readDynamicDecoders(bits: CompressedBits): BlockDecoders {
  const literalCount = bits.read(5) + 257;
  const lengths = new Uint8Array(literalCount + bits.read(5) + 1);
  const headerLengths = new Uint8Array(deflateCodeLengthOrder.length);
  for (const symbol of deflateCodeLengthOrder.slice(0, bits.read(4) + 4)) {
    headerLengths[symbol] = bits.read(3);
  }
  const header = decoderFor(headerLengths);
  for (let at = 0; at < lengths.length;) {
    const symbol = bits.readSymbol(header);
    const count = symbol < 16 ? 1 : bits.readInRange(deflateRepeatRanges, symbol - 16);
    const length = symbol < 16 ? symbol : symbol === 16 ? lengths[at - 1] : 0;
    if (length === undefined || at + count > lengths.length) {
      throw corrupt("a run of code lengths is out of place");
    }
    lengths.fill(length, at, (at += count));
  }
  return [
    decoderFor(lengths.subarray(0, literalCount)),
    decoderFor(lengths.subarray(literalCount)),
  ];
}

function readCodedBlock(
  bits: CompressedBits,
  [literals, distances]: BlockDecoders,
  output: LayerOutput,
  firstOutput: number,
): void {
  for (let symbol; (symbol = bits.readSymbol(literals)) !== DEFLATE_END_OF_BLOCK;) {
    if (symbol < DEFLATE_END_OF_BLOCK) {
      output.push(symbol);
      continue;
    }
    const length = bits.readInRange(deflateLengthRanges, symbol - 257);
    const distance = bits.readInRange(deflateDistanceRanges, bits.readSymbol(distances));
    if (distance > output.length - firstOutput) throw corrupt("a match lies before the start");
    output.reserve(length);
    const { bytes } = output;
    const end = output.length + length;
    for (let at = output.length; at < end; at++) bytes[at] = bytes[at - distance]!;
    output.length = end;
  }
}

function readStoredBlock(bits: CompressedBits, output: LayerOutput): void {
  bits.align();
  const length = bits.read(16);
  if (bits.read(16) !== (length ^ 0xffff)) throw corrupt("a stored block has two lengths");
  output.append(bits.readBytes(length));
}

/** Decompresses the RFC 1951 data at `start`, and returns the offset after it. */
export function inflateInto(output: LayerOutput, input: Uint8Array, start: number): number {
  const bits = new CompressedBits(input, start);
  const firstOutput = output.length;
  for (let last = false; !last;) {
    last = bits.read(1) === 1;
    switch (bits.read(2)) {
      case 0:
        readStoredBlock(bits, output);
        break;
      case 1:
        fixedDecoders ??= [
          decoderFor(deflateFixedLiteralLengths),
          decoderFor(deflateFixedDistanceLengths),
        ];
        readCodedBlock(bits, fixedDecoders, output, firstOutput);
        break;
      case 2:
        readCodedBlock(bits, readDynamicDecoders(bits), output, firstOutput);
        break;
      default:
        throw corrupt("a block is of the reserved type");
    }
  }
  return bits.align();
}
