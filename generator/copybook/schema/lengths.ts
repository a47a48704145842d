import { pathTo, type ElementPart, type Part } from "../layout/parts.js";
import { unsupported } from "../refusals.js";

/* The length of a record's parts as an expression, for an RDW that no length prefix describes. */

/** A constant number of bytes, and terms to add to it. */
type Sum = readonly [number, ...string[]];

function added(sums: readonly Sum[]): Sum {
  return [
    sums.reduce((total, [bytes]) => total + bytes, 0),
    ...sums.flatMap(([, ...terms]) => terms),
  ];
}

function printed([bytes, ...terms]: Sum): string {
  return (bytes === 0 && terms.length > 0 ? terms : [bytes, ...terms]).join(" + ");
}

function sumOf(parts: readonly Part[], path: (element: ElementPart) => string): Sum {
  const sums = parts.map((part, at): Sum => {
    if (part.kind === "gap") return [typeof part.length === "number" ? part.length : 0];
    if (part.kind === "choice") {
      const each = part.branches.map((branch) => sumOf(branch.parts, path));
      if (new Set(each.map(printed)).size === 1) return each[0]!;
      const cases = part.branches.slice(0, -1).map(({ parts: [view] }, index) => {
        return `if (fn:exists(${path(view as ElementPart)})) then ${printed(each[index]!)} else `;
      });
      return [0, `(${cases.join("")}${printed(each.at(-1)!)})`];
    }
    const { item, storage, size } = part.placed;
    const one: Sum = storage ? [size] : sumOf(part.parts, path);
    if (!item.occurs) return one;
    if (one.length > 1)
      unsupported("a table of entries that vary in length under this layout of RDW", item.location);
    const next = parts[at + 1];
    const isFull = !part.count || (next?.kind === "gap" && next.length === part);
    return isFull ? [one[0] * item.occurs.max] : [0, `fn:count(${path(part)}) * ${one[0]}`];
  });
  return added(sums);
}

/** `extra` bytes more than the parts take. `prefix` leads from the expression to the record. */
export function lengthExpression(parts: readonly Part[], extra: number, prefix: string): string {
  return printed(added([[extra], sumOf(parts, (element) => prefix + pathTo(element, []))]));
}
