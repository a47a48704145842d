import type { Declaration } from "../../templates/code/code.js";
import type { Identifiers } from "./identifiers.js";

export function isCapitalised({ options: { kind } }: Declaration): boolean {
  return kind === "type" || kind === "class";
}

/** A hint for each declaration. All of those that would get the same name go on to their next. */
export function chooseHints(
  declarations: readonly Declaration[],
  scope: Identifiers,
): Map<Declaration, string> {
  const chosen = new Map(declarations.map((each) => [each, each.options.hint]));
  const left = new Map<Declaration, string[]>();
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    const byName = new Map<string, Declaration[]>();
    for (const [each, hint] of chosen) {
      const name = scope.baseOf(hint, isCapitalised(each));
      if (!byName.get(name)?.push(each)) byName.set(name, [each]);
    }
    for (const [name, rivals] of byName) {
      if (rivals.length === 1 && !scope.has(name)) continue;
      for (const each of rivals) {
        if (!left.has(each)) left.set(each, [...(each.options.otherHints?.() ?? [])]);
        const hint = left.get(each)!.shift();
        if (hint !== undefined) chosen.set(each, hint);
        hasChanged ||= hint !== undefined;
      }
    }
  }
  return chosen;
}
