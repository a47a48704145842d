import type { Typed } from "./typed.js";

/** The direct children, in the order of evaluation. The indexes inside a path are not among them. */
export function operandsOf<Path>(typed: Typed<Path>): readonly Typed<Path>[] {
  switch (typed.kind) {
    case "literal":
    case "constant":
    case "query":
    case "variable":
    case "occursIndex":
    case "position":
      return [];
    case "lookAhead":
      return [typed.offset, typed.bits];
    case "unary":
      return [typed.operand];
    case "binary":
      return [typed.left, typed.right];
    case "if":
      return [typed.test, typed.then, typed.else];
    case "builtIn":
    case "call":
    case "userCall":
      return typed.operands;
  }
}
