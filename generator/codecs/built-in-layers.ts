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
  "crc16ArcLayer",
  "crc16CcittFalseLayer",
  "crc16DnpLayer",
  "crc16KermitLayer",
  "crc16ModbusLayer",
  "crc16UsbLayer",
  "crc16X25Layer",
  "crc16XmodemLayer",
  "crc32Layer",
  "crc32cLayer",
  "deflateLayer",
  "fixedLengthLayer",
  "fourByteSwapLayer",
  "gzipLayer",
  "ipv4ChecksumLayer",
  "lineFoldedICalendarLayer",
  "lineFoldedImfLayer",
  "twoByteSwapLayer",
  "zlibLayer",
] as const;

/** The layers that dfdlx:layer can name without a plug-in. */
export const builtInLayers: readonly BuiltInLayer[] = symbols.map((symbol) => ({
  symbol,
  layer: layers[symbol],
}));
