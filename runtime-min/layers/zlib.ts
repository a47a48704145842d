import { Fault } from "../core/errors.js";
import { deflateInto } from "./deflate.js";
import { inflateInto } from "./inflate.js";
import { LayerOutput } from "./layer-output.js";
import { ShortInput, type Layer, type LayerVariables } from "./layer.js";

const ADLER_MODULUS = 65521;
/** Deflate, with a window of 32 KiB. */
const ZLIB_METHOD = 0x78;
const HAS_DICTIONARY = 0x20;

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length;) {
    // So many bytes leave the sums below 2 ** 31.
    const end = Math.min(at + 3800, bytes.length);
    for (; at < end; at++) high += low += bytes[at]!;
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}

function readZlibWord(input: Uint8Array, start: number, lengthInBytes: number): number {
  if (start + lengthInBytes > input.length) throw new ShortInput("the zlib data is cut short");
  return input.subarray(start, start + lengthInBytes).reduce((word, byte) => word * 256 + byte, 0);
}

function compressionLevelOf({ compressionLevel = 6 }: LayerVariables): number {
  return Number(compressionLevel);
}

/** RFC 1951. */
export const deflateLayer: Layer = {
  kind: "layer",
  namespace: "urn:dfdlc:extensions",
  name: "deflate",
  parameters: [],
  results: [],
  decode(input, _parameters, limits) {
    const output = new LayerOutput(limits);
    const end = inflateInto(output, input, 0);
    return { bytes: output.written(), consumed: () => end };
  },
  encode(content, parameters) {
    const output = new LayerOutput();
    deflateInto(output, content, compressionLevelOf(parameters));
    return { bytes: output.written() };
  },
};

/** RFC 1950. */
export const zlibLayer: Layer = {
  kind: "layer",
  namespace: "urn:dfdlc:extensions",
  name: "zlib",
  parameters: [],
  results: [],
  decode(input, _parameters, limits) {
    const header = readZlibWord(input, 0, 2);
    if ((header & 0x8f00) !== 0x800 || header % 31 !== 0)
      throw new Fault("the data does not start with a zlib header");
    if (header & HAS_DICTIONARY) throw new Fault("the zlib data needs a preset dictionary");
    const output = new LayerOutput(limits);
    const trailer = inflateInto(output, input, 2);
    const bytes = output.written();
    if (readZlibWord(input, trailer, 4) !== adler32(bytes))
      throw new Fault("the zlib data does not match its checksum");
    return { bytes, consumed: () => trailer + 4 };
  },
  encode(content, parameters) {
    const level = compressionLevelOf(parameters);
    const effort = (level < 2 ? 0 : level < 6 ? 1 : level === 6 ? 2 : 3) << 6;
    const output = new LayerOutput();
    output.append([ZLIB_METHOD, effort + 31 - ((ZLIB_METHOD * 256 + effort) % 31)]);
    deflateInto(output, content, level);
    const sum = adler32(content);
    output.append([sum >>> 24, sum >> 16, sum >> 8, sum]);
    return { bytes: output.written() };
  },
};
