import {
  writtenName,
  type PathSyntax,
  type StepSyntax,
  type Syntax,
  type WrittenName,
} from "../syntax/xpath-tree.js";
import type { QName } from "../xml/element.js";
import { maxCount } from "./bounds.js";
import { convert } from "./conversions.js";
import { integerLiteral, isInteger, saturated } from "./integers.js";
import { booleanType, choose, reject, type Expression } from "./nodes.js";
import { qualifiedName, type Scope } from "./scope.js";
import type { PathStep, ResolvedPath } from "./typed.js";

/** The element, or the occurrences, that a path leads to. */
export interface Selection extends ResolvedPath<unknown> {
  /** The last step has an index. */
  readonly isIndexed: boolean;
}

function candidateNames(written: WrittenName, { source, environment }: Scope): QName[] {
  if (written.prefix !== "") return [qualifiedName(written, source)];
  const byDefault = source.namespaces.get("") ?? "";
  const namespaces = {
    noNamespace: [""],
    defaultNamespace: [byDefault],
    preferDefaultNamespace: [byDefault, ""],
  }[environment.tunables.unqualifiedPathStepPolicy];
  // A chameleon include moves its global and qualified elements out of no namespace.
  if (namespaces.includes("")) namespaces.push(source.chameleonNamespace);
  return [...new Set(namespaces)].map((namespace) => ({ namespace, name: written.name }));
}

/** A predicate, as a `number`. */
export function indexValue(syntax: Syntax, scope: Scope): Expression {
  const index = scope.value(syntax);
  if (index.type.primitive === "boolean") {
    const message = "a predicate is an index and no filter, so true is taken as 1 and false as 0";
    scope.environment.diagnostics.warn("conditionAsIndex", message, scope.source.location);
  }
  return saturated(isInteger(index) ? index : convert(index, "long"));
}

function resolveStep(step: StepSyntax, scope: Scope): PathStep<unknown> {
  if (step.axis !== "child") {
    return { kind: step.axis, name: step.name && candidateNames(step.name, scope)[0] };
  }
  const index = step.index && indexValue(step.index, scope);
  return { kind: "child", names: candidateNames(step.name, scope), index };
}

export function select({ absolute, steps }: PathSyntax, scope: Scope): Selection {
  const resolved = steps.map((step) => resolveStep(step, scope));
  const last = steps.at(-1)!;
  const isIndexed = last.axis === "child" && last.index !== undefined;
  const found = scope.environment.resolvePath(absolute, resolved);
  const { allowLastUpStepToResolveToArray } = scope.environment.tunables;
  if (last.axis === "parent" && found.repeats && !allowLastUpStepToResolveToArray) {
    const { name } = found.name;
    reject(
      `the last step .. leads to the array ${name}, and the tunable allowLastUpStepToResolveToArray is false; end the path with ../../${name}`,
    );
  }
  return { ...found, isIndexed };
}

/** For a path that ends by going up: all the occurrences of the element that it reaches. */
export function selectOccurrences(path: PathSyntax, { name }: Selection, scope: Scope): Selection {
  const steps: PathStep<unknown>[] = [
    ...path.steps.map((step) => resolveStep(step, scope)),
    { kind: "parent", name: undefined },
    { kind: "child", names: [name], index: undefined },
  ];
  return { ...scope.environment.resolvePath(path.absolute, steps), isIndexed: false };
}

/** The path with another index, or none, on its last step. */
export function reindexed(path: PathSyntax, index: Syntax | undefined): PathSyntax {
  const last = path.steps.at(-1)!;
  return last.axis === "child" ? { ...path, steps: path.steps.with(-1, { ...last, index }) } : path;
}

export function requireSingle(selection: Selection): Selection {
  if (!selection.isArray) return selection;
  const name = writtenName(selection.name);
  return reject(`${name} is an array, so it needs an index, as in ${name}[1]`);
}

export function valueOf(selection: Selection): Expression {
  const { path, name, type } = requireSingle(selection);
  if (!type) reject(`${writtenName(name)} is a complex element, which has no value`);
  return { kind: "query", path, query: { kind: "value" }, type };
}

export function ask(
  { path }: Selection,
  kind: "exists" | "nilled" | "checkConstraints",
): Expression {
  return { kind: "query", path, query: { kind }, type: booleanType };
}

export function countOf(selection: Selection): Expression {
  const { path, isArray, isOptional, isIndexed } = selection;
  const type = { primitive: "long", min: 0n, max: maxCount } as const;
  if (isArray || (isOptional && !isIndexed)) {
    return { kind: "query", path, query: { kind: "count" }, type };
  }
  return choose(ask(selection, "exists"), integerLiteral(1), integerLiteral(0), type);
}
