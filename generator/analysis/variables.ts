import { typeExpression } from "../expressions/type-expression.js";
import type { VariableDeclaration } from "../schema/components.js";
import { gathered } from "../terms/memo.js";
import type { Term } from "../terms/term.js";
import { innerTerms } from "../terms/traits.js";
import { environmentOf, type AnalysisContext } from "./instances.js";
import type { TypedExpression } from "./paths.js";
import { subexpressionsOf } from "./needs.js";

/** The default of each variable, ordered so that each follows those that it reads (section 7.7.1). */
export function typeDefaults(
  context: AnalysisContext,
): ReadonlyMap<VariableDeclaration, TypedExpression | undefined> {
  const { diagnostics, schema } = context;
  const ordered = new Map<VariableDeclaration, TypedExpression | undefined>();
  const open = new Set<VariableDeclaration>();
  const visit = (variable: VariableDeclaration): void => {
    if (ordered.has(variable)) return;
    const { defaultValue, primitive, location, name } = variable;
    const refuse = (why: string) =>
      diagnostics.fail(`the default of variable ${name} ${why}`, location);
    if (open.has(variable)) refuse("depends on itself");
    open.add(variable);
    const environment = environmentOf(context, () => refuse("cannot hold a path"), location, []);
    const typed = defaultValue && typeExpression(defaultValue, { primitive }, environment);
    for (const node of typed ? subexpressionsOf(typed) : []) {
      if (node.kind === "variable") visit(node.variable);
    }
    ordered.set(variable, typed);
  };
  for (const variable of schema.variables) {
    diagnostics.attempt(() => visit(variable));
    open.clear();
  }
  return ordered;
}

/** The variables that a term or anything in it sets. */
export const variablesSetWithin: (term: Term) => ReadonlySet<VariableDeclaration> = gathered(
  (term) => [
    ...term.statements.setVariables.map(({ variable }) => variable),
    ...((term.kind === "sequence" && term.layer?.results) || []),
    ...innerTerms(term).flatMap((inner) => [...variablesSetWithin(inner)]),
  ],
);
