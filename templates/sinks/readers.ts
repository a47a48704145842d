import type { ComplexType, ElementTerm } from "../../generator/terms/term.js";
import { elementsOf } from "../../generator/terms/traits.js";
import { code, Declaration, joined, Local, rt, runtimeType, type Code } from "../code/code.js";
import type { Program } from "../context/program.js";
import { describedItems, descriptionOf, typeInfo } from "./description.js";

/* The generated part of `fromJson` and `fromXml`. See runtime-min/infoset/quick/content-readers.ts. */

const [reader, steps, node] = [new Local("reader"), new Local("steps"), new Local("node")];

function readsOf(type: ComplexType): Code[] {
  return describedItems(type, type.group).map((item, index) => {
    const step = code`${steps}[${index}]!`;
    if (item.kind === "choice") return code`${reader}.choose(${step}, ${node});`;
    const target = code`${node}[${type.members.get(item)!.key}]`;
    if (item.isArray) return code`${target} = ${reader}.takeAll(${step});`;
    return code`if (${reader}.isNext(${step})) ${target} = ${reader}.take(${step});`;
  });
}

function readerOf(program: Program, type: ComplexType): Declaration {
  return new Declaration(
    { file: "infoset", hint: `fill ${program.plan.nameOf(type)}`, kind: "constant" },
    (self) =>
      code`const ${self}: ${runtimeType("ContentReader")} = (${reader}, ${steps}, ${node}) => {\n${joined(readsOf(type), "\n")}\n};`,
  );
}

/** Each complex type of the infoset, with an element that has it. */
function visibleTypes(root: ElementTerm): Map<ComplexType, ElementTerm> {
  const types = new Map<ComplexType, ElementTerm>();
  const note = (element: ElementTerm): void => {
    const { content, hidden } = element;
    if (!hidden && content.kind === "complex" && !types.has(content.type))
      types.set(content.type, element);
  };
  note(root);
  for (const type of types.keys()) elementsOf(type.group).forEach(note);
  return types;
}

/** The description of the root element, for a function that reads text. */
export function readableRootOf(program: Program): Declaration {
  return program.once(readableRootOf, () => {
    const { document, fast } = program.plan;
    const pairs = [...visibleTypes(document.root)]
      .filter(([type]) => fast.hasReader(type))
      .map(([type, element]) => code`[${typeInfo(program, element)}, ${readerOf(program, type)}]`);
    if (pairs.length === 0) return descriptionOf(program);
    return new Declaration(
      { file: "infoset", hint: "readableRoot", kind: "constant" },
      (self) =>
        code`const ${self} = /* @__PURE__ */ ${rt.withReaders}(${descriptionOf(program)}, [\n${joined(pairs, ",\n")},\n]);`,
    );
  });
}
