import { quote } from "../../runtime-min/core/errors.js";
import { hexOfByte } from "./bits-text.js";
import type { Finding, Step } from "./steps.js";

/* The words for a step, which the listing and the page share. */

const maxValueBytes = 16;

function formatHex(bytes: Uint8Array): string {
  if (bytes.length === 0) return '""';
  const digits = Array.from(bytes.subarray(0, maxValueBytes), hexOfByte).join("");
  return `0x${digits}${bytes.length > maxValueBytes ? "…" : ""}`;
}

/** A long value is shortened. */
export function formatValue({ value }: Step): string | undefined {
  if (value === undefined) return undefined;
  if (value === null) return "nil";
  if (value instanceof Uint8Array) return formatHex(value);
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
  readonly kind: "omission" | "step" | "failure" | "finding";
  readonly finding?: Finding;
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
  for (const finding of step.findings)
    yield { kind: "finding", finding, step, parent, depth: depth + 1 };
}
