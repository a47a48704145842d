import { Fault, quote } from "../core/errors.js";
import { checkLayerLimit, layerStringParameter } from "./layer-checks.js";
import { ShortInput, type Layer, type LayerVariables } from "./layer.js";

function requiresWholeWords(parameters: LayerVariables): boolean {
  const value = layerStringParameter(parameters, "requireLengthInWholeWords");
  if (value !== "yes" && value !== "no") {
    throw new Fault(
      `requireLengthInWholeWords must be "yes" or "no", not ${quote(value)}`,
      "schema",
    );
  }
  return value === "yes";
}

/** A last partial word is reversed too. */
function reverseWords(source: Uint8Array, wordBytes: number): Uint8Array {
  const target = new Uint8Array(source.length);
  for (let start = 0; start < source.length; start += wordBytes) {
    const last = Math.min(start + wordBytes, source.length) - 1;
    for (let at = start; at <= last; at++) target[at] = source[start + last - at]!;
  }
  return target;
}

function byteSwapLayer(name: string, wordBytes: number): Layer {
  function swap(source: Uint8Array, parameters: LayerVariables, Rejection: typeof Fault) {
    if (requiresWholeWords(parameters) && source.length % wordBytes !== 0) {
      throw new Rejection(
        `the ${name} layer has ${source.length} bytes, which is not a multiple of ${wordBytes}`,
      );
    }
    return reverseWords(source, wordBytes);
  }
  return {
    kind: "layer",
    namespace: "urn:org.apache.daffodil.layers.byteSwap",
    name,
    parameters: ["requireLengthInWholeWords"],
    results: [],
    preservesLength: true,
    decode(input, parameters, limits) {
      checkLayerLimit(input.length, limits);
      const bytes = swap(input, parameters, ShortInput);
      return { bytes, consumed: () => input.length, reachedEnd: true };
    },
    encode: (content, parameters) => ({ bytes: swap(content, parameters, Fault) }),
  };
}

export const twoByteSwapLayer = /* @__PURE__ */ byteSwapLayer("twobyteswap", 2);
export const fourByteSwapLayer = /* @__PURE__ */ byteSwapLayer("fourbyteswap", 4);
