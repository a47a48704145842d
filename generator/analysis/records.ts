import { operandsOf } from "../expressions/operands.js";
import type { Query } from "../expressions/typed.js";
import { fixedLengthInBits } from "../terms/length.js";
import type { ComplexType, Direction, ElementTerm } from "../terms/term.js";
import type { Path, Route, Step, TypedExpression } from "./paths.js";

/*
 * What expressions need beyond the infoset is kept in a "side" object beside a node: hidden
 * elements, lengths, computed values, and the sides of children that have such things.
 */

export type LengthRecord = `${"value" | "content"}${"Bits" | "Characters"}`;
/** "measuredLater" is for a length that more than the occurrence's own expressions ask for. */
export type RecordKind =
  LengthRecord | "measuredLater" | "value" | "side" | "reentered" | "read" | "counted";
export type QueryNode = TypedExpression & { readonly kind: "query" };

/** Every node of an expression, those in indexes too. */
export function nodesOf(typed: TypedExpression): TypedExpression[] {
  const indexes =
    typed.kind === "query" && typed.path.kind === "descent"
      ? typed.path.routes[0]!.steps.flatMap(({ index }) => index ?? [])
      : [];
  return [typed, ...[...operandsOf(typed), ...indexes].flatMap(nodesOf)];
}

export function lengthRecordOf(query: Query): LengthRecord | undefined {
  if (query.kind !== "valueLength" && query.kind !== "contentLength") return undefined;
  const unit = query.units === "characters" ? "Characters" : "Bits";
  return query.kind === "valueLength" ? `value${unit}` : `content${unit}`;
}

/** A length that unparsing need not wait for: a constant, or one that the value itself shows. */
export function directLength(
  element: ElementTerm,
  record: LengthRecord,
): number | "ofValue" | undefined {
  const { content } = element;
  if (content.kind === "calculated") return 0;
  if (content.kind === "enumeration" || record.endsWith("Characters")) return undefined;
  const bits = fixedLengthInBits(content.length);
  if (record === "contentBits") return bits;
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

/** The routes of a path. One that ends at an open element has that as its only step. */
export function routesOf(path: Path): readonly Route[] {
  if (path.kind === "descent") return path.routes;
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

/** What must be recorded in one direction. */
export class Records {
  readonly #direction: Direction;
  readonly #fastPaths: boolean;
  readonly #kinds = new Map<ComplexType, Map<string, Set<RecordKind>>>();
  /** The types that unparsing may write more than once. */
  readonly anchors = new Set<ComplexType>();

  constructor(direction: Direction, fastPaths: boolean) {
    this.#direction = direction;
    this.#fastPaths = fastPaths;
  }

  of(owner: ComplexType, element: ElementTerm): ReadonlySet<RecordKind> {
    return this.#kinds.get(owner)?.get(owner.members.get(element)?.key ?? "") ?? new Set();
  }

  #mark({ owner, key }: Step, kind: RecordKind): void {
    const byKey = this.#kinds.get(owner) ?? new Map<string, Set<RecordKind>>();
    this.#kinds.set(owner, byKey.set(key, (byKey.get(key) ?? new Set()).add(kind)));
  }

  /** The record that a query reads at the end of a route, if it reads one. */
  recordRead({ query, path }: QueryNode, { steps }: Route): RecordKind | undefined {
    const elements = steps.at(-1)?.elements ?? [];
    const length = lengthRecordOf(query);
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
    for (const route of routesOf(path)) {
      const { steps } = route;
      const record = this.recordRead(node, route);
      if (path.kind === "open" && !record) continue;
      if (record) this.#mark(steps.at(-1)!, record);
      const isOwn = path.kind === "open" && path.isSelf;
      if (parses && record && !isOwn) this.#mark(steps.at(-1)!, "measuredLater");
      let linked = record ? steps.length - 1 : 0;
      if (parses && path.kind === "descent") {
        if (route.reenters) this.#mark(steps[0]!, "reentered");
        steps.forEach((step, at) => {
          const isCounted =
            ["count", "exists"].includes(node.query.kind) && at === steps.length - 1 && !step.index;
          this.#mark(step, isCounted && !route.reenters && !route.forward ? "counted" : "read");
          if (!step.elements[0]!.hidden) return;
          this.#mark(step, "value");
          linked = Math.max(linked, at);
        });
      }
      for (const step of steps.slice(0, linked)) this.#mark(step, "side");
      if (!parses && record && route.forward) {
        this.anchors.add(path.kind === "open" ? path.owner : (path.selfOwner ?? path.anchor));
      }
    }
  }
}
