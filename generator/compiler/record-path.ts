import { findVanishing } from "../analysis/record-routes.js";
import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { suggestion } from "../schema/suggestion.js";
import type { ElementTerm } from "../terms/term.js";

/** The visible children, by their properties. */
export function childrenOf({ content }: ElementTerm): Map<string, ElementTerm[]> {
  const byKey = new Map<string, ElementTerm[]>();
  for (const [element, { key }] of content.kind === "complex" ? content.type.members : []) {
    if (!element.hidden) byKey.set(key, [...(byKey.get(key) ?? []), element]);
  }
  return byKey;
}

const maxListedPaths = 5;
/** A schema's tree of paths can be exponentially larger than the schema. */
const maxSearchedElements = 10_000;

/** The end of a message: the shallowest paths that could be given. */
function listArrays(root: ElementTerm): string {
  const paths: string[] = [];
  const queue: [path: string, parent: ElementTerm][] = [["", root]];
  for (const [path, parent] of queue) {
    if (paths.length > maxListedPaths || queue.length > maxSearchedElements) break;
    for (const [key, [child]] of childrenOf(parent)) {
      if (child!.isArray) paths.push(path + key);
      queue.push([`${path}${key}/`, child!]);
    }
  }
  if (paths.length === 0) return "";
  const more = paths.length > maxListedPaths ? " and more" : "";
  return `; what repeats is ${paths.slice(0, maxListedPaths).join(", ")}${more}`;
}

/** The properties that a path names. A prefix on a step is ignored. */
export function keysOfPath(path: string): string[] {
  return path.split("/").map((step) => step.replace(/^[^:]*:/, ""));
}

/** An array that holds nothing but the array `key`, which a path may leave out. */
function findBlock(parent: ElementTerm, key: string): ElementTerm | undefined {
  const children = childrenOf(parent);
  const blocks = [...children.values()].flat().filter((child) => {
    const inner = childrenOf(child);
    return child.isArray && inner.size === 1 && inner.get(key)?.[0]!.isArray;
  });
  return blocks.length === 1 && !children.has(key) ? blocks[0] : undefined;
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
  for (const step of keysOfPath(path)) {
    const block = findBlock(parent, step);
    if (block) steps.push((parent = block));
    const children = childrenOf(parent);
    const [found, second] = children.get(step) ?? [];
    if (second) refuse(`${step} is in more than one branch of a choice in ${parent.name}`);
    if (!found) {
      const startsAtRoot = parent === root && (step === "" || step === root.name);
      const hint = startsAtRoot
        ? "; the path starts below the root"
        : suggestion(step, children.keys());
      return refuse(`element ${parent.name} has no child "${step}"${hint || listArrays(root)}`);
    }
    steps.push((parent = found));
  }
  if (!parent.isArray) refuse(`element ${parent.name} does not repeat${listArrays(root)}`);
  // A record cannot be taken back, but an empty optional element is, with all that is in it.
  const vanishing = findVanishing(steps);
  if (vanishing) {
    refuse(`an empty ${parent.name} may be in an empty ${vanishing.name}, which does not count`);
  }
  return steps;
}
