import { Fault } from "../../runtime-min/core/errors.js";
import type { BinarySyntax, PathSyntax, Syntax } from "../syntax/xpath-tree.js";
import { clarkName } from "../xml/element.js";
import { compare } from "./comparisons.js";
import { conditional } from "./conditional.js";
import { convert } from "./conversions.js";
import { integerArithmetic, integerLiteral } from "./integers.js";
import { fallibleCall, plainLiteral, reject, stringType, type Expression } from "./nodes.js";
import { countOf, indexValue, reindexed, select, valueOf } from "./paths.js";
import type { Scope } from "./scope.js";

/* "intersect" and "except", on two paths that spell the same array or lead to different names. */

export function isSetOperation(syntax: Syntax): syntax is BinarySyntax {
  return syntax.kind === "binary" && ["intersect", "except"].includes(syntax.operator);
}

function operandPath(operand: Syntax, { operator }: BinarySyntax): PathSyntax {
  if (operand.kind === "path") return operand;
  if (isSetOperation(operand)) throw new Fault(`"${operator}" on its own kind`, "unsupported");
  return reject(`the operands of "${operator}" must be paths`);
}

function lastIndex({ steps }: PathSyntax): Syntax | undefined {
  const last = steps.at(-1)!;
  return last.axis === "child" ? last.index : undefined;
}

function sharedCount(left: PathSyntax, right: PathSyntax, scope: Scope): Expression {
  const [first, second] = [select(left, scope), select(right, scope)];
  if (clarkName(first.name) !== clarkName(second.name)) return integerLiteral(0);
  const spelling = (path: PathSyntax) => JSON.stringify(reindexed(path, undefined));
  if (spelling(left) !== spelling(right)) {
    throw new Fault(
      '"intersect" and "except" on different paths to elements of one name',
      "unsupported",
    );
  }
  const [leftIndex, rightIndex] = [lastIndex(left), lastIndex(right)];
  if (!leftIndex || !rightIndex) return countOf(leftIndex ? first : second);
  const same = compare("eq", indexValue(leftIndex, scope), indexValue(rightIndex, scope));
  return conditional(same, countOf(first), integerLiteral(0));
}

export function countOfSet(syntax: BinarySyntax, scope: Scope): Expression {
  const left = operandPath(syntax.left, syntax);
  const shared = sharedCount(left, operandPath(syntax.right, syntax), scope);
  if (syntax.operator === "intersect") return shared;
  return integerArithmetic("-", countOf(select(left, scope)), shared, "long");
}

/** `value` if `count` is 1, and otherwise a schema error (appendix F). */
export function onlyValue(count: Expression, value: Expression): Expression {
  const complaint = [plainLiteral("a count of exactly one element"), convert(count, "string")];
  const failure = fallibleCall("rejectArgument", complaint, stringType);
  return conditional(compare("eq", count, integerLiteral(1)), value, failure);
}

export function valueOfSet(syntax: BinarySyntax, scope: Scope): Expression {
  const [left, right] = [operandPath(syntax.left, syntax), operandPath(syntax.right, syntax)];
  const valueAt = (path: PathSyntax) => valueOf(select(path, scope));
  const occurrence = (text: string) => reindexed(left, { kind: "number", text });
  const count = countOfSet(syntax, scope);
  if (!select(left, scope).isArray) return onlyValue(count, valueAt(left));
  if (syntax.operator === "intersect") return onlyValue(count, valueAt(right));
  // The one occurrence that is left is the first, unless that is the one taken away.
  const [first, second] = [occurrence("1"), occurrence("2")];
  const keepsFirst = compare("eq", sharedCount(first, right, scope), integerLiteral(0));
  return onlyValue(count, conditional(keepsFirst, valueAt(first), valueAt(second)));
}
