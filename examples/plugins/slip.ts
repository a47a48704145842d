import type { Layer } from "dfdlc";

const END = 0xc0;
const ESC = 0xdb;
const ESC_END = 0xdc;
const ESC_ESC = 0xdd;

/** SLIP framing (RFC 1055). `wireLength` is the length of a frame with its escapes and its end. */
export const slip: Layer = {
  kind: "layer",
  namespace: "urn:example:terminal",
  name: "slip",
  parameters: ["maxWireLength"],
  results: ["wireLength"],
  decode(input, { maxWireLength }) {
    const wireLength = input.subarray(0, Number(maxWireLength)).indexOf(END) + 1;
    if (wireLength === 0) {
      const reachedEnd = input.length < Number(maxWireLength);
      throw Object.assign(new Error("the frame has no end"), { reachedEnd });
    }
    const content: number[] = [];
    for (let at = 0; at < wireLength - 1; at++) {
      if (input[at] !== ESC) content.push(input[at]!);
      else if (input[++at] === ESC_END) content.push(END);
      else if (input[at] === ESC_ESC) content.push(ESC);
      else throw new Error(`byte ${at} of the frame cannot follow an escape`);
    }
    return { bytes: Uint8Array.from(content), results: { wireLength }, consumed: () => wireLength };
  },
  encode(content, { maxWireLength }) {
    const escaped = [...content].flatMap((byte) =>
      byte === END ? [ESC, ESC_END] : byte === ESC ? [ESC, ESC_ESC] : byte,
    );
    const bytes = Uint8Array.from([...escaped, END]);
    if (bytes.length > Number(maxWireLength)) throw new Error("the frame is too long");
    return { bytes, results: { wireLength: bytes.length } };
  },
};
