import { Fault } from "../../runtime-min/core/errors.js";
import * as runtime from "../../runtime-min/expressions/index.js";
import type { Value } from "../../runtime-min/core/simple-types.js";
import { operandsOf } from "./operands.js";
import type { Operator, Typed } from "./typed.js";

export type ExpressionRuntimeName = keyof typeof runtime;

/** These act when they are reached, so they are never called at generate time. */
const effects: readonly string[] = [
  "raiseExpressionError",
  "raiseSchemaError",
  "traceValue",
] satisfies ExpressionRuntimeName[];

/** In Daffodil a malformed calendar is a processing error even if it is a constant. */
const lateFailures: readonly string[] = [
  "calendarFromLexical",
  "castTextToDateTime",
] satisfies ExpressionRuntimeName[];

/* Written for numbers, these are as right for the bigints, strings and booleans that they get. */
const operators: Record<Operator, (left: number, right: number) => Value> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
  "===": (left, right) => left === right,
  "!==": (left, right) => left !== right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
  "&&": (left, right) => left && right,
  "||": (left, right) => left || right,
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "<<": (left, right) => left << right,
  ">>": (left, right) => left >> right,
  ">>>": (left, right) => left >>> right,
};

const unaryOperators = {
  "-": (operand: number) => -operand,
  "!": (operand: number) => !operand,
  "~": (operand: number) => ~operand,
};

/** The function of its operands that a node is, unless it depends on more or has an effect. */
function pureFunctionOf(typed: Typed<unknown>): ((...operands: never[]) => unknown) | undefined {
  switch (typed.kind) {
    case "unary":
      return unaryOperators[typed.operator];
    case "binary":
      return operators[typed.operator];
    case "builtIn":
      return typed.name.startsWith("Math.")
        ? Reflect.get(Math, typed.name.slice("Math.".length))
        : Reflect.get(globalThis, typed.name);
    case "call":
      return effects.includes(typed.name) ? undefined : Reflect.get(runtime, typed.name);
    default:
      return undefined;
  }
}

/** Whether a node has no effect, cannot fail, and depends on its operands alone. */
export function isPure(typed: Typed<unknown>): boolean {
  if (typed.kind === "call" && typed.fallible) return false;
  return ["literal", "constant", "if"].includes(typed.kind) || !!pureFunctionOf(typed);
}

/**
 * Evaluates in order, and gives undefined on reaching anything that is not constant. Throws the
 * `Fault` of a runtime function that objects before then. `answer` stands for every query.
 */
export function constantValue(typed: Typed<unknown>, answer?: Value): Value | undefined {
  if (typed.kind === "literal") return typed.value;
  if (typed.kind === "query") return answer;
  const values: unknown[] = [];
  for (const operand of operandsOf(typed)) {
    const value = operand.kind === "constant" ? operand.value : constantValue(operand, answer);
    if (value === undefined) return undefined;
    if (typed.kind === "if") return constantValue(value ? typed.then : typed.else, answer);
    values.push(value);
  }
  const pure = pureFunctionOf(typed);
  try {
    return pure && (Reflect.apply(pure, undefined, values) as Value);
  } catch (error) {
    const isLate = typed.kind === "call" && lateFailures.includes(typed.name);
    if (isLate && error instanceof Fault) return undefined;
    throw error;
  }
}
