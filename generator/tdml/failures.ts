import type { DfdlError } from "../../runtime-min/core/errors.js";
import { CaseFailure } from "./types.js";

/** A generated module has its own copy of the class, so `instanceof` would miss its errors. */
export function isDfdlError(error: unknown): error is DfdlError {
  return error instanceof Error && error.name === "DfdlError";
}

export function describeFailure(error: unknown): string {
  if (error instanceof CaseFailure || isDfdlError(error)) return error.message;
  if (error instanceof Error) return `crashed: ${error.stack ?? error.message}`;
  return `crashed: ${String((error as { message?: unknown } | undefined)?.message ?? error)}`;
}

/** Runs a step that must succeed, and names it if it does not. */
export function inStep<T>(step: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new CaseFailure(`${step}: ${describeFailure(error)}`);
  }
}
