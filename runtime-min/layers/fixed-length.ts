import { Fault } from "../core/errors.js";
import {
  checkLayerContent,
  checkLayerLimit,
  layerIntegerParameter,
  takeLayerBytes,
} from "./layer-checks.js";
import type { Layer, LayerVariables } from "./layer.js";

const MAX_LENGTH_IN_BYTES = 32767;

function lengthOf(parameters: LayerVariables): number {
  const lengthInBytes = layerIntegerParameter(parameters, "fixedLength");
  if (lengthInBytes < 0 || lengthInBytes > MAX_LENGTH_IN_BYTES) {
    throw new Fault(`fixedLength must be from 0 to ${MAX_LENGTH_IN_BYTES}, not ${lengthInBytes}`);
  }
  return lengthInBytes;
}

/** Limits the layers and elements inside it to a number of bytes. */
export const fixedLengthLayer: Layer = {
  kind: "layer",
  namespace: "urn:org.apache.daffodil.layers.fixedLength",
  name: "fixedLength",
  parameters: ["fixedLength"],
  results: [],
  preservesLength: true,
  decode(input, parameters, limits) {
    const lengthInBytes = lengthOf(parameters);
    checkLayerLimit(lengthInBytes, limits);
    return {
      bytes: takeLayerBytes("fixedLength", input, lengthInBytes),
      consumed: () => lengthInBytes,
    };
  },
  encode(content, parameters) {
    checkLayerContent("fixedLength", content, lengthOf(parameters));
    return { bytes: content };
  },
};
