import { Fault } from "../core/errors.js";
import type { ParseState } from "../core/parse-state.js";
import { endsAt, type DelimiterScope } from "../text/delimiter-scope.js";
import { isAtLimit } from "../text/scanned.js";

/* An optional occurrence with no data of its own is absent, whatever its expressions make of that. */

/** Whether the failure is a schema error that arose before any data from `position` on was taken. */
function isSchemaErrorAt(state: ParseState, position: number): boolean {
  const { found, failedAt } = state;
  return typeof found === "object" && found.kind === "schema" && failedAt === position;
}

/** Makes a schema error a failure that the parser can backtrack from. */
function forgive(state: ParseState): void {
  state.found = new Fault((state.found as Fault).message);
  state.aborted = state.failures === state.stopAtFailure;
}

/** Comes after an attempt at `start` was aborted. */
export function forgiveIfAbsent(state: ParseState, scope: DelimiterScope, start: number): void {
  if (isSchemaErrorAt(state, start) && endsAt(state, start, scope)) forgive(state);
}

/** The same where no delimiter is in scope. */
export function forgiveIfAtLimit(state: ParseState, start: number): void {
  if (isSchemaErrorAt(state, start) && isAtLimit(state, start)) forgive(state);
}

/** The same for a parser that waits for data. */
export function* awaitAbsence(
  state: ParseState,
  scope: DelimiterScope,
  start: number,
): Generator<undefined, void, number> {
  if (!isSchemaErrorAt(state, start)) return;
  let isAtEnd;
  do isAtEnd = endsAt(state, start, scope);
  while (state.starved && (yield));
  if (isAtEnd) forgive(state);
}
