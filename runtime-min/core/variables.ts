import { DfdlError, Fault } from "./errors.js";
import type { Value } from "./simple-types.js";

/** One instance of a DFDL variable (section 7.7). */
export interface VariableInstance {
  readonly value: Value | undefined;
  /**
   * "pending" is a value that depends on output that is not yet written. "awaited" is
   * one that is not yet set, though an earlier pass of the unparser may have shown it.
   */
  readonly state: "default" | "read" | "set" | "pending" | "awaited";
}

/** The list is replaced and never changed, so that backtracking restores it by one assignment. */
export interface VariableScope {
  variables: readonly VariableInstance[];
  /** The instances as they were before any data was processed. */
  initialVariables: readonly VariableInstance[];
  /** Set when an expression reads something that is pending. */
  missed: boolean;
  readonly options: { readonly onWarning?: ((warning: DfdlError) => void) | undefined };
  /** A parser that is to stop at a failure has given its warnings before. */
  readonly stopAtFailure?: number;
}

function replaceInstance(scope: VariableScope, index: number, instance: VariableInstance): void {
  const variables = scope.variables.slice();
  variables[index] = instance;
  scope.variables = variables;
}

export function readVariable(scope: VariableScope, index: number, name: string): Value {
  const instance = scope.variables[index]!;
  return instance.state === "set" ? instance.value! : readUnset(scope, index, name);
}

function readUnset(scope: VariableScope, index: number, name: string): Value {
  const { value, state } = scope.variables[index]!;
  if (state === "pending" || (state === "awaited" && value === undefined)) {
    scope.missed = true;
    return "";
  }
  if (value === undefined) throw new Fault(`variable ${name} has no value`, "schema");
  // A read matters only to a warning.
  if (state === "default" && scope.options.onWarning)
    replaceInstance(scope, index, { value, state: "read" });
  return value;
}

/** dfdl:setVariable. An undefined value is pending. */
export function setVariable(
  scope: VariableScope,
  index: number,
  name: string,
  value: Value | undefined,
): void {
  const { state } = scope.variables[index]!;
  if (state === "set") throw new Fault(`variable ${name} cannot be set twice`, "schema");
  if (state === "read" && !scope.stopAtFailure) {
    const reason = `variable ${name} is set after its default value was read`;
    scope.options.onWarning?.(new DfdlError("schema", reason));
  }
  replaceInstance(scope, index, { value, state: value === undefined ? "pending" : "set" });
}

/** dfdl:newVariableInstance with a default. */
export function newVariable(scope: VariableScope, index: number, value: Value | undefined): void {
  replaceInstance(scope, index, { value, state: value === undefined ? "pending" : "default" });
}

/** The same right after `newVariable`, whose list nothing else holds yet. */
export function nextVariable(scope: VariableScope, index: number, value: Value | undefined): void {
  const variables = scope.variables as VariableInstance[];
  variables[index] = { value, state: value === undefined ? "pending" : "default" };
}

/** dfdl:newVariableInstance without a default. */
export function renewVariable(scope: VariableScope, index: number): void {
  const initial = scope.initialVariables[index]!;
  if (scope.variables[index] !== initial) replaceInstance(scope, index, initial);
}

/**
 * Puts back the instances that `outer` has at the ascending `indexes`. If no other has changed,
 * that is the old list itself, so what was cached for it still holds.
 */
export function restoreVariables(
  scope: VariableScope,
  outer: readonly VariableInstance[],
  indexes: readonly number[],
): void {
  const inner = scope.variables;
  scope.variables = outer;
  for (let index = 0, next = 0; index < inner.length; index++) {
    if (next < indexes.length && index === indexes[next]) next++;
    else if (inner[index] !== outer[index]) replaceInstance(scope, index, inner[index]!);
  }
}

/** Gives a variable its global instance. */
export function defineVariable(scope: VariableScope, index: number, value?: Value): void {
  replaceInstance(scope, index, { value, state: "default" });
}

/** Lets a variable without a value be read before it is set. `foreseen` is from the last pass. */
export function awaitVariable(
  scope: VariableScope,
  index: number,
  foreseen: Value | undefined,
): void {
  if (scope.variables[index]!.value !== undefined) return;
  replaceInstance(scope, index, { value: foreseen, state: "awaited" });
}
