import { countReread, layerAllowance } from "../core/budgets.js";
import { Fault } from "../core/errors.js";
import { defaultLimits } from "../core/options.js";
import {
  sourceOf,
  useSource,
  viewBytes,
  type ParseState,
  type Source,
} from "../core/parse-state.js";
import { touchEndFrom } from "../core/progress.js";
import type { Primitive, Value } from "../core/simple-types.js";
import type { DecodedLayer, Layer, LayerVariables, ShortInput } from "../layers/layer.js";
import { fromLexical, toLexical } from "../values/lexical.js";

/** All of a layer's failures are at its start, where one that got less far gives way to another. */
function layerSourceOf(bytes: Uint8Array, layerPosition: number): Source {
  let furthest = 0;
  return sourceOf(bytes, layerPosition, ({ furthestPosition }, position) => {
    if (layerPosition === furthestPosition && position < furthest) return layerPosition - 1;
    furthest = position;
    return layerPosition;
  });
}

/** A layer whose content is being parsed, and what to go back to after it. */
export interface OpenLayer {
  readonly decoded: DecodedLayer;
  readonly source: Source;
  readonly box: number;
  readonly origin: number;
  readonly position: number;
}

/** Decodes the layer that starts at `position`. It changes nothing, so it can be tried again. */
export function decodeLayer(
  state: ParseState,
  position: number,
  layer: Layer,
  parameters: LayerVariables,
): DecodedLayer | Fault {
  const input = viewBytes(state, position / 8, Math.floor((state.limit - position) / 8));
  const allowance = layerAllowance(state);
  const { maxLayerBytes = defaultLimits.maxLayerBytes } = state.limits;
  const isRationed = allowance < maxLayerBytes;
  try {
    const limits = { maxLayerBytes: Math.min(allowance, maxLayerBytes) };
    const decoded = layer.decode(input, parameters, limits);
    if (decoded.reachedEnd) touchEndFrom(state, position);
    return decoded;
  } catch (thrown) {
    if (isRationed && thrown instanceof Fault && thrown.kind === "limit") {
      return new Fault("the layers expand the data more than maxLayerRatio allows", "limit");
    }
    if ((thrown as Partial<ShortInput> | undefined)?.reachedEnd) touchEndFrom(state, position);
    return thrown instanceof Fault ? thrown : new Fault(`layer ${layer.name}: ${String(thrown)}`);
  }
}

/** The layer's content is then parsed from position 0. */
export function openLayer(state: ParseState, position: number, decoded: DecodedLayer): OpenLayer {
  const { source, origin } = state;
  // A layer that is not closed was decoded in vain, so until then it counts as read again.
  countReread(state, position, position + 8);
  state.rereadBytes += decoded.bytes.length;
  useSource(state, layerSourceOf(decoded.bytes, source.layerPosition ?? position));
  state.origin = 0;
  return { decoded, source, origin, box: state.confine(decoded.bytes.length * 8), position };
}

/** The common results, which need no conversion. */
function fitsAsNumber(type: Primitive, value: number): boolean {
  const bound =
    type === "unsignedShort"
      ? 0xffff
      : type === "unsignedInt"
        ? 0xffffffff
        : type === "int"
          ? 0x7fffffff
          : -1;
  return value >= 0 && value <= bound;
}

/** The value that a layer gives one of its variables. */
export function layerResult(
  results: LayerVariables | undefined,
  name: string,
  type: Primitive,
): Value {
  const value = results?.[name];
  if (typeof value === "number" && Number.isInteger(value) && fitsAsNumber(type, value))
    return value;
  if (value !== undefined) return fromLexical(type, toLexical(type, value));
  throw new Fault(`the layer gave no value for its variable ${name}`, "schema");
}

/** Whether the layer takes all its input, whatever its content read of it. */
export function dropsRest({ decoded }: OpenLayer, contentEnd: number): boolean {
  return decoded.consumed(Math.ceil(contentEnd / 8)) === decoded.consumed(decoded.bytes.length);
}

/** Returns the position after the layer, given the position where its content ended. */
export function closeLayer(state: ParseState, layer: OpenLayer, contentEnd: number): number {
  const { length } = layer.decoded.bytes;
  state.rereadBytes = Math.max(state.rereadBytes - length, 0);
  state.layerBytes += dropsRest(layer, contentEnd) ? length : Math.ceil(contentEnd / 8);
  useSource(state, layer.source);
  state.origin = layer.origin;
  state.confine(layer.box);
  return layer.position + layer.decoded.consumed(Math.ceil(contentEnd / 8)) * 8;
}
