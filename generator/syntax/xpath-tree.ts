/** A QName as written. The prefix is "" if there is none. */
export interface WrittenName {
  readonly prefix: string;
  readonly name: string;
}

export type ArithmeticOperator = "+" | "-" | "*" | "div" | "idiv" | "mod";
export type ComparisonOperator = "eq" | "ne" | "lt" | "le" | "gt" | "ge";
export type BinaryOperator =
  ArithmeticOperator | ComparisonOperator | "and" | "or" | "intersect" | "except";

export type StepSyntax =
  | { readonly axis: "self" | "parent"; readonly name: WrittenName | undefined }
  | { readonly axis: "child"; readonly name: WrittenName; readonly index: Syntax | undefined };

export interface PathSyntax {
  readonly kind: "path";
  readonly absolute: boolean;
  /** At least one. */
  readonly steps: readonly StepSyntax[];
}

export interface BinarySyntax {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly left: Syntax;
  readonly right: Syntax;
}

/** An expression as written (section 18.4), less parentheses and comments. */
export type Syntax =
  | PathSyntax
  | BinarySyntax
  | { readonly kind: "number" | "string"; readonly text: string }
  | { readonly kind: "variable"; readonly name: WrittenName }
  | { readonly kind: "call"; readonly name: WrittenName; readonly operands: readonly Syntax[] }
  | { readonly kind: "unary"; readonly operator: "+" | "-"; readonly operand: Syntax }
  | { readonly kind: "if"; readonly test: Syntax; readonly then: Syntax; readonly else: Syntax };

export function writtenName({ prefix, name }: WrittenName): string {
  return prefix === "" ? name : `${prefix}:${name}`;
}

/** The direct parts, the predicates of a path included. */
export function partsOf(syntax: Syntax): readonly Syntax[] {
  switch (syntax.kind) {
    case "number":
    case "string":
    case "variable":
      return [];
    case "path":
      return syntax.steps.flatMap((step) => (step.axis === "child" && step.index) || []);
    case "call":
      return syntax.operands;
    case "unary":
      return [syntax.operand];
    case "binary":
      return [syntax.left, syntax.right];
    case "if":
      return [syntax.test, syntax.then, syntax.else];
  }
}
