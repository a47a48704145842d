import { LayerOutput } from "./layer-output.js";
import type { Layer, LayerLimits } from "./layer.js";

const CR = 0x0d;
const LF = 0x0a;
const SPACE = 0x20;
const TAB = 0x09;
const CRLF = [CR, LF];

/** Writes one line, without its ending, in folds. */
type Folder = (line: Uint8Array, output: LayerOutput) => void;

function isBlank(byte: number | undefined): boolean {
  return byte === SPACE || byte === TAB;
}

/** Removes `foldBytes` bytes wherever CRLF comes before a space or tab. */
function unfold(input: Uint8Array, foldBytes: number, limits: LayerLimits): Uint8Array {
  const output = new LayerOutput(limits);
  let start = 0;
  for (let at = input.indexOf(CR); at >= 0; at = input.indexOf(CR, at + 1)) {
    if (input[at + 1] !== LF || !isBlank(input[at + 2])) continue;
    output.append(input.subarray(start, at));
    start = at + foldBytes;
  }
  output.append(input.subarray(start));
  return output.written();
}

/** Folds each line. A CR or LF on its own ends a line too, and becomes CRLF. */
function fold(content: Uint8Array, foldLine: Folder): Uint8Array {
  const output = new LayerOutput();
  let start = 0;
  for (let at = 0; at < content.length; at++) {
    if (content[at] !== CR && content[at] !== LF) continue;
    foldLine(content.subarray(start, at), output);
    output.append(CRLF);
    if (content[at] === CR && content[at + 1] === LF) at++;
    start = at + 1;
  }
  foldLine(content.subarray(start), output);
  return output.written();
}

const IMF_LINE_BYTES = 78;

/** RFC 2822, section 2.2.3: a fold can only go before white space that is there already. */
function foldImfLine(line: Uint8Array, output: LayerOutput): void {
  let start = 0;
  while (line.length - start > IMF_LINE_BYTES) {
    let blank = start + IMF_LINE_BYTES - 1;
    while (blank > start && !isBlank(line[blank])) blank--;
    const end = blank > start ? blank : start + IMF_LINE_BYTES;
    output.append(line.subarray(start, end));
    if (blank > start) output.append(CRLF);
    start = end;
  }
  output.append(line.subarray(start));
}

const ICALENDAR_LINE_BYTES = 75;

/** RFC 5545, section 3.1. As in Daffodil, the space that a fold adds is not counted. */
function foldICalendarLine(line: Uint8Array, output: LayerOutput): void {
  for (let start = 0; start < line.length; start += ICALENDAR_LINE_BYTES) {
    if (start > 0) output.append([CR, LF, SPACE]);
    output.append(line.subarray(start, start + ICALENDAR_LINE_BYTES));
  }
}

function lineFoldedLayer(name: string, foldBytes: number, foldLine: Folder): Layer {
  return {
    kind: "layer",
    namespace: "urn:org.apache.daffodil.layers.lineFolded",
    name,
    parameters: [],
    results: [],
    decode: (input, _parameters, limits) => ({
      bytes: unfold(input, foldBytes, limits),
      consumed: () => input.length,
      reachedEnd: true,
    }),
    encode: (content) => ({ bytes: fold(content, foldLine) }),
  };
}

export const lineFoldedImfLayer = /* @__PURE__ */ lineFoldedLayer("lineFolded_IMF", 2, foldImfLine);
export const lineFoldedICalendarLayer = /* @__PURE__ */ lineFoldedLayer(
  "lineFolded_iCalendar",
  3,
  foldICalendarLine,
);
