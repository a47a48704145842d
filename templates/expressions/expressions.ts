import type { TypedExpression } from "../../generator/analysis/paths.js";
import { canWait } from "../../generator/analysis/pending.js";
import { subexpressionsOf } from "../../generator/analysis/needs.js";
import { represent } from "../../generator/expressions/type-expression.js";
import type { VariableDeclaration } from "../../generator/schema/components.js";
import { isBigInteger, type ValueType } from "../../generator/schema/value-type.js";
import type { Expression } from "../../generator/terms/term.js";
import { readAhead } from "../values/binary-integer.js";
import {
  code,
  Imported,
  joined,
  Local,
  rt,
  verbatim,
  type Code,
  type Operand,
} from "../code/code.js";
import { printConcatenation } from "./concatenation.js";
import { sizeCheckOf } from "../structure/expansion.js";
import type { Place } from "../context/frame.js";
import { heldType, literal } from "../code/literals.js";
import type { Program } from "../context/program.js";
import { printQuery, queryCanFail } from "./queries.js";
import { printTabulated } from "./tabulated.js";

export function variableIndex({ analysis }: Program, variable: VariableDeclaration): number {
  return [...analysis.variables.keys()].indexOf(variable);
}

/** Reading such a variable in the other direction is an error. */
export function isOneWay({ direction }: VariableDeclaration): boolean {
  return direction !== "both";
}

/** A variable that has a default and is never assigned cannot fail, and need not note a read. */
function isSettled({ analysis }: Program, variable: VariableDeclaration): boolean {
  return variable.defaultValue !== undefined && !analysis.assigned.has(variable);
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
      if (isSettled(program, variable))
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

/** With `isKey` it is in a choiceDispatchKey, where the place knows its bit in the byte. */
function printLookAhead(
  place: Place,
  type: ValueType,
  offset: Operand,
  bits: Operand,
  isKey: boolean,
): Code {
  const { term, state, program } = place;
  if (place.unparses) {
    const held = verbatim(heldType(type));
    return code`(${rt.raiseSchemaError}("dfdlx:lookAhead cannot be used to unparse") as ${held})`;
  }
  const leastFirst =
    term.framing.leastSignificantBitFirst ?? code`${state}.leastSignificantBitFirst`;
  const operands = joined([state, code`${place.here} + ${offset}`, bits, leastFirst]);
  const look = isBigInteger(type) ? rt.lookAhead : rt.smallLookAhead;
  if (place.mode === "resumable") return code`(yield* ${rt.awaitLookAhead}(${look}, ${operands}))`;
  const call = code`${look}(${operands})`;
  const isConstant = typeof offset === "number" && typeof bits === "number";
  const read = isKey && isConstant && program.analysis.fastPaths && readAhead(place, offset, bits);
  return read
    ? code`(${place.here} + ${offset + bits} <= ${state}.limit ? ${read} : ${call})`
    : call;
}

export function printExpression(
  place: Place,
  typed: TypedExpression,
  expression?: Expression,
): Operand {
  if (typed.kind === "variable" && isOneWay(typed.variable)) {
    const { name, direction } = typed.variable;
    const message = `variable ${name} is ${direction}, so it cannot be read here`;
    const failure = code`(${rt.raiseSchemaError}(${message}) as ${verbatim(heldType(typed.type))})`;
    if (direction !== `${place.target.direction}Only`) return failure;
  }
  const local = typed.kind === "variable" ? place.locals?.get(typed.variable) : undefined;
  if (local) return code`(${local.value} as ${verbatim(heldType(typed.type))})`;
  const print = (each: TypedExpression) => printExpression(place, each, expression);
  const printOther = (node: TypedExpression) => {
    if (node.kind === "query") return printQuery({ place, expression, print }, node);
    if (node.kind === "lookAhead") {
      const isKey = expression?.property === "choiceDispatchKey";
      return printLookAhead(place, node.type, print(node.offset), print(node.bits), isKey);
    }
    if (node.kind === "occursIndex") return code`(${place.occursIndex})`;
    return place.unparses
      ? code`(${place.here} - ${place.state}.origin)`
      : code`(${place.here} + ${place.state}.origin)`;
  };
  const { program, state } = place;
  return (
    printTabulated(place, typed, (each) => printOperation(program, state, each, printOther)) ??
    printConcatenation(place, typed, print) ??
    printOperation(program, state, typed, printOther, print)
  );
}

function canFail(
  { program, locals }: Place,
  typed: TypedExpression,
  expression: Expression,
): boolean {
  return subexpressionsOf(typed).some((node) => {
    if (node.kind === "call") return node.fallible;
    if (node.kind === "variable" && node.variable.direction === "unparseOnly") return true;
    if (node.kind === "variable")
      return !locals?.has(node.variable) && !isSettled(program, node.variable);
    if (node.kind !== "query") return node.kind === "userCall" || node.kind === "lookAhead";
    const { path, query } = node;
    const isOwnValue =
      path.kind === "open" && path.isSelf && query.kind === "value" && !path.element.nillable;
    return isOwnValue ? expression.timing === "before" : queryCanFail(node);
  });
}

export function typedOf(place: Place, expression: Expression, type?: ValueType): TypedExpression {
  const typed = place.frame.instance.typed.get(expression)!;
  return type ? represent(typed, type) : typed;
}

/** Whether the value is undefined in a pass of the unparser that lacks what it needs. */
export function isPending(place: Place, expression: Expression): boolean {
  return place.unparses && place.program.analysis.pending.has(expression);
}

/** Evaluates an expression, or with `typed` a part of it, and returns a name or a literal. */
export function evaluate(
  place: Place,
  expression: Expression,
  hint: string,
  typed = typedOf(place, expression),
): Operand {
  const { out, state } = place;
  const printed = printExpression(place, typed, expression);
  if (typed.kind === "literal") return printed;
  const check = sizeCheckOf(place, expression, typed);
  const value = check ? code`${check}(${state}, ${printed})` : printed;
  if (place.unparses && place.term.kind !== "element")
    out.line(code`${state}.site = ${place.site()};`);
  if (isPending(place, expression)) {
    const result = out.variable(
      hint,
      undefined,
      code`${verbatim(heldType(typed.type))} | undefined`,
    );
    const thrown = new Local("thrown");
    out.line(code`${state}.missed = false;`);
    // The stand-in for what was missed may be the cause of a fault.
    const handler = code` catch (${thrown}) {\nif (!${state}.missed) throw ${thrown};\n}`;
    out.block(code`try`, () => out.resultInto(result, code`${value}`), handler);
    out.if(code`${state}.missed`, () => out.resultInto(result, code`${rt.noteMiss}(${state})`));
    if (!canWait(expression)) out.if(code`${result} === undefined`, () => place.exit());
    return result;
  }
  if (!place.unparses && !check && !canFail(place, typed, expression))
    return out.constant(hint, value);
  return place.fallible(hint, verbatim(heldType(typed.type)), code`${value}`);
}
