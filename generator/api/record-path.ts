import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { suggestion } from "../schema/suggestion.js";
import type { ElementTerm } from "../terms/term.js";
import { canBeZeroLength } from "../terms/traits.js";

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
  // A record cannot be taken back, but an empty optional element is, with all that is in it.
  const vanishing = steps
    .slice(0, -1)
    .find((each) => each.occurs.min < each.occurs.max && canBeZeroLength(each));
  const { kind, min } = parent.occurs;
  const keepsEmpty = min > 0 || parent.nillable || (kind !== "implicit" && kind !== "parsed");
  if (vanishing && keepsEmpty && canBeZeroLength(parent)) {
    refuse(`an empty ${parent.name} may be in an empty ${vanishing.name}, which does not count`);
  }
  return steps;
}
