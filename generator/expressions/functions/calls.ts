import type { UserFunction } from "../../../runtime-min/expressions/user-function.js";
import { suggestion } from "../../schema/suggestion.js";
import { valueType } from "../../schema/value-type.js";
import { writtenName, type Syntax, type WrittenName } from "../../syntax/xpath-tree.js";
import { convert } from "../conversions.js";
import { heldAs } from "../integers.js";
import { reject, type Expression } from "../nodes.js";
import { qualifiedName, type Scope } from "../scope.js";
import { bitFunctions } from "./bits.js";
import { calendarFunctions } from "./calendars.js";
import { constructorFunctions } from "./constructors.js";
import { onValues, type Arity, type FunctionDefinition } from "./definition.js";
import { elementFunctions } from "./elements.js";
import { customaryName } from "./namespaces.js";
import { numberFunctions } from "./numbers.js";
import { positionFunctions } from "./positions.js";
import { reportFunctions } from "./reports.js";
import { stringFunctions } from "./strings.js";

export const builtInFunctions: ReadonlyMap<string, FunctionDefinition> = new Map(
  [
    bitFunctions,
    calendarFunctions,
    constructorFunctions,
    elementFunctions,
    numberFunctions,
    positionFunctions,
    reportFunctions,
    stringFunctions,
  ].flatMap((table) => Object.entries(table)),
);

function userDefinition(definition: UserFunction): FunctionDefinition {
  return onValues(definition.parameters.length, (...values) => {
    const operands = definition.parameters.map((primitive, index) =>
      heldAs(convert(values[index]!, primitive), valueType(primitive)),
    );
    return { kind: "userCall", definition, operands, type: valueType(definition.result) };
  });
}

function findDefinition(written: WrittenName, scope: Scope): FunctionDefinition {
  const builtIn = builtInFunctions.get(customaryName(written, scope));
  if (builtIn) return builtIn;
  const { namespace, name } = qualifiedName(written, scope.source);
  const user = scope.environment.functions.find(
    (each) => each.name === name && each.namespace === namespace,
  );
  if (user) return userDefinition(user);
  const hint = suggestion(name, builtInFunctions.keys());
  return reject(`there is no function ${writtenName(written)}${hint}`);
}

function checkArity(arity: Arity, count: number, name: string): void {
  const [least, most] = typeof arity === "number" ? [arity, arity] : arity;
  if (count >= least && count <= most) return;
  const range = least === most ? least : `${least} to ${most}`;
  const lacksUnits = count === 1 && /:(value|content)Length$/.test(name);
  const cure = lacksUnits ? "; add the units, 'bytes', 'bits' or 'characters'" : "";
  reject(`${name} takes ${range} argument${range === 1 ? "" : "s"}, not ${count}${cure}`);
}

export function checkCall(
  written: WrittenName,
  operands: readonly Syntax[],
  scope: Scope,
): Expression {
  const definition = findDefinition(written, scope);
  const name = writtenName(written);
  checkArity(definition.arity, operands.length, name);
  return definition.build(operands, scope, name);
}
