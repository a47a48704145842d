import { writtenName, type PathSyntax, type Syntax } from "../../syntax/xpath-tree.js";
import { maxCount } from "../bounds.js";
import { compare } from "../comparisons.js";
import { conditional } from "../conditional.js";
import { convert, isNumeric } from "../conversions.js";
import { orFailIfReached } from "../late-faults.js";
import { countOfSet, isSetOperation, onlyValue } from "../node-sets.js";
import { logical, neverReturns, plainLiteral, reject, unary, type Expression } from "../nodes.js";
import {
  ask,
  countOf,
  reindexed,
  requireSingle,
  select,
  selectOccurrences,
  valueOf,
  type Selection,
} from "../paths.js";
import type { Scope } from "../scope.js";
import type { FunctionDefinition, FunctionTable } from "./definition.js";
import { customaryName } from "./namespaces.js";
import { inUnits } from "./units.js";

const self: PathSyntax = {
  kind: "path",
  absolute: false,
  steps: [{ axis: "self", name: undefined }],
};

/** Applies `build` to the element that an argument leads to, through any "if" and dfdlx:trace. */
function withElement(
  syntax: Syntax,
  scope: Scope,
  build: (selection: Selection) => Expression,
  otherwise: (syntax: Syntax) => Expression,
): Expression {
  const within = (part: Syntax): Expression => withElement(part, scope, build, otherwise);
  if (syntax.kind === "path") return build(select(syntax, scope));
  if (syntax.kind === "if") {
    return conditional(scope.value(syntax.test), within(syntax.then), within(syntax.else));
  }
  const isTrace =
    syntax.kind === "call" &&
    syntax.operands.length === 2 &&
    ["dfdlx:trace", "daf:trace"].includes(customaryName(syntax.name, scope));
  return isTrace ? within(syntax.operands[0]!) : otherwise(syntax);
}

/** A function whose first argument, "." if it is left out, must be an element. */
function onElement(
  arity: FunctionDefinition["arity"],
  build: (selection: Selection, scope: Scope, ...values: Expression[]) => Expression,
): FunctionDefinition {
  return {
    arity,
    build([element = self, ...rest], scope, name) {
      const values = rest.map((each) => scope.value(each));
      const requireFailure = (syntax: Syntax): Expression => {
        const value = scope.value(syntax);
        return neverReturns(value) ? value : reject(`${name} needs a path to an element`);
      };
      return withElement(element, scope, (each) => build(each, scope, ...values), requireFailure);
    },
  };
}

function exists(syntax: Syntax, scope: Scope): Expression {
  const ofOther = (other: Syntax): Expression => {
    if (isSetOperation(other)) return convert(countOfSet(other, scope), "boolean");
    const value = scope.value(other);
    return neverReturns(value) ? convert(value, "boolean") : plainLiteral(true);
  };
  return withElement(syntax, scope, (selection) => ask(selection, "exists"), ofOther);
}

/** XPath's effective boolean value, which for a string differs from a cast. */
function truthOfValue(value: Expression, scope: Scope): Expression {
  const { primitive } = value.type;
  if (primitive === "boolean" || isNumeric(primitive) || neverReturns(value)) {
    return convert(value, "boolean");
  }
  if (primitive === "string" || primitive === "anyURI") {
    return compare("ne", value, plainLiteral(""));
  }
  const refuse = () => reject(`an xs:${primitive} is neither true nor false`);
  if (value.kind === "literal") refuse();
  return convert(orFailIfReached(scope, "processing", refuse), "boolean");
}

/** An element that is absent or nil is false. As in Daffodil, a simple one is as its value. */
function truthOfElement(selection: Selection, scope: Scope): Expression {
  if (selection.isArray) return ask(selection, "exists");
  const conditions = [
    ...(selection.isOptional ? [ask(selection, "exists")] : []),
    ...(selection.isNillable ? [unary("!", ask(selection, "nilled"))] : []),
    ...(selection.type ? [truthOfValue(valueOf(selection), scope)] : []),
  ];
  return conditions.reduce((left, right) => logical("&&", left, right), plainLiteral(true));
}

