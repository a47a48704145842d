import { Fault } from "../core/errors.js";
import { crc32Of } from "./crc.js";
import { deflateInto } from "./deflate.js";
import { inflateInto } from "./inflate.js";
import { layerIntegerParameter } from "./layer-checks.js";
import { LayerOutput } from "./layer-output.js";
import { ShortInput, type Layer } from "./layer.js";

/** The magic number and the method, deflate. */
const SIGNATURE = [0x1f, 0x8b, 8];
/** No flags, no time and an unknown operating system: what Daffodil writes. */
const PLAIN_HEADER_REST = [0, 0, 0, 0, 0, 0, 0xff];
const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;
const DEFAULT_LEVEL = 6;

function readLittleEndian(input: Uint8Array, start: number, lengthInBytes: number): number {
  if (start + lengthInBytes > input.length) throw new ShortInput("the gzip data is cut short");
  let value = 0;
  for (let at = start + lengthInBytes - 1; at >= start; at--) value = value * 256 + input[at]!;
  return value;
}

/** True also if the input ends before it can be told. */
function mayStartMember(input: Uint8Array, start: number): boolean {
  return SIGNATURE.every((byte, index) => (input[start + index] ?? byte) === byte);
}

function endOfHeader(input: Uint8Array, start: number): number {
  if (!mayStartMember(input, start)) throw new Fault("the data does not start with a gzip header");
  const flags = readLittleEndian(input, start + 3, 1);
  let at = start + 10;
  if (flags & HAS_EXTRA) at += 2 + readLittleEndian(input, at, 2);
  if (flags & HAS_NAME) while (readLittleEndian(input, at++, 1) !== 0);
  if (flags & HAS_COMMENT) while (readLittleEndian(input, at++, 1) !== 0);
  if (!(flags & HAS_HEADER_CRC)) return at;
  if (readLittleEndian(input, at, 2) !== (crc32Of(input, start, at) & 0xffff)) {
    throw new Fault("the gzip header does not match its CRC");
  }
  return at + 2;
}

/** Returns the offset after the member. */
function readMember(input: Uint8Array, start: number, output: LayerOutput): number {
  const first = output.length;
  const trailer = inflateInto(output, input, endOfHeader(input, start));
  if (readLittleEndian(input, trailer, 4) !== crc32Of(output.bytes, first, output.length)) {
    throw new Fault("the gzip data does not match its CRC");
  }
  if (readLittleEndian(input, trailer + 4, 4) !== (output.length - first) >>> 0) {
    throw new Fault("the gzip data does not have the length that its trailer gives");
  }
  return trailer + 8;
}

/** RFC 1952. Members that follow one another are one layer, which ends with the last of them. */
export const gzipLayer: Layer = {
  kind: "layer",
  namespace: "urn:org.apache.daffodil.layers.gzip",
  name: "gzip",
  parameters: ["compressionLevel"],
  results: [],
  mayBePadded: true,
  decode(input, _parameters, limits) {
    const output = new LayerOutput(limits);
    let end = 0;
    do end = readMember(input, end, output);
    while (end + SIGNATURE.length <= input.length && mayStartMember(input, end));
    return { bytes: output.written(), consumed: () => end, reachedEnd: mayStartMember(input, end) };
  },
  encode(content, parameters) {
    const level = layerIntegerParameter(parameters, "compressionLevel");
    if (level < -1 || level > 9) {
      throw new Fault(`compressionLevel must be from -1 to 9, not ${level}`, "schema");
    }
    const output = new LayerOutput();
    output.append([...SIGNATURE, ...PLAIN_HEADER_REST]);
    deflateInto(output, content, level < 0 ? DEFAULT_LEVEL : level);
    for (const word of [crc32Of(content, 0, content.length), content.length]) {
      output.append([word, word >> 8, word >> 16, word >> 24]);
    }
    return { bytes: output.written() };
  },
};
