import { holdsNullIfBad } from "../effects.js";
import { termsOf, type Instance } from "../instances.js";
import { subexpressionsOf } from "../needs.js";
import type { OpenNode } from "../open-nodes.js";
import { isInAnyOrder } from "../record-routes.js";
import { numbering } from "../../terms/memo.js";
import { holdsRecursion } from "../../terms/recursion.js";
import type { ElementTerm, Expression, GroupTerm } from "../../terms/term.js";
import { hasOwnLength } from "../../terms/traits.js";
import { linesOfCall, linesOfElement } from "./code-size.js";
import { isCached } from "./expressions.js";
import type { Facts } from "./facts.js";
import { inputSlotsOf, membersOf, nodeShapeOf } from "./nodes.js";

/*
 * A large schema declares the same element again and again, as EDIFACT's messages do a segment.
 * One function then serves all the occurrences of each such declaration. It meets nodes of many
 * shapes, which costs more than it saves unless V8 has much code to optimise.
 */

const minElements = 500;
const minUses = 3;

export function isLarge(instances: readonly Instance[]): boolean {
  return instances.reduce((sum, { type }) => sum + type.members.size, 0) >= minElements;
}

/** Below this, maxOccurs decides nothing about the code, and is given to the function. */
const maxGivenOccurs = 10_000;

export function isMaxGiven({ occurs: { kind, min, max }, content }: ElementTerm): boolean {
  const isBetween = max > Math.max(min, 1) && max < maxGivenOccurs;
  return kind === "implicit" && isBetween && content.kind === "complex";
}

/** Whether the function takes or gives a value and knows no node, so that it serves any name. */
export function isNameless(
  { tunables }: Pick<Facts, "tunables">,
  { content, isArray, occurs }: ElementTerm,
): boolean {
  // Daffodil's rules have messages that name the element.
  if (content.kind !== "simple" || tunables.daffodilCompatibility) return false;
  return !isArray && occurs.kind === "implicit" && content.type.primitive !== "hexBinary";
}

export type EnclosingOf = (instance: Instance) => ReadonlySet<OpenNode>;

/** Whether an element's code names nothing of its parent but its own property. */
function standsAlone(
  facts: Facts,
  enclosingOf: EnclosingOf,
  owner: Instance,
  element: ElementTerm,
): boolean {
  const { content, occurs, statements, hidden } = element;
  // What follows an array that has bad values is no part of its own term.
  if (element.isArray && holdsNullIfBad(element)) return false;
  if (hidden || element.outputValue || !("length" in content)) return false;
  const child = owner.children.get(element);
  return (
    ["once", "implicit", "fixed"].includes(occurs.kind) &&
    statements.tests.length + statements.setVariables.length === 0 &&
    (content.kind === "simple" ? content.length.kind !== "prefixed" : !hasOwnLength(content)) &&
    (!child || (enclosingOf(child).size === 0 && !holdsRecursion(element))) &&
    membersOf(owner.type).get(owner.type.members.get(element)!.key)!.elements.length === 1 &&
    Object.values(facts.needs).every((needs) => needs.of(owner.type, element).size === 0) &&
    !facts.surroundings.isInBox(element) &&
    linesOfElement(element) > linesOfCall * 2
  );
}

/** All that decides the code for an element, as text. Undefined if that is not all in the term. */
function signatureOf(
  facts: Facts,
  idOf: (object: object) => number,
  owner: Instance,
  group: GroupTerm,
  element: ElementTerm,
): string | undefined {
  let isComplete = true;
  const spell = (key: string, value: unknown): unknown => {
    if (["location", "documentation", "facets", "expressions"].includes(key)) return undefined;
    if (typeof value === "bigint" || typeof value === "number" || value instanceof RegExp) {
      return Object.is(value, -0) ? "-0" : `${typeof value} ${value}`;
    }
    if (typeof value !== "object" || value === null) return value;
    if (key === "charset" || key === "automaton") return idOf(value);
    if ("members" in value && "group" in value) return idOf(owner.children.get(element)!);
    if (!("timing" in value)) return value;
    const expression = value as Expression;
    const typed = owner.typed.get(expression);
    isComplete &&= !!typed && isCached(facts, owner, expression, "unparse");
    const variables = (typed ? subexpressionsOf(typed) : []).map(
      (each) => each.kind === "variable" && idOf(each.variable),
    );
    return `${expression.source.text} ${variables.join()}`;
  };
  const member = owner.type.members.get(element)!;
  const separator = group.kind === "sequence" ? group.separator : undefined;
  const occurs = isMaxGiven(element) ? { ...element.occurs, max: "given" } : element.occurs;
  const inNode = [
    element.name,
    element.namespace,
    member,
    nodeShapeOf(owner.type) === "sparse",
    inputSlotsOf(owner.type)?.get(member.key),
  ];
  const essence = [
    { ...element, name: "", namespace: "", prefix: "", occurs },
    isNameless(facts, element) || inNode,
    separator && [separator, group.framing.fill, group.framing.leastSignificantBitFirst],
  ];
  const signature = JSON.stringify(essence, spell);
  return isComplete ? signature : undefined;
}

/** For each element that is shared, the number of its function in each instance that has it. */
export function findShared(
  facts: Facts,
  enclosingOf: EnclosingOf,
): ReadonlyMap<ElementTerm, ReadonlyMap<Instance, number>> {
  const { instances, mixesBitOrders } = facts;
  const uses = new Map<string, [Instance, ElementTerm][]>();
  const idOf = numbering();
  for (const owner of isLarge(instances) && !mixesBitOrders ? instances : []) {
    for (const group of termsOf(owner.type.group)) {
      if (group.kind === "element" || isInAnyOrder(group)) continue;
      for (const child of group.children) {
        if (child.kind !== "element" || !standsAlone(facts, enclosingOf, owner, child)) continue;
        const signature = signatureOf(facts, idOf, owner, group, child);
        if (signature && !uses.get(signature)?.push([owner, child]))
          uses.set(signature, [[owner, child]]);
      }
    }
  }
  const numbers = new Map<ElementTerm, Map<Instance, number>>();
  [...uses.values()].forEach((alike, number) => {
    for (const [owner, each] of alike.length < minUses ? [] : alike) {
      numbers.set(each, (numbers.get(each) ?? new Map()).set(owner, number));
    }
  });
  return numbers;
}
