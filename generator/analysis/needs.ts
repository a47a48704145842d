import { operandsOf } from "../expressions/operands.js";
import type { Query } from "../expressions/typed.js";
import { fixedLengthInBits } from "../terms/length.js";
import type { ComplexType, Direction, ElementTerm } from "../terms/term.js";
import type { Path, Way, Step, TypedExpression } from "./paths.js";

/*
 * What expressions need beyond the infoset is kept in a "side" object beside a node: hidden
 * elements, lengths, computed values, and the sides of children that have such things.
 */

export type Measure = `${"value" | "content"}${"Bits" | "Characters"}`;
/** "measuredLater" is for a length that more than the occurrence's own expressions ask for. */
export type Need = Measure | "measuredLater" | "value" | "side" | "reentered" | "read" | "counted";
export type QueryNode = TypedExpression & { readonly kind: "query" };

/** Every node of an expression, those in indexes too. */
export function subexpressionsOf(typed: TypedExpression): TypedExpression[] {
  const indexes =
    typed.kind === "query" && typed.path.kind === "descent"
      ? typed.path.ways[0]!.steps.flatMap(({ index }) => index ?? [])
      : [];
  return [typed, ...[...operandsOf(typed), ...indexes].flatMap(subexpressionsOf)];
}

export function measureOf(query: Query): Measure | undefined {
  if (query.kind !== "valueLength" && query.kind !== "contentLength") return undefined;
  const unit = query.units === "characters" ? "Characters" : "Bits";
  return query.kind === "valueLength" ? `value${unit}` : `content${unit}`;
}

/** A length that unparsing need not wait for: a constant, or one that the value itself shows. */
export function directLength(element: ElementTerm, entry: Measure): number | "ofValue" | undefined {
  const { content } = element;
  if (content.kind === "calculated") return 0;
  if (content.kind === "enumeration" || entry.endsWith("Characters")) return undefined;
  const bits = fixedLengthInBits(content.length);
  if (entry === "contentBits") return bits;
  if (content.kind === "complex" || element.nillable) return undefined;
  const { representation, conversion, length } = content;
  if (representation.kind !== "text" && representation.kind !== "bytes") return bits;
  if (element.outputValue || conversion.kind !== "none") return undefined;
  if (representation.kind === "bytes") {
    return "unitInBits" in length && length.unitInBits === 1 ? undefined : "ofValue";
  }
  const { encoding, escape, truncates } = representation;
  return encoding.charset && !escape && !truncates ? "ofValue" : undefined;
}

/** The ways of a path. One that ends at an open element has that as its only step. */
export function waysOf(path: Path): readonly Way[] {
  if (path.kind === "descent") return path.ways;
  const { owner, element } = path;
  const index = element.isArray
    ? ({
        kind: "occursIndex",
        type: { primitive: "unsignedInt", min: 1n, max: 1n << 32n },
      } as const)
    : undefined;
  const member = owner.members.get(element) ?? { key: element.name, conditional: false };
  const step: Step = { ...member, owner, elements: [element], index };
  return [{ steps: [step], forward: true, reenters: false }];
}

/** What must be kept in one direction. */
export class Needs {
  readonly #direction: Direction;
  readonly #fastPaths: boolean;
  readonly #kinds = new Map<ComplexType, Map<string, Set<Need>>>();
  /** The types that unparsing may write more than once. */
  readonly anchors = new Set<ComplexType>();

  constructor(direction: Direction, fastPaths: boolean) {
    this.#direction = direction;
    this.#fastPaths = fastPaths;
  }

  of(owner: ComplexType, element: ElementTerm): ReadonlySet<Need> {
    return this.#kinds.get(owner)?.get(owner.members.get(element)?.key ?? "") ?? new Set();
  }

  #mark({ owner, key }: Step, kind: Need): void {
    const byKey = this.#kinds.get(owner) ?? new Map<string, Set<Need>>();
    this.#kinds.set(owner, byKey.set(key, (byKey.get(key) ?? new Set()).add(kind)));
  }

  /** The entry that a query reads at the end of a way, if it reads one. */
  entryRead({ query, path }: QueryNode, { steps }: Way): Need | undefined {
    const elements = steps.at(-1)?.elements ?? [];
    const length = measureOf(query);
    if (this.#direction === "parse") return length;
    if (length) {
      const direct = new Set(elements.map((element) => directLength(element, length)));
      const isCalculated = elements.every(({ content }) => content.kind === "calculated");
      const isDirect =
        (this.#fastPaths || isCalculated) && direct.size === 1 && !direct.has(undefined);
      return isDirect ? undefined : length;
    }
    const readsValue = query.kind === "value" || query.kind === "checkConstraints";
    const isComputed = elements.some(({ outputValue }) => outputValue);
    return readsValue && isComputed && path.kind === "descent" ? "value" : undefined;
  }

  add(node: QueryNode): void {
    const { path } = node;
    const parses = this.#direction === "parse";
    for (const way of waysOf(path)) {
      const { steps } = way;
      const entry = this.entryRead(node, way);
      if (path.kind === "open" && !entry) continue;
      if (entry) this.#mark(steps.at(-1)!, entry);
      const isOwn = path.kind === "open" && path.isSelf;
      if (parses && entry && !isOwn) this.#mark(steps.at(-1)!, "measuredLater");
      let linked = entry ? steps.length - 1 : 0;
      if (parses && path.kind === "descent") {
        if (way.reenters) this.#mark(steps[0]!, "reentered");
        steps.forEach((step, at) => {
          const isCounted =
            ["count", "exists"].includes(node.query.kind) && at === steps.length - 1 && !step.index;
          this.#mark(step, isCounted && !way.reenters && !way.forward ? "counted" : "read");
          if (!step.elements[0]!.hidden) return;
          this.#mark(step, "value");
          linked = Math.max(linked, at);
        });
      }
      for (const step of steps.slice(0, linked)) this.#mark(step, "side");
      if (!parses && entry && way.forward) {
        this.anchors.add(path.kind === "open" ? path.owner : (path.selfOwner ?? path.anchor));
      }
    }
  }
}
