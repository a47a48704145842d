import { isIntegerPrimitive, type Value } from "../../../runtime-min/core/simple-types.js";
import { isOneWay } from "../failures.js";
import type { Instance } from "../instances.js";
import { subexpressionsOf } from "../needs.js";
import type { TypedExpression } from "../paths.js";
import { isBigInteger } from "../../schema/value-type.js";
import type { Direction, ElementTerm, Expression } from "../../terms/term.js";
import type { Facts } from "./facts.js";

/* Faster ways to the results of expressions. */

export function numericKeyOf(key: TypedExpression): TypedExpression | undefined {
  const [inner] = key.kind === "builtIn" && key.name === "String" ? key.operands : [];
  const isSmall = inner && isIntegerPrimitive(inner.type.primitive) && !isBigInteger(inner.type);
  return isSmall ? inner : undefined;
}

/** Whether an expression needs no place in the data, and can fail only as a schema error. */
export function isCached(
  { local, pending }: Facts,
  owner: Instance,
  expression: Expression,
  direction: Direction,
): boolean {
  const isPlain = (node: TypedExpression) => {
    if (node.kind === "call") return !node.fallible;
    if (node.kind === "variable") return !local.has(node.variable) && !isOneWay(node.variable);
    return ["literal", "unary", "binary", "if", "builtIn"].includes(node.kind);
  };
  const waits = direction === "unparse" && pending.has(expression);
  return !waits && subexpressionsOf(owner.typed.get(expression)!).every(isPlain);
}

const boundOperators = {
  minInclusive: ">=",
  maxInclusive: "<=",
  minExclusive: ">",
  maxExclusive: "<",
} as const;

/** The facets of an integer as comparisons. */
export interface FacetTests {
  /** What its enumeration lists, from the least to the greatest of each range. */
  readonly ranges: readonly (readonly [number, number])[] | undefined;
  readonly bounds: readonly (readonly [operator: string, bound: Value])[];
}

/** More ranges than this are no quicker to test than the list that they come from. */
const maxRanges = 32;

function rangesOf(integers: readonly Value[]): [number, number][] | undefined {
  const ranges: [number, number][] = [];
  for (const each of [...new Set(integers.map(Number))].sort((a, b) => a - b)) {
    if (!Number.isSafeInteger(each)) return undefined;
    if (ranges.at(-1)?.[1] === each - 1) ranges.at(-1)![1] = each;
    else ranges.push([each, each]);
  }
  return ranges.length <= maxRanges ? ranges : undefined;
}

/** Undefined unless the facets are bounds and an enumeration alone. */
export function facetTestsOf({ facets, nillable, content }: ElementTerm): FacetTests | undefined {
  if (nillable || content.kind !== "simple" || !isIntegerPrimitive(content.type.primitive))
    return undefined;
  const { enumeration, ...others } = facets;
  const ranges = enumeration && rangesOf(enumeration);
  if (enumeration && !ranges) return undefined;
  const bounds: [string, Value][] = [];
  for (const [name, bound] of Object.entries(others) as [string, Value | undefined][]) {
    if (bound === undefined) continue;
    if (!Object.hasOwn(boundOperators, name)) return undefined;
    const held = Number.isSafeInteger(Number(bound)) ? Number(bound) : bound;
    bounds.push([boundOperators[name as keyof typeof boundOperators], held]);
  }
  return { ranges, bounds };
}
