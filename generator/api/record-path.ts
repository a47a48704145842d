import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { suggestion } from "../schema/suggestion.js";
import type { ElementTerm } from "../terms/term.js";

function childrenOf({ content }: ElementTerm): Map<string, ElementTerm[]> {
  const byKey = new Map<string, ElementTerm[]>();
  for (const [element, { key }] of content.kind === "complex" ? content.type.members : []) {
    if (!element.hidden) byKey.set(key, [...(byKey.get(key) ?? []), element]);
  }
  return byKey;
}

/** The properties that a path names. A prefix on a step is ignored. */
export function recordKeys(path: string): string[] {
  return path.split("/").map((step) => step.replace(/^[^:]*:/, ""));
}

/** The elements that a path of properties names, from below the root down to an array. */
export function findRecords(
  root: ElementTerm,
  path: string,
  diagnostics: Diagnostics,
): ElementTerm[] {
  const steps: ElementTerm[] = [];
  let parent = root;
  const refuse = (reason: string) =>
    diagnostics.fail(`records "${path}": ${reason}`, parent.location);
  for (const step of recordKeys(path)) {
    const children = childrenOf(parent);
    const [found, second] = children.get(step) ?? [];
    if (second) refuse(`${step} is in more than one branch of a choice in ${parent.name}`);
    if (!found) {
      const startsAtRoot = parent === root && (step === "" || step === root.name);
      const hint = startsAtRoot
        ? "; the path starts below the root"
        : suggestion(step, children.keys());
      return refuse(`element ${parent.name} has no child "${step}"${hint}`);
    }
    steps.push((parent = found));
  }
  if (!parent.isArray) refuse(`element ${parent.name} does not repeat`);
  return steps;
}
