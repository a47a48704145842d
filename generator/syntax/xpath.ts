import { Fault, quote } from "../../runtime-min/core/errors.js";
import { cureAt } from "./xpath-cures.js";
import { tokenize, type Token } from "./xpath-tokens.js";
import {
  partsOf,
  type BinaryOperator,
  type StepSyntax,
  type Syntax,
  type WrittenName,
} from "./xpath-tree.js";

export type { Syntax } from "./xpath-tree.js";

/** From the loosest to the tightest. */
const operatorLevels: readonly (readonly BinaryOperator[])[] = [
  ["or"],
  ["and"],
  ["eq", "ne", "lt", "le", "gt", "ge"],
  ["+", "-"],
  ["*", "div", "idiv", "mod"],
  ["intersect", "except"],
];
const comparisonLevel = 2;

const generalComparisons = new Map([
  ["=", "eq"],
  ["!=", "ne"],
  ["<", "lt"],
  ["<=", "le"],
  [">", "gt"],
  [">=", "ge"],
]);

const foreignSteps = new Map([
  ["*", "the wildcard *"],
  ["//", "the descendant step //"],
  ["@", "the attribute step @"],
]);

const kindTests = ["text", "node", "comment", "element", "attribute", "processing-instruction"];

function reject(message: string): never {
  throw new Fault(message, "schema");
}

function checkDepth(depth: number, maxDepth: number): void {
  if (depth > maxDepth) reject(`it is more than maxExpressionDepth (${maxDepth}) levels deep`);
}

function withIndex(step: StepSyntax, index: Syntax): StepSyntax {
  if (step.axis === "child" && !step.index) return { ...step, index };
  return reject("an index may only follow the name of an array, once");
}

class Parser {
  readonly #text: string;
  readonly #tokens: readonly Token[];
  readonly #maxDepth: number;
  #position = 0;
  #depth = 0;

  constructor(text: string, maxDepth: number) {
    this.#maxDepth = maxDepth;
    this.#text = text;
    this.#tokens = tokenize(text);
  }

  whole(): Syntax {
    this.#expect("{");
    const syntax = this.#expression();
    this.#expect("}");
    return syntax;
  }

  get isAtEnd(): boolean {
    return this.#peek().kind === "end";
  }

