import { SchemaError } from "../../diagnostics/diagnostics.js";

/** Runs a stage, and gives undefined if it stops at errors. */
export function unlessRefused<T>(stage: () => T): T | undefined {
  try {
    return stage();
  } catch (error) {
    if (error instanceof SchemaError) return undefined;
    throw error;
  }
}
