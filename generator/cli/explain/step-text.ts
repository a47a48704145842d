import { quote } from "../../../runtime-min/core/errors.js";
import type { Step } from "../../explain/steps.js";

/* The words for a step, which the listing and the page share. */

const maxShownBytes = 8;

/** Bytes, and after a plus sign any further bits. */
export function formatBits(bits: number): string {
  return bits % 8 === 0 ? `${bits / 8}` : `${Math.floor(bits / 8)}+${bits % 8}b`;
}

export function formatLength({ lengthInBits: bits }: Step): string {
  if (bits === undefined) return "";
  return bits % 8 !== 0 && bits < 64 ? `${bits}b` : formatBits(bits);
}

function formatHex(bytes: Uint8Array, most: number, separator: string): string {
  const shown = Array.from(bytes.subarray(0, most), (byte) => byte.toString(16).padStart(2, "0"));
  return [...shown, ...(bytes.length > most ? ["…"] : [])].join(separator);
}

/** Whole bytes in hex. Any others in binary, with a dot for each bit that is not the field's. */
export function formatBytes(step: Step): string {
  const { bitPosition: start, lengthInBits = 0, buffer } = step;
  if (!step.isSimple || lengthInBits === 0) return "";
  const end = start + lengthInBits;
  const first = Math.floor(start / 8);
  const bytes = buffer.bytes.subarray(first, Math.ceil(end / 8));
  if ((start % 8 === 0 && end % 8 === 0) || bytes.length > 3) {
    return formatHex(bytes, maxShownBytes, " ");
  }
  const digits = (byte: number, at: number) =>
    byte
      .toString(2)
      .padStart(8, "0")
      .replace(/./g, (digit, place: number) => {
        const position = (first + at) * 8 + (step.isLeastSignificantBitFirst ? 7 - place : place);
        return position >= start && position < end ? digit : ".";
      });
  return Array.from(bytes, digits).join(" ");
}

export function formatValue({ value }: Step): string | undefined {
  if (value === undefined) return undefined;
  if (value === null) return "nil";
  if (value instanceof Uint8Array) return value.length ? `0x${formatHex(value, 16, "")}` : '""';
  return typeof value === "string" ? quote(value) : String(value);
}

export function formatName({ kind, name, index }: Step): string {
  if (kind === "prefix") return "(length prefix)";
  if (kind === "element") return index === undefined ? name : `${name}[${index}]`;
  return kind === "layer" ? `(layer ${name})` : `(${name})`;
}

const outcomeRemarks = { undone: "taken back", absent: "absent", stopValue: "stop value" };

export function remarksOn(step: Step, parent: Step | undefined): string[] {
  const { branch, outcome } = step;
  return [
    branch && `branch ${branch.number} of ${branch.of}${branch.isByKey ? ", by key" : ""}`,
    step.isHidden && !parent?.isHidden && "hidden",
    step.isCalculated && "calculated",
    outcome === "failed" && !branch && parent?.outcome === "parsed" && "not here",
    outcome !== "parsed" && outcome !== "failed" && outcomeRemarks[outcome],
  ].filter((remark) => typeof remark === "string");
}

export function formatOmission({ omittedBefore: count }: Step): string {
  return `… ${count.toLocaleString("en")} left out`;
}

export interface Entry {
  readonly kind: "omission" | "step" | "failure";
  readonly step: Step;
  readonly parent: Step | undefined;
  readonly depth: number;
}

/** All that there is to tell, in the order of the parse. */
export function* walkSteps(step: Step, parent?: Step, depth = 0): Generator<Entry> {
  if (step.omittedBefore > 0) yield { kind: "omission", step, parent, depth };
  yield { kind: "step", step, parent, depth };
  for (const child of step.children) yield* walkSteps(child, step, depth + 1);
  if (step.failure) yield { kind: "failure", step, parent, depth: depth + 1 };
}