  #peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#position + ahead, this.#tokens.length - 1)]!;
  }

  #sees(text: string, ahead = 0): boolean {
    const token = this.#peek(ahead);
    return token.text === text && token.kind !== "string";
  }

  #accept(text: string): boolean {
    const seen = this.#sees(text);
    if (seen) this.#position++;
    return seen;
  }

  #expect(text: string): void {
    if (!this.#accept(text)) this.#unexpected(`"${text}"`);
  }

  #unexpected(expected: string): never {
    const { kind, text, position } = this.#peek();
    if (kind === "symbol") {
      const instead = generalComparisons.get(text);
      if (instead) reject(`DFDL has no general comparison "${text}"; write "${instead}"`);
      const step = foreignSteps.get(text);
      if (step) reject(`DFDL expressions do not have ${step}; name each element of the path`);
    }
    const found = kind === "end" ? "the end" : quote(text);
    return reject(`expected ${expected} but found ${found}${cureAt(this.#text, position)}`);
  }

  #expression(): Syntax {
    checkDepth(++this.#depth, this.#maxDepth);
    const syntax = this.#sees("if") && this.#sees("(", 1) ? this.#conditional() : this.#binary(0);
    this.#depth--;
    return syntax;
  }

  #conditional(): Syntax {
    this.#position += 2;
    const test = this.#expression();
    this.#expect(")");
    this.#expect("then");
    const then = this.#expression();
    this.#expect("else");
    return { kind: "if", test, then, else: this.#expression() };
  }

  #binary(loosestLevel: number): Syntax {
    let left = this.#unary();
    for (let previousLevel = -1; ;) {
      const level = operatorLevels.findIndex((names) => names.some((name) => this.#sees(name)));
      if (level < loosestLevel) return left;
      if (level === comparisonLevel && previousLevel === level) {
        reject("a comparison of a comparison needs parentheses");
      }
      const operator = operatorLevels[level]!.find((name) => this.#accept(name))!;
      left = { kind: "binary", operator, left, right: this.#binary(level + 1) };
      previousLevel = level;
    }
  }

  #unary(): Syntax {
    const signs: ("+" | "-")[] = [];
    while (this.#sees("-") || this.#sees("+")) {
      signs.push(this.#sees("-") ? "-" : "+");
      this.#position++;
    }
    let operand = this.#primary();
    if (this.#sees("[")) {
      if (operand.kind !== "path") reject("an index may only follow the name of an array");
      const last = withIndex(operand.steps.at(-1)!, this.#predicate());
      operand = { ...operand, steps: operand.steps.with(-1, last) };
    }
    for (const operator of signs.reverse()) operand = { kind: "unary", operator, operand };
    return operand;
  }

  #primary(): Syntax {
    const { kind, text } = this.#peek();
    if (kind === "number" || kind === "string") {
      this.#position++;
      return { kind, text };
    }
    if (this.#accept("$")) return { kind: "variable", name: this.#name("the name of a variable") };
    if (this.#accept("(")) {
      const inner = this.#expression();
      this.#expect(")");
      return inner;
    }
    if (kind === "name" && this.#sees("(", 1) && !kindTests.includes(text)) return this.#call();
    const absolute = this.#accept("/");
    if (absolute && [")", ",", "}"].some((each) => this.#sees(each))) {
      return { kind: "path", absolute, steps: [{ axis: "self", name: undefined }] };
    }
    const steps = [this.#step(absolute ? "the name of the root element" : "a value")];
    while (this.#accept("/")) steps.push(this.#step("a path step"));
    return { kind: "path", absolute, steps };
  }

  #call(): Syntax {
    if (this.#sees("if")) reject('an "if" that is an operand needs parentheses');
    const name = this.#name("the name of a function");
    const operands: Syntax[] = [];
    this.#expect("(");
    if (!this.#sees(")")) {
      do operands.push(this.#expression());
      while (this.#accept(","));
    }
    this.#expect(")");
    return { kind: "call", name, operands };
  }

  #step(expected: string): StepSyntax {
    const step = this.#bareStep(expected);
    return this.#sees("[") ? withIndex(step, this.#predicate()) : step;
  }

  #bareStep(expected: string): StepSyntax {
    if (this.#accept(".")) return { axis: "self", name: undefined };
    if (this.#accept("..")) return { axis: "parent", name: undefined };
    let axis = "child";
    if (this.#peek().kind === "name" && this.#sees("::", 1)) {
      axis = this.#peek().text;
      this.#position += 2;
    }
    const name = this.#name(expected);
    if (this.#sees("(")) reject(`a path step must name an element, which ${name.name}() does not`);
    if (axis === "child") return { axis, name, index: undefined };
    if (axis === "self" || axis === "parent") return { axis, name };
    return reject(`DFDL has the axes child, parent and self, but not ${axis}`);
  }

  #predicate(): Syntax {
    this.#expect("[");
    const index = this.#expression();
    this.#expect("]");
    return index;
  }

  #name(expected: string): WrittenName {
    const { kind, text } = this.#peek();
    if (kind !== "name") this.#unexpected(expected);
    this.#position++;
    const colon = text.indexOf(":");
    return { prefix: text.slice(0, Math.max(colon, 0)), name: text.slice(colon + 1) };
  }
}

/**
 * Parses an expression with its braces (section 18.4). Throws a schema `Fault`. Like Daffodil, it
 * ignores what follows the closing brace, and tells `onSurplus` of that.
 */
export function parseExpression(text: string, maxDepth = Infinity, onSurplus?: () => void): Syntax {
  const parser = new Parser(text, maxDepth);
  const syntax = parser.whole();
  if (!parser.isAtEnd) onSurplus?.();
  for (let level = [syntax], depth = 1; level.length > 0; level = level.flatMap(partsOf)) {
    checkDepth(depth++, maxDepth);
  }
  return syntax;
}

export interface PathOutline {
  readonly absolute: boolean;
  /** A child step is given by its local name. */
  readonly steps: ("self" | "parent" | { readonly name: string })[];
}

/** Every path. One in a predicate starts, as in Daffodil, where the whole expression does. */
export function pathsIn(syntax: Syntax): PathOutline[] {
  const inner = partsOf(syntax).flatMap(pathsIn);
  if (syntax.kind !== "path") return inner;
  const steps = syntax.steps.map(({ axis, name }) =>
    axis === "child" ? { name: name.name } : axis,
  );
  return [{ absolute: syntax.absolute, steps }, ...inner];
}
