import { isBytes } from "../core/bytes.js";
import type { ElementInfo, TermInfo } from "../infoset/description.js";
import { sideOfEnvelope } from "../infoset/envelope.js";
import { infosetKey, surplusKey } from "../infoset/terms.js";
import { ByteSpan, copySpan } from "../nodes/nodes.js";

/*
 * Copies of what a writer needs after the caller has it back. They follow the schema, so any kind of
 * object serves. What is of the wrong kind stays as it is, for the unparser to refuse.
 */

type Content = Record<string, unknown>;

/** A copy of one occurrence of an element. */
export function copyInput({ type }: ElementInfo, value: unknown): unknown {
  if (isBytes(value)) return new Uint8Array(value);
  if (value instanceof ByteSpan) return copySpan(value);
  const isNode = typeof value === "object" && value !== null && !Array.isArray(value);
  if (type.kind === "simple" || !isNode) return value;
  const copy: Content = {};
  copyTerm(type, value as Content, copy);
  return copy;
}

function setKey(node: Content, key: string, value: unknown): void {
  if (value !== undefined || key in node) node[key] = value;
}

function copyTerm(term: TermInfo, from: Content, to: Content): void {
  if (term.kind === "sequence") for (const item of term.items) copyTerm(item, from, to);
  else if (term.kind === "choice") {
    setKey(to, term.caseKey, from[term.caseKey]);
    for (const branch of term.branches) copyTerm(branch.term, from, to);
  } else {
    const copyAll = (value: unknown) =>
      Array.isArray(value) ? value.map((item) => copyInput(term, item)) : copyInput(term, value);
    const key = infosetKey(term);
    setKey(to, key, copyAll(from[key]));
    if (term.unboundedByFormat) setKey(to, surplusKey(key), copyAll(from[surplusKey(key)]));
  }
}

/** Replaces all in `node` that follows the records by what `latest` has. `route` leads to them. */
export function copyTrailer(
  element: ElementInfo,
  route: readonly ElementInfo[],
  latest: unknown,
  node: Content,
): void {
  const [next, ...rest] = route as [ElementInfo, ...ElementInfo[]];
  const from = (latest ?? {}) as Content;
  const own = sideOfEnvelope(element, [next], "trailer");
  if (own) copyTerm(own.type as TermInfo, from, node);
  const key = infosetKey(next);
  if (rest.length > 0) copyTrailer(next, rest, from[key], node[key] as Content);
}
