import type { ElementInfo, GroupInfo, TermInfo } from "./description.js";
import { elementsOfTerm, infosetKey } from "./terms.js";

/* The part of a document that surrounds its records. `keys` lead from the root to their array. */

type Content = Readonly<Record<string, unknown>>;

/** The elements that the keys name, after the root. */
export function routeOfKeys(root: ElementInfo, keys: readonly string[]): ElementInfo[] {
  let parent = root;
  return keys.map((key) => {
    const children = elementsOfTerm(parent.type as GroupInfo);
    return (parent = children.find((child) => infosetKey(child) === key)!);
  });
}

/** A copy of the document, as shallow as can be, that has `records` for their array. */
export function withRecords(document: unknown, keys: readonly string[], records: unknown): unknown {
  const [key, ...rest] = keys;
  if (key === undefined) return records;
  const content = document as Content | null | undefined;
  return { ...content, [key]: withRecords(content?.[key], rest, records) };
}

/** The header, with the trailer's elements added. */
export function joinEnvelope(header: unknown, trailer: unknown, keys: readonly string[]): unknown {
  const [key, ...rest] = keys;
  const [first, second] = [header, trailer] as (Content | undefined)[];
  const joined = { ...first, ...second };
  if (key === undefined || rest.length === 0) return joined;
  return { ...joined, [key]: joinEnvelope(first?.[key], second?.[key], rest) };
}

export type EnvelopeSide = "header" | "trailer";

function sideOfTerm(term: TermInfo, route: readonly ElementInfo[], side: EnvelopeSide): TermInfo[] {
  if (term.kind === "element") {
    const element = route.length > 1 && sideOfEnvelope(term, route.slice(1), side);
    return element ? [element] : [];
  }
  const terms = term.kind === "sequence" ? term.items : term.branches.map((each) => each.term);
  const at = terms.findIndex((each) => elementsOfTerm(each).includes(route[0]!));
  const inner = sideOfTerm(terms[at]!, route, side);
  if (term.kind === "choice") return inner;
  return side === "header" ? [...terms.slice(0, at), ...inner] : [...inner, ...terms.slice(at + 1)];
}

/** An element with only what comes before or after the records. Undefined if that is nothing. */
export function sideOfEnvelope(
  element: ElementInfo,
  route: readonly ElementInfo[],
  side: EnvelopeSide,
): ElementInfo | undefined {
  const items = sideOfTerm(element.type as GroupInfo, route, side);
  return items.length > 0 ? { ...element, type: { kind: "sequence", items } } : undefined;
}