function not([operand]: readonly Syntax[], scope: Scope): Expression {
  const ofOther = (other: Syntax): Expression => truthOfValue(scope.value(other), scope);
  const ofElement = (selection: Selection): Expression => truthOfElement(selection, scope);
  return unary("!", withElement(operand!, scope, ofElement, ofOther));
}

function count([operand]: readonly Syntax[], scope: Scope, name: string): Expression {
  if (isSetOperation(operand!)) return countOfSet(operand, scope);
  let selection = operand?.kind === "path" ? select(operand, scope) : undefined;
  if (selection && operand?.kind === "path" && operand.steps.at(-1)!.axis === "parent") {
    const { source, environment } = scope;
    const message = `a last step of .. that stands for a whole array is deprecated; write ../../${selection.name.name}`;
    selection = selectOccurrences(operand, selection, scope);
    environment.diagnostics.warn("deprecatedLastUpStepToResolveToArray", message, source.location);
  }
  const message = `${name} needs a path to an array or an optional element`;
  if (!selection || selection.isIndexed) return reject(message);
  scope.environment.requireInSomeUse(selection.isArray || selection.isOptional, operand!, message);
  return countOf(selection);
}

function exactlyOne([operand]: readonly Syntax[], scope: Scope): Expression {
  if (operand?.kind !== "path") return scope.value(operand!);
  const selection = select(operand, scope);
  if (!selection.isArray) return valueOf(selection);
  const first = select(reindexed(operand, { kind: "number", text: "1" }), scope);
  return onlyValue(countOf(selection), valueOf(first));
}

/** The name of an element that is absent is empty. */
function nameOf(part: "name" | "namespace"): FunctionDefinition {
  return onElement([0, 1], (selection) => {
    const text = plainLiteral(selection.name[part]);
    if (!selection.isOptional && !selection.isArray) return text;
    return conditional(ask(selection, "exists"), text, plainLiteral(""));
  });
}

function lengthOf(kind: "valueLength" | "contentLength"): FunctionDefinition {
  return onElement(2, (selection, scope, unitsName) => {
    const { path } = requireSingle(selection);
    return inUnits(scope, unitsName, ["bits", "bytes", "characters"], (units) => ({
      kind: "query",
      path,
      query: { kind, units },
      type: { primitive: "long", min: 0n, max: maxCount },
    }));
  });
}

function checkConstraints(selection: Selection, scope: Scope): Expression {
  if (requireSingle(selection).type) return ask(selection, "checkConstraints");
  const name = writtenName(selection.name);
  const message = `dfdl:checkConstraints needs a simple element, but ${name} is complex`;
  return orFailIfReached(scope, "schema", () => reject(message));
}

/** Sections 18.5.2.5 to 18.5.2.7, and the other functions that may be given an element. */
export const elementFunctions: FunctionTable = {
  "fn:exists": { arity: 1, build: ([operand], scope) => exists(operand!, scope) },
  "fn:empty": { arity: 1, build: ([operand], scope) => unary("!", exists(operand!, scope)) },
  "fn:not": { arity: 1, build: not },
  "fn:count": { arity: 1, build: count },
  "fn:exactly-one": { arity: 1, build: exactlyOne },
  "fn:nilled": onElement(1, (selection) => ask(requireSingle(selection), "nilled")),
  "fn:local-name": nameOf("name"),
  "fn:namespace-uri": nameOf("namespace"),
  "dfdl:valueLength": lengthOf("valueLength"),
  "dfdl:contentLength": lengthOf("contentLength"),
  "dfdl:checkConstraints": onElement(1, checkConstraints),
  "internal:isEnumerated": onElement(1, ({ path }) => ({
    kind: "query",
    path,
    query: { kind: "checkConstraints", isEnumerationOnly: true },
    type: { primitive: "boolean" },
  })),
};
