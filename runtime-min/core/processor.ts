import { DfdlError, Fault, faultOf } from "./errors.js";
import type { Site } from "./sites.js";
import type { VariableScope } from "./variables.js";

/** What a generated module supplies to run in either direction. */
export interface Processor {
  /** The first is the root element's. */
  readonly sites: readonly Site[];
  readonly startVariables: VariableStarter;
  /** Absent if nothing in the schema can make a well-formed infoset invalid. */
  readonly validate?: ((value: never, isInput?: boolean) => DfdlError[]) | undefined;
}

/** Gives each variable its first instance. */
export type VariableStarter = (scope: VariableScope, given: object | undefined) => void;

export function variableStarter(
  define: (given: object | undefined, scope: VariableScope) => void,
): VariableStarter {
  let defaults: VariableScope["variables"] | undefined;
  return (scope, given) => {
    if (given === undefined && defaults) {
      scope.variables = defaults;
    } else {
      scope.variables = [];
      try {
        define(given, scope);
      } catch (thrown) {
        if (!(thrown instanceof Fault || thrown instanceof RangeError)) throw thrown;
        const { kind, message } = faultOf(thrown);
        throw new DfdlError(kind === "limit" ? kind : "schema", message);
      }
      if (given === undefined) defaults = scope.variables;
    }
    scope.initialVariables = scope.variables;
  };
}

const predefinedKey =
  /^(\{http:\/\/www.ogf.org\/dfdl\/dfdl-1.0\/\})?(encoding|byteOrder|binaryFloatRep|outputNewLine)$/;

/** For a schema that reads no variable and has only the predefined ones (section 7.7.1.2). */
export function startNoVariables(_scope: VariableScope, given: object | undefined): void {
  if (!given) return;
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined || predefinedKey.test(key)) continue;
    throw new DfdlError("schema", `variable ${key}: the schema has no such external variable`);
  }
}
