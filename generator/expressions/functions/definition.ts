import type { Primitive } from "../../../runtime-min/core/simple-types.js";
import { valueType } from "../../schema/value-type.js";
import type { Syntax } from "../../syntax/xpath-tree.js";
import { constantValue, type ExpressionRuntimeName } from "../constants.js";
import { convert } from "../conversions.js";
import { anyArgument, orFailIfReached } from "../late-faults.js";
import { call, neverReturns, type Expression } from "../nodes.js";
import type { Scope } from "../scope.js";

/** An exact number of arguments, or the least and the most. */
export type Arity = number | readonly [number, number];

export interface FunctionDefinition {
  readonly arity: Arity;
  /** `name` is the function's name as written, for messages. */
  build(operands: readonly Syntax[], scope: Scope, name: string): Expression;
}

/** Keys have the customary prefix of the namespace, whatever prefix a schema uses. */
export type FunctionTable = Readonly<Record<string, FunctionDefinition>>;

/** As `onValues`, for a function whose arguments Daffodil checks only once it has their values. */
export function onAnyValues(
  arity: Arity,
  build: (...values: Expression[]) => Expression,
): FunctionDefinition {
  return {
    arity,
    build(operands, scope) {
      const values = operands.map((operand) => anyArgument(operand, scope));
      const call = () => build(...values);
      const isConstant = values.every((value) => constantValue(value) !== undefined);
      return (
        values.find(neverReturns) ??
        (isConstant ? call() : orFailIfReached(scope, "processing", call))
      );
    },
  };
}

/** A function of simple values. */
export function onValues(
  arity: Arity,
  build: (...values: Expression[]) => Expression,
): FunctionDefinition {
  return {
    arity,
    build(operands, scope) {
      const values = operands.map((operand) => scope.value(operand));
      return values.find(neverReturns) ?? build(...values);
    },
  };
}

/** A runtime function of values converted to `parameters`. None of the types is an integer. */
export function direct(
  name: ExpressionRuntimeName,
  parameters: readonly Primitive[],
  result: Primitive,
  makeCall = call,
): FunctionDefinition {
  return onValues(parameters.length, (...values) => {
    const operands = values.map((value, index) => convert(value, parameters[index]!));
    return makeCall(name, operands, valueType(result));
  });
}
