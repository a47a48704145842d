import { Fault } from "../../runtime-min/core/errors.js";
import { ShortInput, type Layer, type LayerVariables } from "../../runtime-min/layers/index.js";

/** Here a string stands for bytes, one a character. */
export function decodeText(
  layer: Layer,
  text: string,
  parameters: LayerVariables = {},
  maxLayerBytes = 2 ** 24,
) {
  const input = Buffer.from(text, "latin1");
  const decoded = layer.decode(input, parameters, { maxLayerBytes });
  return {
    content: Buffer.from(decoded.bytes).toString("latin1"),
    rest: text.slice(decoded.consumed(decoded.bytes.length)),
    reachedEnd: decoded.reachedEnd ?? false,
  };
}

export function encodeText(layer: Layer, text: string, parameters: LayerVariables = {}): string {
  return Buffer.from(layer.encode(Buffer.from(text, "latin1"), parameters).bytes).toString(
    "latin1",
  );
}

/** The kind of `Fault` that an action throws, "short" for `ShortInput`, or else "accepted". */
export function outcomeOf(action: () => unknown): string {
  try {
    action();
    return "accepted";
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return error instanceof ShortInput ? "short" : error.kind;
  }
}
