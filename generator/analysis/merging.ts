import type { ElementTerm } from "../terms/term.js";
import type { Instance } from "./instances.js";

/** A type with more elements is split into several functions. */
export const maxUnsplitElements = 48;

/** The elements that a function may hold with those of the types that are merged into it. */
const maxMergedElements = 56;

/**
 * For each instance, the children whose content a cursor reads in the parent's own function, since
 * V8 inlines only a few short calls. Their types are used nowhere else or have one element, so the
 * output hardly grows. `instances` has each before those that contain it.
 */
export function findMerged(
  instances: readonly Instance[],
): ReadonlyMap<Instance, ReadonlySet<ElementTerm>> {
  const uses = new Map<Instance, number>();
  for (const { children } of instances) {
    for (const child of children.values()) uses.set(child, (uses.get(child) ?? 0) + 1);
  }
  const sizes = new Map<Instance, number>();
  const merged = new Map<Instance, Set<ElementTerm>>();
  for (const instance of instances) {
    const elements = new Set<ElementTerm>();
    let size = instance.type.members.size;
    for (const [element, child] of instance.children) {
      const added = sizes.get(child)!;
      if ((uses.get(child)! > 1 && added > 1) || size + added > maxMergedElements) continue;
      elements.add(element);
      size += added;
    }
    sizes.set(instance, size);
    merged.set(instance, elements);
  }
  return merged;
}
