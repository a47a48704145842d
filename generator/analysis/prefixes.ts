import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { fixedLengthInBits } from "../terms/length.js";
import { isRecursive } from "../terms/recursion.js";
import type { ElementTerm, SimpleContent, Term, Varint } from "../terms/term.js";
import { anywhereWithin } from "../terms/traits.js";
import type { Instance } from "./instances.js";

/* Length prefixes whose own length is known only when their content has been written. */

export const alignsBeyondByte = anywhereWithin(({ framing }) => framing.alignmentInBits > 8);

const asksPosition = anywhereWithin(({ expressions }) =>
  expressions.some(({ source }) => source.text.includes("currentPosition")),
);

function prefixContentOf(term: Term): SimpleContent | undefined {
  const length = term.kind === "element" && "length" in term.content && term.content.length;
  return length && length.kind === "prefixed"
    ? (length.prefix.content as SimpleContent)
    : undefined;
}

/** The prefix of an element whose content is the same bytes wherever it starts, if it is a varint. */
export function movingPrefixOf(element: ElementTerm): Varint | undefined {
  const { content } = element;
  const length = prefixContentOf(element)?.length;
  const inner = content.kind === "complex" ? content.type.group : undefined;
  const isPlaced = inner && (alignsBeyondByte(inner) || asksPosition(inner));
  return length?.kind === "varint" && !isPlaced ? length : undefined;
}

/** Other such content is written again until its prefix is right, which each level would double. */
export function checkRecursivePrefixes(instances: readonly Instance[], to: Diagnostics): void {
  for (const { children } of instances.filter(({ type }) => isRecursive(type))) {
    for (const [element, { type }] of children) {
      const prefix = isRecursive(type) && prefixContentOf(element);
      if (!prefix || fixedLengthInBits(prefix.length) !== undefined || movingPrefixOf(element))
        continue;
      const feature =
        "unparsing recursion through a prefix of varying length, unless it is a varint before content that does not depend on its position";
      to.attempt(() => to.unsupported(feature, element.location));
    }
  }
}
