import * as layers from "../../runtime-min/layers/index.js";
import type { RuntimeName } from "./plan.js";

export interface BuiltInLayer {
  /** The runtime's name for `layer`, by which generated code imports it. */
  readonly symbol: RuntimeName;
  readonly layer: layers.Layer;
}

const symbols = [
  "base64MimeLayer",
  "boundaryMarkLayer",
  "fixedLengthLayer",
  "fourByteSwapLayer",
  "gzipLayer",
  "ipv4ChecksumLayer",
  "lineFoldedICalendarLayer",
  "lineFoldedImfLayer",
  "twoByteSwapLayer",
] as const;

/** The layers that dfdlx:layer can name without a plug-in. */
export const builtInLayers: readonly BuiltInLayer[] = symbols.map((symbol) => ({
  symbol,
  layer: layers[symbol],
}));
