import { findBuiltInCharset } from "../charsets/by-name.js";
import { WIDTH_SHIFT, type Charset } from "../charsets/charset.js";
import { Fault, quote } from "../core/errors.js";
import { LongSpelling } from "../text/long-matches.js";
import { checkLayerLimit, layerStringParameter } from "./layer-checks.js";
import type { Layer, LayerVariables } from "./layer.js";

interface Mark {
  readonly bytes: Uint8Array;
  readonly charset: Charset;
}

function markOf(parameters: LayerVariables): Mark {
  const text = layerStringParameter(parameters, "boundaryMark");
  const encoding = layerStringParameter(parameters, "layerEncoding");
  const charset = findBuiltInCharset(encoding, "fixed");
  if (charset?.alignmentInBits !== 8) {
    throw new Fault(`layerEncoding ${quote(encoding)} is not a known encoding of whole bytes`);
  }
  if (text === "") throw new Fault("boundaryMark must not be empty");
  if (charset.findUnmappable(text) >= 0) {
    throw new Fault(`boundaryMark ${quote(text)} cannot be written in ${charset.name}`);
  }
  const bytes = new Uint8Array(charset.measure(text) / 8);
  charset.encode(text, bytes, 0);
  return { bytes, charset };
}

/** The offset of the first mark that starts where a character does, or -1. */
function findMark(input: Uint8Array, { bytes, charset }: Mark): number {
  const first = bytes[0]!;
  const spelling = new LongSpelling(bytes);
  const data = { bytes: input, limit: input.length * 8, touchEnd() {} };
  let characterPosition = 0;
  for (let at = input.indexOf(first); at >= 0; at = input.indexOf(first, at + 1)) {
    if (spelling.match(data, at * 8) < 0) continue;
    if (charset.widthInBits === 8) return at;
    while (characterPosition < at * 8) {
      const found = charset.read(input, characterPosition, input.length * 8);
      if (found < 0) return -1;
      characterPosition += found >> WIDTH_SHIFT;
    }
    if (characterPosition === at * 8) return at;
  }
  return -1;
}

/** Runs up to a string, or as in Daffodil to the end of the data if the string is missing. */
export const boundaryMarkLayer: Layer = {
  kind: "layer",
  namespace: "urn:org.apache.daffodil.layers.boundaryMark",
  name: "boundaryMark",
  parameters: ["boundaryMark", "layerEncoding"],
  results: [],
  decode(input, parameters, limits) {
    const mark = markOf(parameters);
    const at = findMark(input, mark);
    checkLayerLimit(at < 0 ? input.length : at, limits);
    return at < 0
      ? { bytes: input, consumed: () => input.length, reachedEnd: true }
      : { bytes: input.subarray(0, at), consumed: () => at + mark.bytes.length };
  },
  encode(content, parameters) {
    const mark = markOf(parameters).bytes;
    const bytes = new Uint8Array(content.length + mark.length);
    bytes.set(content);
    bytes.set(mark, content.length);
    return { bytes };
  },
};
