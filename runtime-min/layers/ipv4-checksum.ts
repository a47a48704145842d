import { checkLayerContent, takeLayerBytes } from "./layer-checks.js";
import type { Layer } from "./layer.js";

const HEADER_BYTES = 20;
const CHECKSUM_OFFSET = 10;

/** RFC 791, section 3.1: the checksum field itself counts as zero. */
function checksumOf(bytes: Uint8Array, start = 0): number {
  let sum = 0;
  for (let at = 0; at < HEADER_BYTES; at += 2) {
    if (at !== CHECKSUM_OFFSET) sum += (bytes[start + at]! << 8) | bytes[start + at + 1]!;
  }
  sum = (sum & 0xffff) + (sum >> 16);
  return ~(sum + (sum >> 16)) & 0xffff;
}

const consumed = () => HEADER_BYTES;

/** Computes the checksum of an IPv4 header without options, for the ethernetIP schema. */
export const ipv4ChecksumLayer: Layer = {
  kind: "layer",
  namespace: "urn:owlcyberdefense.com:schema:dfdl:IPv4Checksum:ipv4cs",
  name: "IPv4Checksum",
  parameters: [],
  results: ["IPv4Checksum"],
  preservesLength: true,
  inPlace: {
    lengthInBytes: HEADER_BYTES,
    resultsOf: (bytes, start) => ({ IPv4Checksum: checksumOf(bytes, start) }),
  },
  decode(input) {
    const bytes = takeLayerBytes("IPv4Checksum", input, HEADER_BYTES);
    return { bytes, results: { IPv4Checksum: checksumOf(bytes) }, consumed };
  },
  encode(content) {
    checkLayerContent("IPv4Checksum", content, HEADER_BYTES);
    const checksum = checksumOf(content);
    const bytes = new Uint8Array(content);
    bytes[CHECKSUM_OFFSET] = checksum >> 8;
    bytes[CHECKSUM_OFFSET + 1] = checksum;
    return { bytes, results: { IPv4Checksum: checksum } };
  },
};
