import { Diagnostics, SchemaError } from "../../generator/diagnostics/diagnostics.js";
import { constantValue } from "../../generator/expressions/constants.js";
import { operandsOf } from "../../generator/expressions/operands.js";
import { reject } from "../../generator/expressions/nodes.js";
import { typeExpression, type Target } from "../../generator/expressions/type-expression.js";
import type { Environment, PathStep, Query, Typed } from "../../generator/expressions/typed.js";
import { defaultTunables, type Tunables } from "../../generator/schema/tunables.js";
import { isBigInteger, valueType, type ValueType } from "../../generator/schema/value-type.js";
import { Fault } from "../../runtime-min/core/errors.js";
import * as runtime from "../../runtime-min/expressions/index.js";
import type { UserFunction } from "../../runtime-min/expressions/user-function.js";
import {
  isIntegerPrimitive,
  type Primitive,
  type Value,
} from "../../runtime-min/core/simple-types.js";

/** A sibling of the element that holds the expression. Paths find it by their last name. */
export interface Sibling {
  /** Undefined for a complex element. */
  readonly type?: ValueType;
  /** The text of each occurrence, or null for nil. */
  readonly texts: readonly (string | null)[];
  readonly isArray?: boolean;
  readonly isOptional?: boolean;
}

export interface Setting {
  readonly siblings?: Readonly<Record<string, Sibling>>;
  readonly tunables?: Partial<Tunables>;
  readonly functions?: readonly UserFunction[];
  readonly defaultNamespace?: string;
  readonly chameleonNamespace?: string;
}

export interface TestPath {
  readonly name: string;
  readonly sibling: Sibling;
  readonly steps: readonly PathStep<TestPath>[];
}

export function holding(primitive: Primitive, text: string): Sibling {
  return { type: valueType(primitive), texts: [text] };
}

const location = { file: "test.xsd", line: 3, column: 5 };

const prefixes = {
  xs: "http://www.w3.org/2001/XMLSchema",
  fn: "http://www.w3.org/2005/xpath-functions",
  math: "http://www.w3.org/2005/xpath-functions/math",
  dfdl: "http://www.ogf.org/dfdl/dfdl-1.0/",
  dfdlx: "http://www.ogf.org/dfdl/dfdl-1.0/extensions",
  daf: "urn:ogf:dfdl:2013:imp:daffodil.apache.org:2018:ext",
  my: "urn:my",
};

function indexOf(steps: TestPath["steps"]): Typed<TestPath> | undefined {
  const last = steps.at(-1);
  return last?.kind === "child" ? last.index : undefined;
}

function environmentFor(setting: Setting, diagnostics: Diagnostics): Environment<TestPath> {
  return {
    diagnostics,
    tunables: { ...defaultTunables, ...setting.tunables },
    functions: setting.functions ?? [],
    resolvePath(_absolute, steps) {
      const last = steps.at(-1);
      const name = last?.kind === "child" ? last.names[0]!.name : "here";
      const sibling = name === "here" ? { texts: [""] } : setting.siblings?.[name];
      if (!sibling) return diagnostics.fail(`there is no element ${name}`, location);
      return {
        path: { name, sibling, steps },
        name: { name, namespace: prefixes.my, prefix: "" },
        type: sibling.type,
        isArray: sibling.isArray === true && !indexOf(steps),
        isOptional: sibling.isOptional === true,
        isNillable: sibling.texts.includes(null),
      };
    },
    requireInSomeUse: (holds, _part, message) => void (holds || reject(message)),
    variable: (name) => ({
      ...name,
      primitive: "int",
      defaultValue: undefined,
      external: false,
      direction: "both",
      location,
    }),
  };
}

/** Types the text of a property, and throws a `SchemaError` if it is wrong. */
export function check(text: string, target: Target | Primitive, setting: Setting = {}) {
  const diagnostics = new Diagnostics();
  const namespaces = new Map(Object.entries({ ...prefixes, "": setting.defaultNamespace ?? "" }));
  const source = {
    text,
    namespaces,
    chameleonNamespace: setting.chameleonNamespace ?? "",
    location,
  };
  const wanted = typeof target === "string" ? { primitive: target } : target;
  const typed = diagnostics.attempt(() =>
    typeExpression(source, wanted, environmentFor(setting, diagnostics)),
  );
  if (!typed) throw new SchemaError(diagnostics.all);
  return { typed, warnings: diagnostics.all.map(({ id }) => id) };
}

