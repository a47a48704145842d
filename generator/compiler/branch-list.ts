import type { Analysis } from "../analysis/analyse.js";
import { withoutBranches, type LeftOut } from "../analysis/branches/subset.js";
import { termsOf } from "../analysis/instances.js";
import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { suggestion } from "../schema/suggestion.js";
import { lenderOfCases } from "../terms/case-names.js";
import type { ComplexType, Document, Term } from "../terms/term.js";
import { elementsOf } from "../terms/traits.js";

/* The option `branches`: from the names that a user gives to the branches that are left out. */

const maxListedNames = 12;

interface Branch {
  readonly term: Term;
  readonly type: ComplexType;
  /** The property of its choice, which nested choices may share. */
  readonly key: string;
  readonly name: string;
}

function branchesOf(type: ComplexType): Branch[] {
  return [...type.choices].flatMap(([choice, { key, cases }]) =>
    choice.children.flatMap((term, index) =>
      lenderOfCases(type, choice, term) ? [] : { term, type, key, name: cases[index]![0]! },
    ),
  );
}

/** The types that a document reaches without the branches given, each with its elements' names. */
function typesOf({ type: start }: Document, leftOut: LeftOut): Map<ComplexType, Set<string>> {
  const types = new Map([[start, new Set<string>()]]);
  const visit = (term: Term): void => {
    if (leftOut.has(term) || term.hidden) return;
    if (term.kind !== "element") return term.children.forEach(visit);
    if (term.content.kind !== "complex") return;
    const { type } = term.content;
    types.set(type, (types.get(type) ?? new Set([type.name])).add(term.name));
  };
  for (const { group } of types.keys()) visit(group);
  return types;
}

/** A group may be named after an element inside it, which then has the better claim to the name. */
function findNamed(name: string, candidates: readonly Branch[]): Branch[] {
  const found = candidates.filter((each) => each.name === name);
  const holds = (outer: Branch, inner: Branch) =>
    outer !== inner && termsOf(outer.term).includes(inner.term);
  return found.filter((outer) => !found.some((inner) => holds(outer, inner)));
}

function hintFor(name: string, branches: readonly Branch[]): string {
  const names = [...new Set(branches.map((each) => each.name))];
  const more = names.length > maxListedNames ? " and more" : "";
  const listed = `; there are ${names.slice(0, maxListedNames).join(", ") || "none"}${more}`;
  return suggestion(name, names) || listed;
}

/** The other branches of the choices that have one of `named`, but for those that hold nothing. */
function othersThan(named: readonly Branch[], all: readonly Branch[]): LeftOut {
  const terms = new Set(named.map(({ term }) => term));
  const others = all.filter(
    ({ term, type, key }) =>
      named.some((each) => each.type === type && each.key === key) &&
      elementsOf(term).length > 0 &&
      !termsOf(term).some((each) => terms.has(each)),
  );
  return new Map(others.map(({ term, name }) => [term, name]));
}

/** The document with only the named branches of the choices that have them. Throws a `SchemaError`. */
export function keepBranches(
  analysis: Analysis,
  list: string | readonly string[],
  diagnostics: Diagnostics,
): Document {
  const { document } = analysis;
  const types = typesOf(document, new Map());
  const all = [...types.keys()].flatMap(branchesOf);
  const refuse = (entry: string, why: string) =>
    diagnostics.error(`branches "${entry}": ${why}`, document.root.location);
  const entries = [list].flat().flatMap((each) => each.split(",").map((entry) => entry.trim()));
  const found = entries.map((entry) => {
    const [, parent, name = ""] = /^(?:(.*)\/)?(.*)$/s.exec(entry)!;
    const candidates = all.filter(({ type }) => !parent || types.get(type)!.has(parent));
    const named = findNamed(name, candidates);
    if (parent && candidates.length === 0) refuse(entry, `no element ${parent} has a choice`);
    else if (named.length === 0)
      refuse(entry, `no choice has this branch${hintFor(name, candidates)}`);
    return named;
  });
  diagnostics.throwIfErrors();
  const leftOut = othersThan(found.flat(), all);
  const reached = typesOf(document, leftOut);
  found.forEach((named, at) => {
    if (named.some(({ type }) => reached.has(type))) return;
    refuse(entries[at]!, "it lies inside a branch that is left out; name that branch too");
  });
  diagnostics.throwIfErrors();
  return withoutBranches(analysis, leftOut, diagnostics);
}
