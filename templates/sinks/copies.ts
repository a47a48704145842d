import type { ComplexType, ElementTerm } from "../../generator/terms/term.js";
import {
  code,
  Declaration,
  joined,
  Local,
  property,
  propertyKey,
  rt,
  type Code,
  type Operand,
} from "../code/code.js";
import type { Target } from "../context/frame.js";
import { pascalCase } from "./nodes.js";

/* Copies of a cursor's records. A function for each type is much faster than a general walk. */

function copyOfOccurrence(target: Target, { content, nillable }: ElementTerm, value: Operand) {
  let copy: Code;
  if (content.kind === "complex") copy = code`${copierOf(target, content.type)}(${value})`;
  else if (content.type.primitive === "hexBinary") copy = code`${rt.copySpan}(${value})`;
  else return undefined;
  return nillable ? code`${value} && ${copy}` : copy;
}

/** Undefined if the value is its own copy. */
function copyOf(
  target: Target,
  element: ElementTerm,
  arrayDepth: number,
  value: Operand,
): Code | undefined {
  if (arrayDepth === 0) return copyOfOccurrence(target, element, value);
  const item = new Local("item");
  const copy = copyOf(target, element, arrayDepth - 1, item);
  return copy ? code`${value}.map((${item}) => ${copy})` : code`${value}.slice()`;
}

function copierOf(target: Target, type: ComplexType): Declaration {
  const { program, layouts } = target;
  const [node, copy] = [new Local("node"), new Local("copy")];
  const build = (self: Declaration) => {
    const properties = layouts.propertiesOf(type);
    const [entries, additions]: [Code[], Code[]] = [[], []];
    for (const { key, placeholder, holds } of properties) {
      const held = property(node, key);
      const element = holds?.elements.find(({ nillable }) => nillable) ?? holds?.elements[0];
      const value = (holds && copyOf(target, element!, holds.arrayDepth, held)) ?? held;
      if (placeholder) entries.push(code`${propertyKey(key)}: ${value}`);
      else additions.push(code`if (${held} !== undefined) ${property(copy, key)} = ${value};\n`);
    }
    const literal = code`{ ${joined(entries)} }`;
    const body =
      additions.length === 0
        ? code`return ${literal};`
        : code`const ${copy}: Record<string, unknown> = ${literal};\n${joined(additions, "")}return ${copy};`;
    const parameter = properties.length > 0 ? node : new Local("_node");
    return code`function ${self}(${parameter}: ${layouts.nodeType(type)}): unknown {\n${body}\n}`;
  };
  const options = {
    file: "cursor",
    hint: `copy${pascalCase(type.name)}`,
    kind: "function",
  } as const;
  return program.once(`copier ${program.idOf(type)}`, () => new Declaration(options, build));
}

/** For `CursorParser.copy`, where a record is complex. */
export function recordCopierOf(target: Target): Declaration | undefined {
  const { analysis, options } = target.program;
  const { content } = options.records.at(-1) ?? analysis.document.root;
  return content.kind === "complex" ? copierOf(target, content.type) : undefined;
}
