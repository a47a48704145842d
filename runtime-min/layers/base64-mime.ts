import { Fault } from "../core/errors.js";
import { checkLayerLimit } from "./layer-checks.js";
import { ShortInput, type DecodedLayer, type Layer, type LayerLimits } from "./layer.js";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PAD = 0x3d;
/** The bytes that a full line of 76 characters stands for. */
const BYTES_PER_LINE = 57;

const digitValues = /* @__PURE__ */ Int8Array.from({ length: 256 }, (_, byte) =>
  ALPHABET.indexOf(String.fromCharCode(byte)),
);

/** The offset after the padding at `start`, which follows a last group of `digitCount` digits. */
function endOfPadding(input: Uint8Array, start: number, digitCount: number): number {
  if (digitCount < 2) throw new Fault(`base64 padding is misplaced at byte ${start} of the layer`);
  if (digitCount === 3) return start + 1;
  let at = start + 1;
  while (at < input.length && input[at] !== PAD && digitValues[input[at]!]! < 0) at++;
  if (input[at] === PAD) return at + 1;
  throw new (at < input.length ? Fault : ShortInput)('base64 padding lacks its second "="');
}

function decode(input: Uint8Array, limits: LayerLimits): DecodedLayer {
  const padding = input.indexOf(PAD);
  const end = padding < 0 ? input.length : padding;
  const bytes = new Uint8Array(Math.min(Math.floor((end * 3) / 4), limits.maxLayerBytes));
  let length = 0;
  let bits = 0;
  let digitCount = 0;
  for (let at = 0; at < end; at++) {
    const value = digitValues[input[at]!]!;
    if (value < 0) continue;
    bits = (bits << 6) | value;
    digitCount = (digitCount + 1) & 3;
    // Each digit of a group but the first completes a byte.
    if (digitCount !== 1) bytes[length++] = bits >> ((8 - 2 * digitCount) & 7);
  }
  checkLayerLimit(length, limits);
  if (padding < 0 && digitCount === 1) throw new ShortInput("base64 data ends within a byte");
  const consumed = padding < 0 ? end : endOfPadding(input, padding, digitCount);
  return { bytes: bytes.subarray(0, length), consumed: () => consumed, reachedEnd: padding < 0 };
}

function encode(content: Uint8Array): Uint8Array {
  const lineBreaks = Math.max(Math.ceil(content.length / BYTES_PER_LINE) - 1, 0);
  const bytes = new Uint8Array(4 * Math.ceil(content.length / 3) + 2 * lineBreaks);
  let length = 0;
  for (let at = 0; at < content.length; at += 3) {
    if (at > 0 && at % BYTES_PER_LINE === 0) {
      bytes[length++] = 0x0d;
      bytes[length++] = 0x0a;
    }
    const group = (content[at]! << 16) | ((content[at + 1] ?? 0) << 8) | (content[at + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6) {
      bytes[length++] = ALPHABET.charCodeAt((group >> shift) & 0x3f);
    }
  }
  return bytes.fill(PAD, length - ((3 - (content.length % 3)) % 3));
}

/** RFC 2045, section 6.8. The layer ends after its padding, or else with the data in scope. */
export const base64MimeLayer: Layer = {
  kind: "layer",
  namespace: "urn:org.apache.daffodil.layers.base64_MIME",
  name: "base64_MIME",
  parameters: [],
  results: [],
  decode: (input, _parameters, limits) => decode(input, limits),
  encode: (content) => ({ bytes: encode(content) }),
};
