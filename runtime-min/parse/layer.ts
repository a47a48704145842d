import { Fault } from "../errors.js";
import { ShortInput, type DecodedLayer, type Layer, type LayerVariables } from "../layers/layer.js";
import { sourceOf, type ParseState, type Source } from "./state.js";

/** A layer whose content is being parsed, and what to go back to after it. */
export interface OpenLayer {
  readonly decoded: DecodedLayer;
  readonly source: Source;
  readonly box: number;
  readonly origin: number;
  readonly position: number;
}

export function useSource(state: ParseState, source: Source): void {
  state.source = source;
  state.bytes = source.bytes;
  state.view = source.view;
  state.blockKey = undefined;
}

/** Decodes the layer that starts at `position`. Its content is then parsed from position 0. */
export function openLayer(
  state: ParseState,
  position: number,
  layer: Layer,
  parameters: LayerVariables,
): OpenLayer {
  const { source, bytes, origin } = state;
  const length = Math.floor((state.limit - position) / 8);
  const input = new Uint8Array(bytes.buffer, bytes.byteOffset + position / 8, length);
  let decoded: DecodedLayer;
  try {
    decoded = layer.decode(input, parameters, state.limits);
  } catch (thrown) {
    if (thrown instanceof ShortInput) state.touchEnd();
    throw thrown instanceof Fault ? thrown : new Fault(`layer ${layer.name}: ${String(thrown)}`);
  }
  if (decoded.reachedEnd) state.touchEnd();
  useSource(state, sourceOf(decoded.bytes, source.layerPosition ?? position));
  state.origin = 0;
  return { decoded, source, origin, box: state.confine(decoded.bytes.length * 8), position };
}

/** Returns the position after the layer, given the position where its content ended. */
export function closeLayer(state: ParseState, layer: OpenLayer, contentEnd: number): number {
  useSource(state, layer.source);
  state.origin = layer.origin;
  state.confine(layer.box);
  return layer.position + layer.decoded.consumed(Math.ceil(contentEnd / 8)) * 8;
}
