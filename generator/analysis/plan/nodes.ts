import { surplusKey } from "../../../runtime-min/infoset/terms.js";
import { heldType } from "../../schema/value-type.js";
import { perObject } from "../../terms/memo.js";
import type { ComplexType, ElementTerm, Term } from "../../terms/term.js";
import { canOverflow } from "../../terms/traits.js";

/* How the objects and arrays of an infoset are laid out, so that V8 keeps them fast. */

/** A property of a node, with the elements that share it. */
export interface NodeMember {
  readonly key: string;
  readonly elements: readonly [ElementTerm, ...ElementTerm[]];
  readonly isConditional: boolean;
}

/** The visible ones, by key and in schema order. */
export const membersOf = perObject(({ members }: ComplexType): ReadonlyMap<string, NodeMember> => {
  const byKey = new Map<string, NodeMember>();
  for (const [element, { key, conditional }] of members) {
    if (element.hidden) continue;
    const known = byKey.get(key);
    byKey.set(key, {
      key,
      elements: known ? [...known.elements, element] : [element],
      isConditional: known?.isConditional ?? conditional,
    });
  }
  return byKey;
});

/** V8 gives each of the first objects from a longer literal a layout of its own. Copies share one. */
export const maxLiteralKeys = 127;

/** Objects with more keys than this are unlikely to share their layout with other code's. */
const maxSharedLayoutKeys = 8;

/** Whether an element holds a number that V8 may have to box. */
function isWideNumber({ content }: ElementTerm): boolean {
  if (content.kind === "complex" || heldType(content.type) !== "number") return false;
  return content.type.max === undefined || content.type.max > 0x7fffffffn;
}

/** From nodes of many shapes, V8 reads a copy of a number if its property has held nothing else. */
export function startsUndefined(owner: ComplexType, element: ElementTerm): boolean {
  return isWideNumber(element) && [...membersOf(owner).values()].some((each) => each.isConditional);
}

/** Whether a reused node with so many keys needs a layout that no other object has. */
export function needsOwnLayout(type: ComplexType, keys: number): boolean {
  const [first] = membersOf(type).values();
  return keys <= maxSharedLayoutKeys && first !== undefined && isWideNumber(first.elements[0]);
}

/** Whether an element is always there and is held as an object, which a cursor can make once. */
export function hasPermanentObject(owner: ComplexType, element: ElementTerm): boolean {
  const { content, isArray, nillable, hidden } = element;
  const isObject = content.kind === "complex" || content.type.primitive === "hexBinary";
  return isObject && !owner.members.get(element)!.conditional && !isArray && !nillable && !hidden;
}

/** Whether the element's values are objects or strings, which the collector must trace. */
function isOnHeap({ content }: ElementTerm): boolean {
  return content.kind === "complex" || !["number", "boolean"].includes(heldType(content.type));
}

function isOptional({ hidden, isArray, occurs }: ElementTerm): boolean {
  return !hidden && !isArray && occurs.kind !== "once";
}

/** The logarithm of the number of shapes that a term can give its node. */
function shapeBits(term: Term): number {
  if (term.kind === "element") return Number(isOptional(term));
  const bits = term.children.map(shapeBits);
  if (term.kind === "sequence") return bits.reduce((sum, each) => sum + each, 0);
  return bits.reduce((most, each) => Math.max(most, each), 0);
}

const minSparseBits = 16;

/**
 * How a node of a tree is made. A "constructed" one stays young: see nodes/tree-nodes.ts in the
 * runtime. A "sparse" one can have too many shapes for V8's caches, and is reached by computed key.
 */
export type NodeShape = "literal" | "constructed" | "sparse";

export const nodeShapeOf = perObject((type: ComplexType): NodeShape => {
  if (shapeBits(type.group) >= minSparseBits) return "sparse";
  const members = [...membersOf(type).values()];
  const holdsYoung = members.some(({ elements }) => elements.some(isOnHeap));
  const isShort = members.filter(({ isConditional }) => !isConditional).length <= maxLiteralKeys;
  return holdsYoung && isShort ? "constructed" : "literal";
});

/** A choice is read from its description, as is a node that is reached by computed key. */
export function hasReader(type: ComplexType): boolean {
  return (
    type.group.kind === "sequence" && membersOf(type).size > 1 && nodeShapeOf(type) !== "sparse"
  );
}

/**
 * How an array of a tree is made. All but a "literal" one stay young. So that it has no spare room,
 * a "gathered" one is copied from a shared list, and a "fitted" one is replaced as it grows.
 */
export type ListShape = "literal" | "young" | "gathered" | "fitted";

export function listShapeOf(element: ElementTerm): ListShape {
  const { content } = element;
  if (content.kind === "complex") return "fitted";
  if (content.kind === "simple" && content.type.primitive === "string") return "gathered";
  return isOnHeap(element) ? "young" : "literal";
}

const maxOptionalKeys = 10;

/**
 * Nodes with many optional keys come in more shapes than V8 can cache, which makes asking for each
 * key slow. So the unparser walks the keys that such a node has, once, into a list.
 */
export function inputSlotsOf(type: ComplexType): ReadonlyMap<string, number> | undefined {
  const optional = [...type.members].filter(([element]) => isOptional(element));
  if (optional.length <= maxOptionalKeys) return undefined;
  const keys = optional.flatMap(([element, { key }]) =>
    canOverflow(element) ? [key, surplusKey(key)] : [key],
  );
  return new Map([...new Set(keys)].map((key, slot) => [key, slot]));
}
