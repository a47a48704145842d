import { DfdlError, Fault, faultOf } from "./errors.js";
import type { Site } from "./sites.js";
import type { VariableScope } from "./variables.js";

/** What a generated module supplies to run in either direction. */
export interface Processor {
  /** The first is the root element's. */
  readonly sites: readonly Site[];
  defineVariables(given: object | undefined, scope: VariableScope): void;
  /** What `defineVariables` makes when it is given nothing, once that is known. */
  defaultVariables?: VariableScope["variables"];
  /** Absent if nothing in the schema can make a well-formed infoset invalid. */
  readonly validate?: ((value: never, isInput?: boolean) => DfdlError[]) | undefined;
}

/** Gives each variable its first instance. */
export function startVariables(
  processor: Processor,
  scope: VariableScope,
  given: object | undefined,
): void {
  if (given === undefined && processor.defaultVariables) {
    scope.variables = processor.defaultVariables;
  } else {
    scope.variables = [];
    try {
      processor.defineVariables(given, scope);
    } catch (thrown) {
      if (!(thrown instanceof Fault || thrown instanceof RangeError)) throw thrown;
      const { kind, message } = faultOf(thrown);
      throw new DfdlError(kind === "limit" ? kind : "schema", message);
    }
    if (given === undefined) processor.defaultVariables = scope.variables;
  }
  scope.initialVariables = scope.variables;
}

const predefinedKey =
  /^(\{http:\/\/www.ogf.org\/dfdl\/dfdl-1.0\/\})?(encoding|byteOrder|binaryFloatRep|outputNewLine)$/;

/** For a schema that reads no variable and has only the predefined ones (section 7.7.1.2). */
export function defineNoVariables(given: object | undefined): void {
  for (const [key, value] of Object.entries(given ?? {})) {
    if (value === undefined || predefinedKey.test(key)) continue;
    throw new DfdlError("schema", `variable ${key}: the schema has no such external variable`);
  }
}
