import { queryCanFail } from "../failures.js";
import type { Instance } from "../instances.js";
import { subexpressionsOf, waysOf, type QueryNode } from "../needs.js";
import type { TypedExpression } from "../paths.js";
import { constantValue, isPure } from "../../expressions/constants.js";
import type { VariableDeclaration } from "../../schema/components.js";
import { heldType } from "../../schema/value-type.js";
import { lazy, perObject } from "../../terms/memo.js";
import type { Direction, Expression, Term } from "../../terms/term.js";
import type { Facts } from "./facts.js";

/*
 * Adding strings makes a new one at each step, and from 13 characters on a rope that its first
 * reader must copy. So a string that is built from one small integer, such as a padded month, is
 * remembered in a table. And pieces of known lengths, as those of a date are, are joined in one call.
 */

export interface Concatenation {
  /** Each piece's text if it is a literal, and otherwise its length. */
  readonly pieces: readonly (string | number)[];
  /** The pieces that are no literals. */
  readonly operands: readonly TypedExpression[];
}

const maxInput = 255n;
const minPieces = 4;
const maxJoinedLength = 48;

function isSmallValue(node: TypedExpression): node is QueryNode {
  if (node.kind !== "query" || node.query.kind !== "value" || queryCanFail(node)) return false;
  const { min = -1n, max = maxInput + 1n } = node.type;
  return heldType(node.type) === "number" && min >= 0n && max <= maxInput;
}

function isSameElement(left: QueryNode, right: QueryNode): boolean {
  const [first, second] = [left, right].map(({ path }) => waysOf(path)[0]!.steps);
  return (
    left.path.text === right.path.text &&
    first!.length === second!.length &&
    first!.every(({ elements }, at) => elements[0] === second![at]!.elements[0])
  );
}

const soleInputOf = perObject((typed: TypedExpression): QueryNode | undefined => {
  const nodes = subexpressionsOf(typed);
  const builds = nodes.some(
    ({ kind, type }) => (kind === "binary" || kind === "call") && type.primitive === "string",
  );
  const inputs = nodes.filter((node) => !isPure(node));
  if (!builds || !inputs.every(isSmallValue)) return undefined;
  return inputs.every((each) => isSameElement(each, inputs[0]!)) ? inputs[0] : undefined;
});

function tableIndex(typed: TypedExpression, direction: Direction): QueryNode | undefined {
  const isString = typed.type.primitive === "string";
  return direction === "parse" && isString ? soleInputOf(typed) : undefined;
}

/** The length of every string in the table, if they all have one. */
const lengthInTable = perObject((typed: TypedExpression): number | undefined => {
  const { min, max } = soleInputOf(typed)!.type;
  const lengths = new Set<number>();
  for (let value = Number(min); value <= max!; value++) {
    lengths.add(String(constantValue(typed, value)).length);
  }
  return lengths.size === 1 ? [...lengths][0] : undefined;
});

function isSum(typed: TypedExpression): typed is TypedExpression & { readonly kind: "binary" } {
  return typed.kind === "binary" && typed.type.primitive === "string";
}

/** For each read of a local variable, the expression that gave the instance its value. */
function findLocalValues({ instances, local }: Facts, direction: Direction) {
  const values = new Map<TypedExpression, TypedExpression>();
  type InScope = ReadonlyMap<VariableDeclaration, TypedExpression>;
  const visit = (instance: Instance, term: Term, outer: InScope): void => {
    let inScope = outer;
    const seen = new Set<unknown>();
    const note = (expression: Expression) => {
      if (seen.has(expression)) return;
      for (const node of subexpressionsOf(instance.typed.get(expression)!)) {
        const value = node.kind === "variable" && inScope.get(node.variable);
        if (value) values.set(node, value);
      }
      seen.add(expression);
    };
    // A pattern is tested before the new instances are there.
    for (const { condition, message } of term.statements.tests) {
      if ("pattern" in condition && typeof message === "object") note(message);
    }
    for (const { variable, value, directions } of term.statements.newVariables) {
      if (!value || !directions.includes(direction)) continue;
      note(value);
      if (local.has(variable)) inScope = new Map(inScope).set(variable, instance.typed.get(value)!);
    }
    term.expressions.forEach(note);
    if (term.kind !== "element") for (const child of term.children) visit(instance, child, inScope);
  };
  for (const each of local.size > 0 ? instances : []) visit(each, each.type.group, new Map());
  return values;
}

export function planStrings(facts: Facts) {
  const localValues = {
    parse: lazy(() => findLocalValues(facts, "parse")),
    unparse: lazy(() => findLocalValues(facts, "unparse")),
  };
  const tabulatedLength = (typed: TypedExpression, direction: Direction) =>
    tableIndex(typed, direction) && lengthInTable(typed);

  function stringLength(typed: TypedExpression, direction: Direction): number | undefined {
    if (typed.kind === "literal") {
      return typeof typed.value === "string" ? typed.value.length : undefined;
    }
    if (typed.kind === "variable") {
      const value = localValues[direction]().get(typed);
      return value && stringLength(value, direction);
    }
    const tabulated = tabulatedLength(typed, direction);
    if (tabulated !== undefined || (typed.kind !== "if" && !isSum(typed))) return tabulated;
    const both = typed.kind === "if" ? [typed.then, typed.else] : [typed.left, typed.right];
    const [length, other] = both.map((each) => stringLength(each, direction));
    if (length === undefined || other === undefined) return undefined;
    return typed.kind === "binary" ? length + other : length === other ? length : undefined;
  }

  function concatenation(typed: TypedExpression, direction: Direction): Concatenation | undefined {
    const partsOf = (each: TypedExpression): TypedExpression[] =>
      isSum(each) && tabulatedLength(each, direction) === undefined
        ? [...partsOf(each.left), ...partsOf(each.right)]
        : [each];
    const parts = partsOf(typed);
    if (parts.length < minPieces) return undefined;
    if ((stringLength(typed, direction) ?? Infinity) > maxJoinedLength) return undefined;
    const pieces = parts.map((part) =>
      part.kind === "literal" ? String(part.value) : stringLength(part, direction)!,
    );
    const operands = parts.filter(({ kind }) => kind !== "literal");
    return pieces.includes(0) ? undefined : { pieces, operands };
  }

  return { tableIndex, stringLength, concatenation };
}
