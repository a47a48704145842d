import type { ComplexType, Document, ElementTerm, Expression } from "../../terms/term.js";
import type { Analysis } from "../analyse.js";
import { termsOf } from "../instances.js";
import { subexpressionsOf, waysOf } from "../needs.js";
import { Pruner, type Referred, type Wanted } from "./pruning.js";
import { trialOfRoot } from "./trials.js";

export function expressionsIn(document: ComplexType): Set<Expression> {
  const types = new Set([document]);
  const expressions = new Set<Expression>();
  for (const { group } of types) {
    for (const term of termsOf(group)) {
      for (const each of term.expressions) expressions.add(each);
      if (term.kind === "element" && term.content.kind === "complex") types.add(term.content.type);
    }
  }
  return expressions;
}

/** Adds the elements that some of the schema's expressions refer to, wherever those are used. */
export function addReferred(
  { instances }: Analysis,
  kept: Set<Expression>,
  referred: Referred,
): void {
  for (const [expression, typed] of instances.flatMap((each) => [...each.typed])) {
    if (!kept.has(expression)) continue;
    const elements = subexpressionsOf(typed)
      .flatMap((node) => (node.kind === "query" ? waysOf(node.path) : []))
      .flatMap(({ steps }) => steps.flatMap((step) => step.elements));
    for (const element of elements) {
      referred.named.add(element);
      if (expression.directions.includes("parse")) referred.read.add(element);
    }
  }
}

/**
 * A document that gives, from good data, what is `wanted` of the root's children. The rest is hidden
 * and passed over. An expression that stays keeps the elements that it reads, and those keep theirs.
 */
export function selectIn(analysis: Analysis, wanted: Wanted, isWholeInput: boolean): Document {
  const { document } = analysis;
  const referred: Referred = { named: new Set(), read: new Set() };
  const count = () => referred.named.size + referred.read.size;
  const ofDocument: Wanted = { children: new Map([["root", wanted]]), keepsOthers: true };
  for (;;) {
    const type = new Pruner(analysis, referred).type(
      document.type,
      ofDocument,
      trialOfRoot(isWholeInput),
    );
    const known = count();
    addReferred(analysis, expressionsIn(type), referred);
    if (count() > known) continue;
    const root = type.group.children[0] as ElementTerm;
    const directions = document.directions.filter((each) => each === "parse");
    return { ...document, root, type, directions, isSelection: true };
  }
}
