import type { SchemaNode } from "../../schema/nodes.js";
import type { Outline } from "./outline.js";

function rootsAbove(outline: Outline, start: readonly SchemaNode[]): SchemaNode[] {
  const above = new Set(start);
  for (const node of above) for (const owner of outline.ownersOf(node)) above.add(owner);
  const isRoot = (node: SchemaNode) =>
    node.xml.name === "element" && outline.isGlobal(node) && outline.usersOf(node).length === 0;
  const roots = [...above].filter(isRoot);
  return roots.length > 0 ? roots : [...outline.definitions.all("element").values()];
}

/**
 * The elements that the next step of a path could name, after `steps` in an expression on
 * `subject`. A definition that is used in several places gives the elements of them all.
 */
export function elementsAfter(
  outline: Outline,
  subject: SchemaNode,
  { isAbsolute, steps }: { readonly isAbsolute: boolean; readonly steps: readonly string[] },
): SchemaNode[] {
  const start = subject.xml.name === "element" ? [subject] : outline.ownersOf(subject);
  const below = (node: SchemaNode | undefined) => {
    if (!node) return rootsAbove(outline, start);
    return node.xml.name === "element" ? outline.childrenOf(node) : outline.membersOf(node);
  };
  // A trail is the way down so far, so that ".." goes back along it. The document's is empty.
  let trails: (readonly SchemaNode[])[] = isAbsolute ? [[]] : start.map((node) => [node]);
  for (const step of steps.filter((each) => each !== ".")) {
    trails = trails.flatMap((trail) => {
      if (step !== "..") {
        const named = below(trail.at(-1)).filter(
          (node) => outline.elementName(node)?.name === step,
        );
        return named.map((node) => [...trail, node]);
      }
      if (trail.length !== 1) return trail.length === 0 ? [] : [trail.slice(0, -1)];
      return outline.ownersOf(trail[0]!).map((node) => [node]);
    });
    trails = [...new Map(trails.map((trail) => [trail.at(-1), trail])).values()];
  }
  return [...new Set(trails.flatMap((trail) => below(trail.at(-1))))];
}
