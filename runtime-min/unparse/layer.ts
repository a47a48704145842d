import { Fault } from "../core/errors.js";
import { writeBytes } from "../core/fill.js";
import type { UnparseState } from "../core/unparse-state.js";
import type { Layer, LayerVariables } from "../layers/layer.js";

/** The content of a layer is written in place, from `start` to `end`, and then replaced. */
export function encodeLayer(
  state: UnparseState,
  layer: Layer,
  parameters: LayerVariables,
  start: number,
  end: number,
): { readonly end: number; readonly results: LayerVariables | undefined } {
  if (end % 8 !== 0) throw new Fault(`the content of layer ${layer.name} is not whole bytes`);
  const { bytes, results } = layer.encode(state.bytes.slice(start / 8, end / 8), parameters);
  return { end: writeBytes(state, start, bytes, bytes.length * 8, 0), results };
}
