import { Fault, quote } from "../core/errors.js";
import type { VariableScope } from "../core/variables.js";

/** Enough for data that alternates between a few delimiters or encodings. */
const maxRemembered = 16;

/** Remembers recent results, for what is built from properties that are expressions. */
export function memoized<Settings extends readonly unknown[], Result>(
  build: (...settings: Settings) => Result,
): (...settings: Settings) => Result {
  const known: { readonly settings: readonly unknown[]; readonly result: Result }[] = [];
  return (...settings) => {
    next: for (let entry = known.length - 1; entry >= 0; entry--) {
      for (let at = 0; at < settings.length; at++) {
        if (settings[at] !== known[entry]!.settings[at]) continue next;
      }
      return known[entry]!.result;
    }
    const result = build(...settings);
    if (known.push({ settings: settings.slice(), result }) > maxRemembered) known.shift();
    return result;
  };
}

/**
 * The same for settings that depend on variables alone. While no variable changes, the list of
 * them is one object, so a look-up is one comparison. A fault is reported against `site`.
 */
export function byVariables<Settings extends readonly unknown[], Result>(
  build: (...settings: Settings) => Result,
  settingsIn: (scope: VariableScope) => Readonly<NoInfer<Settings>>,
): (scope: VariableScope, site?: number, position?: number) => Result {
  const remembered = memoized(build);
  let variables: VariableScope["variables"] = [];
  let result: Result;
  function refresh(scope: VariableScope, site: number | undefined, position = 0): void {
    try {
      result = remembered(...(settingsIn(scope) as Settings));
      variables = scope.variables;
    } catch (thrown) {
      if (thrown instanceof Fault && site !== undefined) thrown.place = { site, position };
      throw thrown;
    }
  }
  return (scope, site, position) => {
    if (scope.variables !== variables) refresh(scope, site, position);
    return result;
  };
}

/** Reads a dfdl:byteOrder, given the component's bit order (section 11.3). */
export function isLittleEndian(byteOrder: string, leastSignificantBitFirst = false): boolean {
  if (byteOrder === "littleEndian") return true;
  if (byteOrder !== "bigEndian") throw new Fault(`${quote(byteOrder)} is no byte order`, "schema");
  if (!leastSignificantBitFirst) return false;
  throw new Fault("bigEndian cannot go with bitOrder leastSignificantBitFirst", "schema");
}

export function isIbm390Float(binaryFloatRep: string): boolean {
  if (binaryFloatRep === "ieee" || binaryFloatRep === "ibm390Hex") return binaryFloatRep !== "ieee";
  throw new Fault(`${quote(binaryFloatRep)} is no binaryFloatRep`, "schema");
}
