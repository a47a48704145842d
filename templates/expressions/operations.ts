import { isSettled } from "../../generator/analysis/failures.js";
import type { TypedExpression } from "../../generator/analysis/paths.js";
import type { VariableDeclaration } from "../../generator/schema/components.js";
import { heldType } from "../../generator/schema/value-type.js";
import { code, Imported, joined, rt, verbatim, type Operand } from "../code/code.js";
import { literal } from "../code/literals.js";
import type { Program } from "../context/program.js";

export function variableIndex({ plan }: Program, variable: VariableDeclaration): number {
  return [...plan.variables.keys()].indexOf(variable);
}

/**
 * Prints the nodes that need no place in the data. `printOther` takes the rest, and `printOperand`
 * may take over below the first node.
 */
export function printOperation(
  program: Program,
  state: Operand,
  typed: TypedExpression,
  printOther: (typed: TypedExpression) => Operand,
  printOperand?: (typed: TypedExpression) => Operand,
): Operand {
  const print = printOperand ?? ((each) => printOperation(program, state, each, printOther));
  const type = verbatim(heldType(typed.type));
  switch (typed.kind) {
    case "literal": {
      const { value } = typed;
      if (typeof value === "object") return program.constant("bytes", literal(value));
      const isNegative = typeof value !== "string" && (Number(value) < 0 || Object.is(value, -0));
      return isNegative ? code`(${value})` : value;
    }
    case "constant":
      return typeof typed.value === "object"
        ? program.constant("pattern", literal(typed.value))
        : literal(typed.value);
    case "variable": {
      const { variable } = typed;
      const index = variableIndex(program, variable);
      if (isSettled(program.plan, variable))
        return code`(${state}.variables[${index}]!.value as ${type})`;
      return code`(${rt.readVariable}(${state}, ${index}, ${variable.name}) as ${type})`;
    }
    case "unary":
      return code`(${verbatim(typed.operator)}${print(typed.operand)})`;
    case "binary": {
      const left = print(typed.left);
      // TypeScript refuses to compare literal types that differ.
      const isWidened =
        typed.operator.endsWith("==") && (typeof left !== "object" || hasLiteralType(typed.left));
      const first = isWidened ? code`(${left} as ${verbatim(heldType(typed.left.type))})` : left;
      return code`(${first} ${verbatim(typed.operator)} ${print(typed.right)})`;
    }
    case "if":
      return code`(${print(typed.test)} ? ${print(typed.then)} : ${print(typed.else)})`;
    case "builtIn":
      return code`${verbatim(typed.name)}(${joined(typed.operands.map(print))})`;
    case "call":
      return code`${rt[typed.name]}(${joined(typed.operands.map(print))})`;
    case "userCall": {
      const operands = joined([new Imported(typed.definition), ...typed.operands.map(print)]);
      return code`(${rt.callUserFunction}(${operands}) as ${type})`;
    }
    default:
      return printOther(typed);
  }
}

function hasLiteralType(typed: TypedExpression): boolean {
  if (typed.kind === "if") return hasLiteralType(typed.then) || hasLiteralType(typed.else);
  return typed.kind === "literal" || (typed.kind === "call" && typed.name === "traceValue");
}
