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

function copierOf(types: NodeTypes, type: ComplexType): Declaration {
  return types.declare(type, "copy *", "function", (self) => {
    const [node, copy] = [new Local("node"), new Local("copy")];
    const properties = types.propertiesOf(type);
    const isSpread = properties.length > maxLiteralKeys && properties.every(({ fixed }) => fixed);
    const [entries, additions]: [Code[], Code[]] = [isSpread ? [code`...${node}`] : [], []];
    for (const { key, fixed, holds } of properties) {
      const held = property(node, key);
      const element = holds?.elements.find(({ nillable }) => nillable) ?? holds?.elements[0];
      const value = (holds && copyOf(types, element!, holds.arrayDepth, held)) ?? held;
      if (!fixed)
        additions.push(code`if (${held} !== undefined) ${property(copy, key)} = ${value};\n`);
      else if (!isSpread || value !== held) entries.push(code`${propertyKey(key)}: ${value}`);
    }
    const literal = code`{ ${joined(entries)} }`;
    const body =
      additions.length === 0
        ? code`return ${literal};`
        : code`const ${copy}: ${runtimeType("CopyOf")}<typeof ${node}> = ${literal};\n${joined(additions, "")}return ${copy};`;
    const parameter = properties.length > 0 ? node : new Local("_node");
    return code`function ${self}(${parameter}: ${types.ofNode(type)}): unknown {\n${body}\n}`;
  });
}

/** For `CursorParser.copy`, where a record is complex. */
export function recordCopierOf({ plan }: Program, types: NodeTypes): Declaration | undefined {
  const { content } = plan.records.element;
  return content.kind === "complex" ? copierOf(types, content.type) : undefined;
}
