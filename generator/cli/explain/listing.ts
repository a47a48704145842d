import { escapeControls } from "../../diagnostics/escape-controls.js";
import { binaryOfByte, formatBits, formatLength, hexOfByte } from "../../explain/bits-text.js";
import {
  type Entry,
  formatName,
  formatOmission,
  formatValue,
  remarksOn,
  walkSteps,
} from "../../explain/step-text.js";
import type { Explanation, Step, StepFailure } from "../../explain/steps.js";

const maxShownBytes = 8;
const maxBinaryBytes = 3;

type Row = readonly [offset: string, length: string, bytes: string, text: string];

/** An offset in what a layer decoded is marked. */
function formatOffset({ buffer, bitPosition }: Step | StepFailure): string {
  return (buffer.layer === undefined ? "" : ">") + formatBits(bitPosition);
}

/** In hex, but in binary where the field has only some bits of a byte, or is a few such bytes. */
function formatBytes(step: Step): string {
  const { bitPosition: start, lengthInBits = 0, isLeastSignificantBitFirst, buffer } = step;
  if (!step.isSimple || lengthInBits === 0) return "";
  const end = start + lengthInBits;
  const [first, last] = [Math.floor(start / 8), Math.ceil(end / 8) - 1];
  const isBinary = (start % 8 > 0 || end % 8 > 0) && last - first < maxBinaryBytes;
  const show = (at: number) =>
    isBinary || at * 8 < start || at * 8 + 8 > end
      ? binaryOfByte(buffer.bytes[at]!, at, { start, end, isLeastSignificantBitFirst })
      : hexOfByte(buffer.bytes[at]!);
  const count = Math.min(last - first + 1, maxShownBytes);
  const shown = Array.from({ length: count }, (_, at) => show(first + at));
  if (first + count <= last) shown.push("…", ...(end % 8 > 0 ? [show(last)] : []));
  return shown.join(" ");
}

function rowOf({ kind, finding, step, parent, depth }: Entry): Row {
  const indent = "  ".repeat(depth);
  if (kind === "omission") return ["", "", "", indent + formatOmission(step)];
  if (finding) return ["", "", "", `${indent}${finding.kind}: ${finding.error.reason}`];
  if (kind === "failure") {
    const { error, isCause } = step.failure!;
    const text = `${isCause ? "error" : "why"}: ${error.reason} (${error.schemaFile}:${error.schemaLine})`;
    return [formatOffset(step.failure!), "", "", indent + text];
  }
  const value = formatValue(step);
  const remarks = remarksOn(step, parent);
  const text =
    indent +
    (step.outcome === "failed" ? "✗ " : "") +
    formatName(step) +
    (value === undefined ? "" : ` = ${value}`) +
    (remarks.length > 0 ? `  [${remarks.join(", ")}]` : "");
  if (step.isCalculated) return ["", "", "", text];
  const length = step.lengthInBits === undefined ? "" : formatLength(step.lengthInBits);
  return [formatOffset(step), length, formatBytes(step), text];
}

export function formatListing({ root }: Explanation): string {
  const rows: Row[] = [
    ["offset", "length", "bytes", "element"],
    ...Array.from(walkSteps(root), rowOf),
  ];
  const widthOf = (column: 0 | 1 | 2) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0);
  const widths = [widthOf(0), widthOf(1), widthOf(2)] as const;
  const lines = rows.map(([offset, length, bytes, text]) => {
    const cells = [offset.padStart(widths[0]), length.padStart(widths[1]), bytes.padEnd(widths[2])];
    return `${[...cells, escapeControls(text).replaceAll("\n", "\\n")].join("  ")}\n`;
  });
  return lines.join("");
}
