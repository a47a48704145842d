import { Fault } from "../../runtime-min/core/errors.js";
import type { SourceLocation } from "../diagnostics/diagnostics.js";
import { typeExpression } from "../expressions/type-expression.js";
import type { Environment } from "../expressions/typed.js";
import type { VariableDeclaration } from "../schema/components.js";
import { isExpression } from "../schema/properties.js";
import type { SourceText } from "../schema/source-text.js";
import type { Syntax } from "../syntax/xpath-tree.js";
import { parseExpression, pathsIn, type PathOutline } from "../syntax/xpath.js";
import { gathered, numbering } from "../terms/memo.js";
import type { TermContext } from "../terms/reader.js";
import type { ComplexType, Direction, ElementTerm, Expression, Term } from "../terms/term.js";
import { clarkName, type QName } from "../xml/element.js";
import { PathResolver, type Level, type Path, type TypedExpression } from "./paths.js";

export type AnalysisContext = Omit<TermContext, "directions">;

/** A complex type with its expressions typed, for all the places where their paths lead alike. */
export interface Instance {
  readonly type: ComplexType;
  /** The levels above its first use. Where an absolute path starts at its node, it has no other. */
  readonly depth: number;
  readonly typed: ReadonlyMap<Expression, TypedExpression>;
  readonly children: ReadonlyMap<ElementTerm, Instance>;
}

/** A path as far as it matters here: so many levels up, or from the root, and then down by names. */
interface Reach {
  readonly up: number | "root";
  readonly names: readonly string[];
}

export function termsOf(term: Term): Term[] {
  return term.kind === "element" ? [term] : [term, ...term.children.flatMap(termsOf)];
}

function reachOf({ absolute, steps }: PathOutline, startsBelow: boolean): Reach {
  const names: string[] = [];
  let up = startsBelow ? -1 : 0;
  for (const step of steps) {
    if (typeof step === "object") names.push(step.name);
    else if (step === "parent" && names.pop() === undefined) up++;
  }
  return { up: absolute ? "root" : up, names };
}

function outlinesOf({ source }: Expression, maxDepth: number): PathOutline[] {
  try {
    return isExpression(source) ? pathsIn(parseExpression(source.text, maxDepth)) : [];
  } catch (thrown) {
    // Typing the expression reports it.
    if (thrown instanceof Fault) return [];
    throw thrown;
  }
}

export function environmentOf(
  context: AnalysisContext,
  resolvePath: Environment<Path>["resolvePath"],
  location: SourceLocation,
  directions: readonly Direction[],
  requireInSomeUse: Environment<Path>["requireInSomeUse"] = () => {},
): Environment<Path> {
  const { diagnostics, tunables, plugins, schema } = context;
  const variable = (name: QName): VariableDeclaration => {
    const found =
      schema.variables.find((each) => clarkName(each) === clarkName(name)) ??
      diagnostics.fail(`variable ${clarkName(name)} is not defined`, location);
    if (
      found.direction !== "both" &&
      directions.some((each) => `${each}Only` !== found.direction)
    ) {
      const message = `variable ${found.name} is ${found.direction}, so reading it here fails in the other direction`;
      diagnostics.warn("failsIfReached", message, location);
    }
    return found;
  };
  const functions = plugins.filter((each) => each.kind === "function");
  return { diagnostics, tunables, functions, resolvePath, variable, requireInSomeUse };
}

/**
 * Types every expression in every place where it is used. Two uses of a type share an instance if
 * the paths that leave it lead alike, so the work is not proportional to the number of paths.
 */
export class Instances {
  readonly all: Instance[] = [];
  readonly #context: AnalysisContext;
  readonly #known = new Map<string, Instance>();
  readonly #id = numbering();
  /** By the place and part of an expression: the error, until some use of it meets the rule. */
  readonly #unmet = new Map<string, (() => void) | undefined>();

  constructor(context: AnalysisContext) {
    this.#context = context;
  }

  /** The paths inside a type that end at or above its element. `up` counts from that element. */
  readonly #reachesOf: (type: ComplexType) => ReadonlySet<Reach> = gathered((type) => {
    const found = termsOf(type.group).flatMap((term) => {
      const isElement = term.kind === "element";
      const own = term.expressions
        .flatMap((each) => outlinesOf(each, this.#context.tunables.maxExpressionDepth))
        .map((each) => reachOf(each, isElement));
      if (!isElement || term.content.kind !== "complex") return own;
      const inner = [...this.#reachesOf(term.content.type)];
      return [
        ...own,
        ...inner.map(({ up, names }): Reach => ({ up: up === "root" ? up : up - 1, names })),
      ];
    });
    const leaving = found.filter(
      ({ up, names }) => up === "root" || up > (names.length > 0 ? 0 : -1),
    );
    return new Map(leaving.map((each) => [JSON.stringify(each), each])).values();
  });

  /** The open elements that decide where a path leads. */
  #signature({ up, names }: Reach, chain: readonly Level[]): string {
    let depth = up === "root" ? -1 : chain.length - 1 - up;
    if (depth < -1) return "!";
    const seen = names.length === 0 && depth >= 0 ? [chain[depth]!.term] : [];
    for (const name of names) {
      const term = chain[++depth]?.term as ElementTerm | undefined;
      if (term) seen.push(term);
      if (term?.name !== name) break;
    }
    return seen.map((term) => this.#id(term)).join("/");
  }

  #requireInSomeUse(
    { text, location }: SourceText,
    holds: boolean,
    part: Syntax,
    why: string,
  ): void {
    const key = JSON.stringify([location, part]);
    const report = () => this.#context.diagnostics.error(`in ${text.trim()}: ${why}`, location);
    if (holds || !this.#unmet.has(key)) this.#unmet.set(key, holds ? undefined : report);
  }

  ofDocument(type: ComplexType): Instance {
    const instance = this.#instanceOf(type, []);
    for (const report of this.#unmet.values()) report?.();
    return instance;
  }

  /** `chain` leads to an element of the type. */
  #instanceOf(type: ComplexType, chain: readonly Level[]): Instance {
    const signatures = [...this.#reachesOf(type)].map((reach) => this.#signature(reach, chain));
    const key = `${this.#id(type)}:${signatures.join(",")}`;
    const known = this.#known.get(key);
    if (known) return known;
    const typed = new Map<Expression, TypedExpression>();
    const children = new Map<ElementTerm, Instance>();
    const instance = { type, depth: chain.length, typed, children };
    this.#known.set(key, instance);
    const { diagnostics } = this.#context;
    for (const term of termsOf(type.group)) {
      const here = [...chain, { type, term }];
      for (const expression of term.expressions) {
        const { source, target, directions } = expression;
        const resolver = new PathResolver(here, expression, diagnostics);
        const resolve = resolver.resolve.bind(resolver);
        const requireInSomeUse = this.#requireInSomeUse.bind(this, source);
        const environment = environmentOf(
          this.#context,
          resolve,
          source.location,
          directions,
          requireInSomeUse,
        );
        diagnostics.attempt(() =>
          typed.set(expression, typeExpression(source, target, environment)),
        );
      }
      if (term.kind === "element" && term.content.kind === "complex") {
        children.set(term, this.#instanceOf(term.content.type, here));
      }
    }
    this.all.push(instance);
    return instance;
  }
}
