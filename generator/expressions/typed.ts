import type { UserFunction } from "../../runtime-min/expressions/user-function.js";
import type { Value } from "../../runtime-min/core/simple-types.js";
import type { Constant, RuntimeName } from "../codecs/plan.js";
import type { Diagnostics } from "../diagnostics/diagnostics.js";
import type { VariableDeclaration } from "../schema/components.js";
import type { Tunables } from "../schema/tunables.js";
import type { ValueType } from "../schema/value-type.js";
import type { Syntax } from "../syntax/xpath-tree.js";
import type { QName } from "../xml/element.js";

/*
 * Expressions after type checking. Every conversion is explicit, so a node means exactly what the
 * JavaScript of the same shape means. `Path` is whatever the environment resolves a path to.
 */

export type LengthUnits = "bits" | "bytes" | "characters";

/** What an expression asks of the element that a path leads to. */
export type Query =
  | { readonly kind: "value" | "exists" | "count" | "nilled" }
  | { readonly kind: "checkConstraints"; readonly isEnumerationOnly?: boolean }
  | { readonly kind: "valueLength" | "contentLength"; readonly units: LengthUnits };

export type Operator =
  | "+"
  | "-"
  | "*"
  | "/"
  | "%"
  | "==="
  | "!=="
  | "<"
  | "<="
  | ">"
  | ">="
  | "&&"
  | "||"
  | "&"
  | "|"
  | "^"
  | "<<"
  | ">>"
  | ">>>";

export type Operation<Path> =
  | { readonly kind: "literal"; readonly value: Value }
  /** An argument of a runtime function that is no DFDL value, such as a RegExp. */
  | { readonly kind: "constant"; readonly value: Constant }
  | { readonly kind: "query"; readonly path: Path; readonly query: Query }
  | { readonly kind: "variable"; readonly variable: VariableDeclaration }
  | { readonly kind: "occursIndex" }
  /** dfdlx:currentPosition: the bits before this point. */
  | { readonly kind: "position" }
  /** Gives a `number` if `isBigInteger(type)` is false, else a `bigint`. */
  | { readonly kind: "lookAhead"; readonly offset: Typed<Path>; readonly bits: Typed<Path> }
  | { readonly kind: "unary"; readonly operator: "-" | "!" | "~"; readonly operand: Typed<Path> }
  | {
      readonly kind: "binary";
      readonly operator: Operator;
      readonly left: Typed<Path>;
      readonly right: Typed<Path>;
    }
  | {
      readonly kind: "if";
      readonly test: Typed<Path>;
      readonly then: Typed<Path>;
      readonly else: Typed<Path>;
    }
  /** A JavaScript built-in that cannot throw on these operands. */
  | {
      readonly kind: "builtIn";
      readonly name: "String" | "Number" | "BigInt" | `Math.${string}`;
      readonly operands: readonly Typed<Path>[];
    }
  | {
      readonly kind: "call";
      readonly name: RuntimeName;
      readonly operands: readonly Typed<Path>[];
      /** It may throw a `Fault`. */
      readonly fallible: boolean;
    }
  | {
      readonly kind: "userCall";
      readonly definition: UserFunction;
      readonly operands: readonly Typed<Path>[];
    };

export type Typed<Path> = Operation<Path> & { readonly type: ValueType };

export type PathStep<Path> =
  | { readonly kind: "self" | "parent"; readonly name: QName | undefined }
  | {
      readonly kind: "child";
      /** The names to try, in order, as the tunable unqualifiedPathStepPolicy has it. */
      readonly names: readonly QName[];
      /** A 1-based index, as a `number`. */
      readonly index: Typed<Path> | undefined;
    };

export interface ResolvedPath<Path> {
  readonly path: Path;
  /** Of the element that the path ends at. */
  readonly name: QName & { readonly prefix: string };
  /** Undefined for a complex element. */
  readonly type: ValueType | undefined;
  /** The path ends at an array and has no index there. */
  readonly isArray: boolean;
  /** The element is an array, whether the path leads to all of it or to one occurrence. */
  readonly repeats?: boolean;
  readonly isOptional: boolean;
  readonly isNillable: boolean;
}

/** The place of an expression in the schema. Methods record an error and give up on misuse. */
export interface Environment<Path> {
  readonly diagnostics: Diagnostics;
  readonly tunables: Tunables;
  readonly functions: readonly UserFunction[];
  /** An absolute path's first step names the root element. */
  resolvePath(absolute: boolean, steps: readonly PathStep<Path>[]): ResolvedPath<Path>;
  variable(name: QName): VariableDeclaration;
  /** A rule for a part of the expression that need hold in only one of the uses of its group. */
  requireInSomeUse(holds: boolean, part: Syntax, message: string): void;
}
