import { maxLiteralKeys } from "../../generator/analysis/plan/nodes.js";
import type { ComplexType, ElementTerm } from "../../generator/terms/term.js";
import {
  code,
  joined,
  Local,
  property,
  propertyKey,
  rt,
  runtimeType,
  type Code,
  type Declaration,
  type Operand,
} from "../code/code.js";
import type { Program } from "../context/program.js";
import type { NodeTypes } from "./node-types.js";

/* Copies of a cursor's records. A function for each type is much faster than a general walk. */

function copyOfOccurrence(types: NodeTypes, { content, nillable }: ElementTerm, value: Operand) {
  let copy: Code;
  if (content.kind === "complex") copy = code`${copierOf(types, content.type)}(${value})`;
  else if (content.type.primitive === "hexBinary") copy = code`${rt.copySpan}(${value})`;
  else return undefined;
  return nillable ? code`${value} && ${copy}` : copy;
}

/** Undefined if the value is its own copy. */
function copyOf(
  types: NodeTypes,
  element: ElementTerm,
  arrayDepth: number,
  value: Operand,
): Code | undefined {
  if (arrayDepth === 0) return copyOfOccurrence(types, element, value);
  const { content, nillable } = element;
  if (arrayDepth === 1 && content.kind === "complex" && !nillable)
    return code`${value}.map(${copierOf(types, content.type)})`;
  const item = new Local("item");
  const copy = copyOf(types, element, arrayDepth - 1, item);
  return copy ? code`${value}.map((${item}) => ${copy})` : code`${value}.slice()`;
}

/** Prettier may give each of them two lines. */
const maxAdditions = 96;

/** The statements that copy optional properties, or calls of functions that share them out. */
function addedInParts(
  types: NodeTypes,
  type: ComplexType,
  additions: ReadonlyMap<string, Code>,
  node: Local,
  copy: Local,
): Code {
  const [keys, statements] = [[...additions.keys()], [...additions.values()]];
  if (keys.length <= maxAdditions) return joined(statements, "");
  const calls: Code[] = [];
  for (let first = 0; first < keys.length; first += maxAdditions) {
    const part = types.declare(type, `copy * from ${keys[first]}`, "function", (self) => {
      const parameters = code`${node}: ${types.ofNode(type)}, ${copy}: ${runtimeType("CopyOf")}<typeof ${node}>`;
      return code`function ${self}(${parameters}): void {\n${joined(statements.slice(first, first + maxAdditions), "")}}`;
    });
    calls.push(code`${part}(${node}, ${copy});\n`);
  }
  return joined(calls, "");
}

function copierOf(types: NodeTypes, type: ComplexType): Declaration {
  return types.declare(type, "copy *", "function", (self) => {
    const [node, copy] = [new Local("node"), new Local("copy")];
    const properties = types.propertiesOf(type);
    const isSpread = properties.length > maxLiteralKeys && properties.every(({ fixed }) => fixed);
    const entries = isSpread ? [code`...${node}`] : [];
    const additions = new Map<string, Code>();
    for (const { key, fixed, holds } of properties) {
      const held = property(node, key);
      const element = holds?.elements.find(({ nillable }) => nillable) ?? holds?.elements[0];
      const value = (holds && copyOf(types, element!, holds.arrayDepth, held)) ?? held;
      if (!fixed)
        additions.set(key, code`if (${held} !== undefined) ${property(copy, key)} = ${value};\n`);
      else if (!isSpread || value !== held) entries.push(code`${propertyKey(key)}: ${value}`);
    }
    const literal = code`{ ${joined(entries)} }`;
    const body =
      additions.size === 0
        ? code`return ${literal};`
        : code`const ${copy}: ${runtimeType("CopyOf")}<typeof ${node}> = ${literal};\n${addedInParts(types, type, additions, node, copy)}return ${copy};`;
    const parameter = properties.length > 0 ? node : new Local("_node");
    return code`function ${self}(${parameter}: ${types.ofNode(type)}): unknown {\n${body}\n}`;
  });
}

/** For `CursorParser.copy`, where a record is complex. */
export function recordCopierOf({ plan }: Program, types: NodeTypes): Declaration | undefined {
  const { content } = plan.records.element;
  return content.kind === "complex" ? copierOf(types, content.type) : undefined;
}
