import { maxLiteralKeys } from "../../generator/analysis/plan/nodes.js";
import { heldType } from "../../generator/schema/value-type.js";
import type { ComplexType, ElementTerm } from "../../generator/terms/term.js";
import { code, joined, property, propertyKey, type Code, type Operand } from "../code/code.js";
import type { NodeTypes } from "./node-types.js";

/* Nodes as they start. Those of a type are made in one place, so that V8 sees one shape. */

/** A property, and what it holds until it is parsed. */
export interface Blank {
  readonly key: string;
  readonly value: Code;
  /** The value is an object, which each node needs its own of. */
  readonly isFresh?: boolean;
}

const placeholders = { number: code`0`, bigint: code`0n`, boolean: code`false`, string: code`""` };

export const noValue = code`undefined!`;

/** For an element that is no array. */
export function placeholderOf({ content }: ElementTerm): Code {
  const held = content.kind === "complex" ? undefined : heldType(content.type);
  return held === undefined || held === "Uint8Array" ? noValue : placeholders[held];
}

export function storesOf(node: Operand, blanks: readonly Blank[]): Code {
  return joined(
    blanks.map(({ key, value }) => code`${property(node, key)} = ${value};\n`),
    "",
  );
}

function objectOf(blanks: readonly Blank[], spread?: Code): Code {
  const members = blanks.map(({ key, value }) => code`${propertyKey(key)}: ${value}`);
  return code`{ ${joined([spread, ...members])} }`;
}

/** A node as an object literal. A large one copies a constant. */
export function literalNode(types: NodeTypes, type: ComplexType, blanks: readonly Blank[]): Code {
  if (blanks.length <= maxLiteralKeys) return objectOf(blanks);
  const values = blanks.map((each) => (each.isFresh ? { ...each, value: noValue } : each));
  const constant = types.declare(
    type,
    "blank *",
    "constant",
    (self) => code`const ${self}: ${types.ofNode(type)} = ${objectOf(values)};`,
  );
  return objectOf(
    blanks.filter(({ isFresh }) => isFresh),
    code`...${constant}`,
  );
}

/** A call of the function that makes a node, of which `body` gives the statements. */
export function newNodeBy(types: NodeTypes, type: ComplexType, body: () => Code): Code {
  const factory = types.declare(
    type,
    "new *",
    "function",
    (self) => code`function ${self}(): ${types.ofNode(type)} {\n${body()}\n}`,
  );
  return code`${factory}()`;
}
