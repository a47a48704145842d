import { isBigInteger } from "../schema/value-type.js";
import { caseNamers } from "./case-names.js";
import type { TermContext } from "./reader.js";
import { floatingElements } from "./sequence.js";
import type { ChoiceCases, ChoiceTerm, ComplexType, ElementTerm, Member, Term } from "./term.js";
import { elementsOf } from "./traits.js";

/** `base`, or else the first of `base_2`, `base_3` and so on that is acceptable. */
function firstFree(base: string, isFree: (name: string) => boolean): string {
  let name = base;
  for (let count = 2; !isFree(name); count++) name = `${base}_${count}`;
  return name;
}

/** Whether one property can hold either element. */
function areHeldAlike(a: ElementTerm, b: ElementTerm): boolean {
  if (a.name !== b.name || a.namespace !== b.namespace) return false;
  if (a.isArray !== b.isArray || a.hidden !== b.hidden) return false;
  const [first, second] = [a.content, b.content];
  if (first.kind === "complex" || second.kind === "complex") return first.type === second.type;
  return (
    first.type.primitive === second.type.primitive &&
    isBigInteger(first.type) === isBigInteger(second.type)
  );
}

/** Gives each element and visible choice of a complex type its property (see docs/api.md). */
export function assignKeys(
  group: Term,
  { diagnostics, caseNames = "first" }: TermContext,
): Pick<ComplexType, "members" | "choices"> {
  const members = new Map<ElementTerm, Member>();
  const choices = new Map<ChoiceTerm, ChoiceCases>();
  const holders = new Map<string, ElementTerm>();
  const names = new Set(elementsOf(group).flatMap(({ name, hidden }) => (hidden ? [] : name)));
  let choiceCount = 0;

  function addElement(element: ElementTerm, conditional: boolean, taken: Set<string>): void {
    const base =
      element.hidden && names.has(element.name) ? `${element.name}$hidden` : element.name;
    const key = firstFree(base, (name) => {
      // What an object inherits would look like an element that is present.
      if (name in Object.prototype || taken.has(name)) return false;
      const holder = holders.get(name);
      return holder ? areHeldAlike(holder, element) : name === base || !names.has(name);
    });
    if (key !== element.name && !element.hidden) {
      const isInherited = element.name in Object.prototype;
      const reason = isInherited
        ? "is a property of every object"
        : "has the same name as a sibling";
      const message = `element ${element.name} ${reason}, so its property is ${key}`;
      diagnostics.warn("multipleChildElementsWithSameName", message, element.location);
    }
    holders.set(key, element);
    taken.add(key);
    const isOptional = element.occurs.kind !== "once" && !element.isArray;
    members.set(element, { key, conditional: conditional || isOptional });
  }

  function addCases(choice: ChoiceTerm, key: string, used: Set<string>): string[] {
    const cases = choice.children.map((_branch, index) => {
      const base = caseNamers[caseNames](choice, index);
      if (typeof base !== "string") return addCases(base, key, used);
      const name = firstFree(base, (each) => !used.has(each));
      used.add(name);
      return [name];
    });
    choices.set(choice, { key, cases });
    return cases.flat();
  }

  /** `taken` has the keys that can be in use together with the term's. */
  function visit(term: Term, conditional: boolean, taken: Set<string>): void {
    if (term.kind === "element") return addElement(term, conditional, taken);
    if (term.kind === "sequence") {
      const isFree = term.unordered || floatingElements(term).length > 0;
      for (const child of term.children) visit(child, conditional || isFree, taken);
      return;
    }
    if (!choices.has(term) && elementsOf(term).some(({ hidden }) => !hidden)) {
      addCases(term, ++choiceCount === 1 ? "$case" : `$case${choiceCount}`, new Set());
    }
    const before = [...taken];
    for (const branch of term.children) {
      const inBranch = new Set(before);
      visit(branch, true, inBranch);
      for (const key of inBranch) taken.add(key);
    }
  }

  visit(group, false, new Set());
  return { members, choices };
}
