import type { VariableDeclaration } from "../schema/components.js";
import type { Tunables } from "../schema/tunables.js";
import type { Direction, Document, Expression } from "../terms/term.js";
import { findChains, type Chains } from "./chains.js";
import { usesLeastSignificantBitFirst, usesMostSignificantBitFirst } from "./effects.js";
import { Instances, termsOf, type AnalysisContext, type Instance } from "./instances.js";
import { findLocalVariables } from "./local-variables.js";
import { Needs, subexpressionsOf } from "./needs.js";
import type { TypedExpression } from "./paths.js";
import { findAwaited, findPending } from "./pending.js";
import { checkRecursivePrefixes } from "./prefixes.js";
import { surroundingsIn, type Surroundings } from "./surroundings.js";
import { typeDefaults } from "./variables.js";

/** What holds of a schema, whatever is generated from it. */
export interface Analysis {
  readonly document: Document;
  /** Of the document's type. */
  readonly instance: Instance;
  /** Each comes before those that contain it, unless it contains them too. */
  readonly instances: readonly Instance[];
  readonly needs: Readonly<Record<Direction, Needs>>;
  readonly pending: ReadonlySet<Expression>;
  readonly chains: Chains;
  /** The variables that an unparser may read before it sets them. */
  readonly awaited: ReadonlySet<VariableDeclaration>;
  /** The variables in use, in the order of definition, each with its default. */
  readonly variables: ReadonlyMap<VariableDeclaration, TypedExpression | undefined>;
  /** Those that the schema sets, or gives new instances in the state. */
  readonly assigned: ReadonlySet<VariableDeclaration>;
  /** Those whose new instances are constants of a function, and no part of the state. */
  readonly local: ReadonlySet<VariableDeclaration>;
  readonly surroundings: Surroundings;
  readonly mixesBitOrders: boolean;
  readonly fastPaths: boolean;
  readonly tunables: Tunables;
}

/** Throws a `SchemaError`. After this, nothing more can be wrong with the schema. */
export function analyse(
  document: Document,
  context: AnalysisContext,
  fastPaths: boolean,
): Analysis {
  const instances = new Instances(context);
  const instance = instances.ofDocument(document.type);
  const defaults = typeDefaults(context);
  if (document.directions.includes("unparse"))
    checkRecursivePrefixes(instances.all, context.diagnostics);
  context.diagnostics.throwIfErrors();

  const needs = {
    parse: new Needs("parse", fastPaths),
    unparse: new Needs("unparse", fastPaths),
  };
  const used = new Set<VariableDeclaration>();
  const assigned = new Set<VariableDeclaration>();
  for (const { type, typed } of instances.all) {
    for (const term of termsOf(type.group)) {
      const { newVariables, setVariables } = term.statements;
      for (const { variable } of [...newVariables, ...setVariables]) assigned.add(variable);
      const layer = term.kind === "sequence" ? term.layer : undefined;
      for (const variable of layer?.parameters ?? []) used.add(variable);
      for (const variable of layer?.results ?? []) assigned.add(variable);
    }
    for (const [{ directions, source }, expression] of typed) {
      for (const node of subexpressionsOf(expression)) {
        if (node.kind === "variable") used.add(node.variable);
        if (node.kind === "query") for (const direction of directions) needs[direction].add(node);
        if (node.kind === "lookAhead" && !directions.includes("parse") && directions.length > 0) {
          const message = "dfdlx:lookAhead cannot be used to unparse";
          context.diagnostics.warn("failsIfReached", message, source.location);
        }
      }
    }
  }
  for (const [variable, value] of [...defaults].reverse()) {
    if (!value || value.kind === "literal") continue;
    used.add(variable);
    for (const node of subexpressionsOf(value))
      if (node.kind === "variable") used.add(node.variable);
  }
  context.diagnostics.throwIfErrors();

  const { root } = document;
  const awaited = findAwaited(instances.all, needs.unparse, document.type);
  const pending = findPending(instances.all, needs.unparse, awaited);
  const local = findLocalVariables(fastPaths ? instances.all : [], pending);
  return {
    document,
    awaited,
    instance,
    instances: instances.all,
    needs,
    pending,
    chains: findChains(instances.all, needs.unparse, pending),
    variables: new Map(
      [...defaults].filter(([variable]) => used.has(variable) || assigned.has(variable)),
    ),
    assigned: new Set([...assigned].filter((variable) => !local.has(variable))),
    local,
    surroundings: surroundingsIn(root),
    mixesBitOrders: usesLeastSignificantBitFirst(root) && usesMostSignificantBitFirst(root),
    fastPaths,
    tunables: context.tunables,
  };
}