function asHeld(value: Value, type: ValueType): Value {
  if (!isIntegerPrimitive(type.primitive)) return value;
  return isBigInteger(type) ? BigInt(String(value)) : Number(value);
}

function answer({ sibling, steps }: TestPath, query: Query): Value {
  const index = indexOf(steps);
  const position = index ? Number(evaluate(index)) : undefined;
  const texts = sibling.texts.filter((_, each) => each + 1 === (position ?? each + 1));
  const [text] = texts;
  if (query.kind === "exists") return text !== undefined;
  if (query.kind === "count") return texts.length;
  if (text === undefined) throw new Fault("the element is absent", "schema");
  if (query.kind === "nilled") return text === null;
  if (query.kind === "checkConstraints") return true;
  if (text === null) throw new Fault("the element is nil");
  if ("units" in query) return text.length * (query.units === "bits" ? 8 : 1);
  return asHeld(runtime.fromLexical(sibling.type!.primitive, text), sibling.type!);
}

function compute(typed: Typed<TestPath>): Value {
  const known = (operand: Typed<TestPath>): Typed<TestPath> => ({
    kind: "literal",
    value: evaluate(operand),
    type: operand.type,
  });
  switch (typed.kind) {
    case "query":
      return answer(typed.path, typed.query);
    case "occursIndex":
      return 1;
    case "position":
      return 21;
    case "lookAhead":
      return asHeld((1n << BigInt(String(evaluate(typed.bits)))) - 1n, typed.type);
    case "if":
      return evaluate(evaluate(typed.test) ? typed.then : typed.else);
    case "userCall":
      return typed.definition.evaluate(...typed.operands.map(evaluate));
    case "call": {
      const values = typed.operands.map((each) =>
        each.kind === "constant" ? each.value : evaluate(each),
      );
      return Reflect.apply(Reflect.get(runtime, typed.name), undefined, values);
    }
    case "builtIn":
      return constantValue({ ...typed, operands: typed.operands.map(known) })!;
    case "unary":
      return constantValue({ ...typed, operand: known(typed.operand) })!;
    case "binary":
      if (typed.operator === "&&") return evaluate(typed.left) && evaluate(typed.right);
      if (typed.operator === "||") return evaluate(typed.left) || evaluate(typed.right);
      return constantValue({ ...typed, left: known(typed.left), right: known(typed.right) })!;
    default:
      return constantValue(typed)!;
  }
}

/** Evaluates, and throws unless every integer on the way is held and bounded as its type says. */
export function evaluate(typed: Typed<TestPath>): Value {
  const value = compute(typed);
  const { primitive, min, max } = typed.type;
  if (!isIntegerPrimitive(primitive)) return value;
  const isHeld = isBigInteger(typed.type) ? typeof value === "bigint" : Number.isInteger(value);
  const integer = isHeld ? BigInt(String(value)) : undefined;
  if (integer !== undefined && integer >= (min ?? integer) && integer <= (max ?? integer)) {
    return value;
  }
  throw new Error(`a ${typed.kind} gave the ${typeof value} ${value} for ${min} to ${max}`);
}

/** The text of the result of `{ body }`, or "processing fault: …" and the like. */
export function run(body: string, target: Primitive, setting: Setting = {}): string {
  const { typed } = check(`{ ${body} }`, target, setting);
  try {
    const value = evaluate(typed);
    return Object.is(value, -0) && isIntegerPrimitive(target)
      ? "-0"
      : runtime.toLexical(target, value);
  } catch (error) {
    if (error instanceof Fault) return `${error.kind} fault: ${error.message}`;
    throw error;
  }
}

/** The tree in the notation of JavaScript, to show what generated code will do. */
export function shapeOf(typed: Typed<TestPath>): string {
  const operands = operandsOf(typed).map(shapeOf);
  switch (typed.kind) {
    case "literal":
      if (typeof typed.value === "string") return JSON.stringify(typed.value);
      return `${typed.value}${typeof typed.value === "bigint" ? "n" : ""}`;
    case "query":
      return typed.query.kind === "value"
        ? typed.path.name
        : `${typed.query.kind}(${typed.path.name})`;
    case "binary":
      return `(${operands.join(` ${typed.operator} `)})`;
    case "if":
      return `(${operands[0]} ? ${operands[1]} : ${operands[2]})`;
    default:
      return `${"name" in typed ? typed.name : typed.kind}(${operands.join(", ")})`;
  }
}
