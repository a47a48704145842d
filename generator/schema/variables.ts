import { fromLexical } from "../../runtime-min/values/lexical.js";
import type { Primitive } from "../../runtime-min/core/simple-types.js";
import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { attribute, clarkName, textOf, type XmlElement } from "../xml/element.js";
import type { VariableAnnotation, VariableDeclaration } from "./components.js";
import type { SourceText } from "./source-text.js";
import { definedName, type Definitions } from "./definitions.js";
import { dfdlNamespace, dfdlxNamespace } from "./namespaces.js";
import { attributeText, sourceText, type SchemaNode } from "./nodes.js";
import { isExpression } from "./properties.js";
import { primitiveNamed } from "./types.js";
import { isTrue } from "./value-rules.js";

/** Section 7.7.1.2. */
const predefined = Object.entries({
  encoding: "UTF-8",
  byteOrder: "bigEndian",
  binaryFloatRep: "ieee",
  outputNewLine: "%LF;",
}).map(([name, text]): VariableDeclaration => {
  const location = { file: `dfdl:${name}`, line: 1, column: 1 };
  return {
    namespace: dfdlNamespace,
    name,
    primitive: "string",
    defaultValue: { text, namespaces: new Map(), chameleonNamespace: "", location },
    external: true,
    direction: "both",
    location,
  };
});

/** A value that an annotation on `node` may give either by an attribute or as its content. */
export function attributeOrContent(
  annotation: XmlElement,
  name: string,
  node: SchemaNode,
  diagnostics: Diagnostics,
): SourceText | undefined {
  const given = attributeText(node, name, annotation);
  const content = textOf(annotation).trim();
  if (content === "") return given;
  if (!given) return sourceText(content, annotation, node);
  const message = `dfdl:${annotation.name} cannot have both the attribute ${name} and content`;
  return diagnostics.fail(message, annotation.location);
}

/** The variables of a schema (section 7.7). */
export class Variables {
  readonly #definitions: Definitions;
  readonly #byName = new Map(predefined.map((variable) => [clarkName(variable), variable]));

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
    for (const [name, node] of definitions.all("variable")) {
      definitions.diagnostics.attempt(() => this.#byName.set(name, this.#declare(node)));
    }
  }

  get all(): VariableDeclaration[] {
    return [...this.#byName.values()];
  }

  /** Reads a dfdl:setVariable or dfdl:newVariableInstance on `node`. */
  statement(annotation: XmlElement, node: SchemaNode): VariableAnnotation {
    const { diagnostics } = this.#definitions;
    const reference = attributeText(node, "ref", annotation)!;
    const { location } = sourceText("", annotation, node);
    const variable = this.#byName.get(clarkName(this.#definitions.resolveName(reference)));
    if (!variable) {
      // This reports a missing definition. A faulty one has been reported already.
      this.#definitions.find("variable", reference);
      return diagnostics.abandon();
    }
    const name = annotation.name === "setVariable" ? "value" : "defaultValue";
    const value = this.#value(annotation, name, node, variable.primitive);
    if (!value && name === "value") diagnostics.fail("dfdl:setVariable needs a value", location);
    return { variable, value, location };
  }

  #value(annotation: XmlElement, name: string, node: SchemaNode, primitive: Primitive) {
    const { diagnostics } = this.#definitions;
    const value = attributeOrContent(annotation, name, node, diagnostics);
    if (value && !isExpression(value)) {
      diagnostics.check(() => fromLexical(primitive, value.text), value.location, name);
    }
    return value;
  }

  #declare(node: SchemaNode): VariableDeclaration {
    const { xml, location } = node;
    const type = attributeText(node, "type");
    const primitive =
      (type ? primitiveNamed(this.#definitions.resolveName(type)) : "string") ??
      this.#definitions.diagnostics.fail(
        `a variable must have one of DFDL's built-in types, not ${type?.text}`,
        location,
      );
    const direction = attribute(xml, "direction", dfdlxNamespace)?.trim() ?? "both";
    return {
      ...definedName(node),
      primitive,
      defaultValue: this.#value(xml, "defaultValue", node, primitive),
      external: isTrue(attribute(xml, "external")),
      direction: direction as VariableDeclaration["direction"],
      location,
    };
  }
}
