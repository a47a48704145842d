import { countComputed } from "../core/budgets.js";
import { Fault } from "../core/errors.js";
import type { Limits } from "../core/options.js";
import type { ParseState } from "../core/parse-state.js";
import { isLongInteger } from "../values/big-integer.js";

/* A computed value may be made of earlier ones, and so double at each step. A short one is free. */

type Run = ParseState | { readonly limits: Limits };

const maxShortLength = 256;
/** Converting a digit costs as much as copying so many characters. */
const digitCost = 16;

function count(run: Run, length: number, cost: number): void {
  if ("rereadBytes" in run) return countComputed(run, length * cost);
  // An unparser has no length of input to measure by.
  if (length <= run.limits.maxComputedLength!) return;
  throw new Fault("the computed value is longer than maxComputedLength allows", "limit");
}

export function computedText<Text extends string | Uint8Array>(run: Run, value: Text): Text {
  if (value.length > maxShortLength) count(run, value.length, 1);
  return value;
}

export function computedDecimal(run: Run, value: string): string {
  if (value.length > maxShortLength) count(run, value.length, digitCost);
  return value;
}

export function computedInteger(run: Run, value: bigint): bigint {
  if (isLongInteger(value)) count(run, value.toString(16).length, digitCost);
  return value;
}
