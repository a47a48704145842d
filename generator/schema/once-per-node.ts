import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { attribute } from "../xml/element.js";
import { usualName } from "./names.js";
import type { SchemaNode } from "./nodes.js";

/** Keeps every stage that recurses over components well within the stack. */
const maxDepth = 250;

/**
 * Does `work` once for each node, however often it is asked, and gives up again if it gave up
 * before. A node that is asked for during its own work is circular, which is an error.
 */
export function oncePerNode<T extends object>(
  diagnostics: Diagnostics,
  work: (node: SchemaNode) => T,
  whyNotCircular = "DFDL allows no recursion",
): (node: SchemaNode) => T {
  const results = new Map<SchemaNode, T | undefined>();
  const active = new Set<SchemaNode>();
  return (node) => {
    if (active.has(node)) {
      const subject = `${usualName(node.xml)} ${attribute(node.xml, "name") ?? "here"}`;
      diagnostics.fail(`the ${subject} refers to itself; ${whyNotCircular}`, node.location);
    }
    if (!results.has(node)) {
      if (active.size === maxDepth) {
        diagnostics.unsupported(`definitions nested more than ${maxDepth} deep`, node.location);
      }
      active.add(node);
      results.set(
        node,
        diagnostics.attempt(() => work(node)),
      );
      active.delete(node);
    }
    return results.get(node) ?? diagnostics.abandon();
  };
}
