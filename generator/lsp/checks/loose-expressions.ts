import { environmentOf, termsOf, type AnalysisContext } from "../../analysis/instances.js";
import { PathResolver, type Level, type Path } from "../../analysis/paths.js";
import type { Diagnostics } from "../../diagnostics/diagnostics.js";
import { typeExpression } from "../../expressions/type-expression.js";
import type { PathStep } from "../../expressions/typed.js";
import type { ComplexType, Document } from "../../terms/term.js";

/** What is known of the place where a definition will be used. */
export interface Surround {
  /** It is an element, which an absolute path may name as the root. */
  readonly isElement: boolean;
  /** It is a group, whose members may have siblings. */
  readonly isGroup: boolean;
  /** Where the faults of paths go. */
  readonly pathDiagnostics: Diagnostics;
}

/** Whether a path leads out of the definition, which is the first level of `chain`. */
function leaves(
  chain: readonly Level[],
  absolute: boolean,
  steps: readonly PathStep<Path>[],
  { isElement, isGroup }: Surround,
): boolean {
  const names = (step: PathStep<Path>, level: Level | undefined) =>
    step.kind === "child" &&
    [...(level?.type.members.keys() ?? [])].some(({ name }) => name === step.names[0]!.name);
  if (absolute) return !isElement || !names(steps[0]!, chain[0]);
  let depth = chain.length - (chain.at(-1)!.term.kind === "element" ? 1 : 2);
  return steps.some((step) => {
    if (step.kind === "parent") return --depth < (step.name && !isElement ? 1 : 0);
    return step.kind === "child" && depth++ === 0 && isGroup && !names(step, chain[1]);
  });
}

/** Types the expressions of a definition as far as their paths stay within it. */
export function checkLooseExpressions(
  document: Document,
  context: AnalysisContext,
  surround: Surround,
): void {
  const { diagnostics } = context;
  const seen = new Set<ComplexType>();
  const visit = (type: ComplexType, around: readonly Level[]): void => {
    if (seen.has(type)) return;
    seen.add(type);
    for (const term of termsOf(type.group)) {
      const chain = [...around, { type, term }];
      for (const expression of term.expressions) {
        const { source, target, directions } = expression;
        const resolver = new PathResolver(chain, expression, surround.pathDiagnostics);
        const resolve: PathResolver["resolve"] = (absolute, steps) =>
          leaves(chain, absolute, steps, surround)
            ? diagnostics.abandon()
            : resolver.resolve(absolute, steps);
        const environment = environmentOf(context, resolve, source.location, directions);
        diagnostics.attempt(() => typeExpression(source, target, environment));
      }
      if (term.kind === "element" && term.content.kind === "complex")
        visit(term.content.type, chain);
    }
  };
  visit(document.type, []);
}
