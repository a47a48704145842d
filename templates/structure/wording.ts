import type { ChoiceTerm, Term } from "../../generator/terms/term.js";
import { elementsOf } from "../../generator/terms/traits.js";
import { ANY_BRANCH } from "../../runtime-min/core/report.js";

/* What a choice that fails says that it expected. */

const maxListed = 8;

function listed(items: readonly string[]): string {
  return [...items.slice(0, maxListed), ...(items.length > maxListed ? ["…"] : [])].join(", ");
}

function nameOf(branch: Term): string {
  return branch.name ?? elementsOf(branch)[0]?.name ?? "none";
}

export function describeBranches({ children }: ChoiceTerm): string {
  return `${ANY_BRANCH} (${listed(children.map(nameOf))})`;
}

export function describeBranchKeys({ dispatch }: ChoiceTerm): string {
  const keys = dispatch!.keys.flatMap(({ texts, ranges }) => [
    ...texts.map((text) => JSON.stringify(text)),
    ...ranges.map(([low, high]) => `${low} to ${high}`),
  ]);
  return `a choiceDispatchKey that one of the branches has (${listed(keys)})`;
}
