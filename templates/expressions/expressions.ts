import { isIntegerPrimitive } from "../../runtime-min/core/simple-types.js";
import { isOneWay, isSettled, queryCanFail } from "../../generator/analysis/failures.js";
import { subexpressionsOf } from "../../generator/analysis/needs.js";
import type { TypedExpression } from "../../generator/analysis/paths.js";
import { canWait } from "../../generator/analysis/pending.js";
import { heldType, isBigInteger, type ValueType } from "../../generator/schema/value-type.js";
import type { Expression } from "../../generator/terms/term.js";
import { code, joined, Local, rt, verbatim, type Code, type Operand } from "../code/code.js";
import { plus } from "../code/conditions.js";
import { readAhead } from "../context/bit-windows.js";
import type { Place } from "../context/place.js";
import { printConcatenation, printTabulated } from "./built-strings.js";
import { isPending, localVariables, typedOf } from "./context.js";
import { printOperation } from "./operations.js";
import { printQuery } from "./queries.js";

/** With `isInline` the place knows its bit in the byte, and the data is read without a call. */
function printLookAhead(
  place: Place,
  type: ValueType,
  offset: Operand,
  bits: Operand,
  isInline: boolean,
): Code {
  const { term, state } = place;
  if (place.unparses) {
    const held = verbatim(heldType(type));
    return code`(${rt.raiseSchemaError}("dfdlx:lookAhead cannot be used to unparse") as ${held})`;
  }
  const leastFirst =
    term.framing.leastSignificantBitFirst ?? code`${state}.leastSignificantBitFirst`;
  const operands = joined([state, plus(place.here, offset), bits, leastFirst]);
  const look = isBigInteger(type) ? rt.lookAhead : rt.smallLookAhead;
  if (place.waits) return code`(yield* ${rt.awaitLookAhead}(${look}, ${operands}))`;
  const call = code`${look}(${operands})`;
  const isConstant = typeof offset === "number" && typeof bits === "number";
  const read = isInline && isConstant && readAhead(place, offset, bits);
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
    if (direction !== `${place.direction}Only`) return failure;
  }
  const local =
    typed.kind === "variable" ? place.recall(localVariables)?.get(typed.variable) : undefined;
  if (local !== undefined) return code`(${local} as ${verbatim(heldType(typed.type))})`;
  const print = (each: TypedExpression) => printExpression(place, each, expression);
  const printOther = (node: TypedExpression) => {
    if (node.kind === "query") return printQuery({ place, expression, print }, node);
    if (node.kind === "lookAhead") {
      const isInline = !!expression && place.plan.fast.readsAhead(expression);
      return printLookAhead(place, node.type, print(node.offset), print(node.bits), isInline);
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

function canFail(place: Place, typed: TypedExpression, expression: Expression): boolean {
  const locals = place.recall(localVariables);
  return subexpressionsOf(typed).some((node) => {
    if (node.kind === "call") return node.fallible;
    if (node.kind === "variable" && node.variable.direction === "unparseOnly") return true;
    if (node.kind === "variable")
      return !locals?.has(node.variable) && !isSettled(place.plan, node.variable);
    if (node.kind !== "query") return node.kind === "userCall" || node.kind === "lookAhead";
    const { path, query } = node;
    const isOwnValue =
      path.kind === "open" && path.isSelf && query.kind === "value" && !path.element.nillable;
    return isOwnValue ? expression.timing === "before" : queryCanFail(node);
  });
}

const assignments = ["inputValueCalc", "outputValueCalc", "setVariable", "newVariableInstance"];

/** The runtime function that bounds the value of an expression, if that has no bound of its own. */
function sizeCheckOf(
  place: Place,
  { property }: Expression,
  typed: TypedExpression,
): Operand | undefined {
  const { primitive, min, max } = typed.type;
  if (!assignments.includes(property)) return undefined;
  // An unparser's copy of a given value is bounded by the output.
  if (place.unparses && typed.kind === "query") return undefined;
  const isFromNothing = subexpressionsOf(typed).every(({ kind, type }) => {
    if (kind !== "query" && kind !== "variable" && kind !== "userCall") return true;
    return type.min !== undefined && type.max !== undefined;
  });
  if (isFromNothing || place.plan.fast.stringLength(typed, place.direction) !== undefined)
    return undefined;
  if (primitive === "string" || primitive === "hexBinary") return rt.computedText;
  if (primitive === "decimal") return rt.computedDecimal;
  const isUnbounded = isIntegerPrimitive(primitive) && (min === undefined || max === undefined);
  return isUnbounded ? rt.computedInteger : undefined;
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
