import { Fault } from "../core/errors.js";
import { ShortInput, type LayerLimits, type LayerVariables } from "./layer.js";

export function layerStringParameter(parameters: LayerVariables, name: string): string {
  const value = parameters[name];
  if (typeof value === "string") return value;
  throw new Fault(`the layer variable ${name} must be set to a string`, "schema");
}

export function layerIntegerParameter(parameters: LayerVariables, name: string): number {
  const value = parameters[name];
  if (typeof value === "bigint" || Number.isInteger(value)) return Number(value);
  throw new Fault(`the layer variable ${name} must be set to an integer`, "schema");
}

export function checkLayerLimit(lengthInBytes: number, { maxLayerBytes }: LayerLimits): void {
  if (lengthInBytes > maxLayerBytes) {
    throw new Fault(`a layer decodes to more than maxLayerBytes (${maxLayerBytes})`, "limit");
  }
}

/** The input of a layer whose length is known beforehand. */
export function takeLayerBytes(
  layer: string,
  input: Uint8Array,
  lengthInBytes: number,
): Uint8Array {
  if (input.length < lengthInBytes) {
    throw new ShortInput(
      `the ${layer} layer needs ${lengthInBytes} bytes, but ${input.length} remain`,
    );
  }
  return input.subarray(0, lengthInBytes);
}

/** Checks what was unparsed into a layer whose length is known beforehand. */
export function checkLayerContent(layer: string, content: Uint8Array, lengthInBytes: number): void {
  if (content.length !== lengthInBytes) {
    throw new Fault(
      `the ${layer} layer holds ${lengthInBytes} bytes, but its content has ${content.length}`,
    );
  }
}
