import { Fault } from "../core/errors.js";
import { crc32Of, forwardCrc16, reflectedCrc, type ChecksumOf } from "./crc.js";
import type { Layer } from "./layer.js";

/** Its bytes are the content's own. The parameter `trailerBytes` keeps the last of the input back. */
function checksumLayer(name: string, lengthInBytes: number, of: ChecksumOf): Layer {
  return {
    kind: "layer",
    namespace: "urn:dfdlc:extensions",
    name,
    parameters: [],
    results: [],
    preservesLength: true,
    checksum: { lengthInBytes, of },
    decode: (input, { trailerBytes = 0 }) => ({
      bytes: input.subarray(0, Math.max(input.length - Number(trailerBytes), 0)),
      consumed: (usedBytes) => usedBytes,
      reachedEnd: true,
    }),
    encode: (bytes) => ({ bytes }),
  };
}

export function checksumFault({ name, checksum }: Layer, stored: number, computed: number): Fault {
  const hex = (value: number) =>
    `0x${value.toString(16).padStart(checksum!.lengthInBytes * 2, "0")}`;
  return new Fault(`the ${name} of the data is ${hex(computed)}, but ${hex(stored)} is stored`);
}

export const crc32Layer = /* @__PURE__ */ checksumLayer("crc32", 4, crc32Of);
export const crc32cLayer = /* @__PURE__ */ checksumLayer(
  "crc32c",
  4,
  /* @__PURE__ */ reflectedCrc(0x82f63b78, -1, -1),
);
export const crc16ArcLayer = /* @__PURE__ */ checksumLayer(
  "crc16Arc",
  2,
  /* @__PURE__ */ reflectedCrc(0xa001, 0, 0),
);
export const crc16ModbusLayer = /* @__PURE__ */ checksumLayer(
  "crc16Modbus",
  2,
  /* @__PURE__ */ reflectedCrc(0xa001, 0xffff, 0),
);
export const crc16UsbLayer = /* @__PURE__ */ checksumLayer(
  "crc16Usb",
  2,
  /* @__PURE__ */ reflectedCrc(0xa001, 0xffff, 0xffff),
);
export const crc16KermitLayer = /* @__PURE__ */ checksumLayer(
  "crc16Kermit",
  2,
  /* @__PURE__ */ reflectedCrc(0x8408, 0, 0),
);
export const crc16X25Layer = /* @__PURE__ */ checksumLayer(
  "crc16X25",
  2,
  /* @__PURE__ */ reflectedCrc(0x8408, 0xffff, 0xffff),
);
export const crc16DnpLayer = /* @__PURE__ */ checksumLayer(
  "crc16Dnp",
  2,
  /* @__PURE__ */ reflectedCrc(0xa6bc, 0, 0xffff),
);
export const crc16XmodemLayer = /* @__PURE__ */ checksumLayer(
  "crc16Xmodem",
  2,
  /* @__PURE__ */ forwardCrc16(0x1021, 0),
);
export const crc16CcittFalseLayer = /* @__PURE__ */ checksumLayer(
  "crc16CcittFalse",
  2,
  /* @__PURE__ */ forwardCrc16(0x1021, 0xffff),
);
