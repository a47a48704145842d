import { perObject } from "../terms/memo.js";
import { isRecursive } from "../terms/recursion.js";
import type { ComplexType } from "../terms/term.js";

/**
 * The node of an enclosing element, at which a path starts. Its type alone tells it from the others,
 * unless that is recursive. Equal ones are one object.
 */
export interface OpenNode {
  readonly type: ComplexType;
  /** For a relative path: how many levels it lies above the content at hand. */
  readonly levelsUp?: number;
  /** For an absolute path: how many levels it lies below the document. */
  readonly depth?: number;
}

const nodesOf = perObject((_type: ComplexType) => new Map<string, OpenNode>());

export function openNode(node: OpenNode): OpenNode {
  const { type, levelsUp, depth } = node;
  const nodes = nodesOf(type);
  const key = isRecursive(type) ? `${levelsUp} ${depth}` : "";
  if (!nodes.has(key)) nodes.set(key, key ? node : { type });
  return nodes.get(key)!;
}

/** Whether it is the node of some content itself. */
export function isNodeOf(content: { type: ComplexType; depth: number }, node: OpenNode): boolean {
  const { type, levelsUp = 0, depth = content.depth } = node;
  return type === content.type && levelsUp === 0 && depth === content.depth;
}

/** The same node, as the content one level further out knows it. */
export function fromParent(node: OpenNode): OpenNode {
  const { type, levelsUp } = node;
  return levelsUp ? openNode({ type, levelsUp: levelsUp - 1 }) : node;
}
