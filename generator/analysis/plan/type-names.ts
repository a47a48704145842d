import type { Instance } from "../instances.js";
import { lazy } from "../../terms/memo.js";
import type { ComplexType } from "../../terms/term.js";

/** Each type, from the document's inwards, with the one that has its first use. */
function firstOwners(document: Instance): Map<ComplexType, ComplexType | undefined> {
  const owners = new Map<ComplexType, ComplexType | undefined>([[document.type, undefined]]);
  for (const owner of owners.keys()) {
    for (const { content } of owner.members.keys()) {
      if (content.kind === "complex" && !owners.has(content.type)) owners.set(content.type, owner);
    }
  }
  return owners;
}

/** Types that share a name are told apart by the nearest type around them that does not. */
export function nameTypes(document: Instance): (type: ComplexType) => string {
  const names = lazy(() => {
    const owners = firstOwners(document);
    const countsOf = (nameOf: (type: ComplexType) => string) => {
      const counts = new Map<string, number>();
      for (const type of owners.keys())
        counts.set(nameOf(type), (counts.get(nameOf(type)) ?? 0) + 1);
      return (type: ComplexType) => counts.get(nameOf(type)) === 1;
    };
    const isUnique = countsOf(({ name }) => name);
    const landmarks = new Map<ComplexType | undefined, string>();
    for (const [type, owner] of owners) {
      landmarks.set(type, isUnique(type) ? type.name : (landmarks.get(owner) ?? ""));
    }
    const qualified = (type: ComplexType) =>
      isUnique(type) ? type.name : `${landmarks.get(type)} ${type.name}`;
    const isQualifiedWell = countsOf(qualified);
    const found = new Map<ComplexType | undefined, string>();
    for (const [type, owner] of owners) {
      found.set(
        type,
        isQualifiedWell(type) ? qualified(type) : `${found.get(owner) ?? ""} ${type.name}`,
      );
    }
    return found;
  });
  return (type) => names().get(type)!.trim();
}

export function nameUses(
  instances: readonly Instance[],
  nameOf: (type: ComplexType) => string,
): (instance: Instance) => string {
  const uses = lazy(() => {
    const found = new Map<Instance, string>();
    for (const { type, children } of instances) {
      for (const [{ name }, child] of children) {
        if (!found.has(child))
          found.set(child, name === child.type.name ? nameOf(type) : `${nameOf(type)} ${name}`);
      }
    }
    return found;
  });
  return (instance) => uses().get(instance) ?? "document";
}
