import { basename } from "node:path";
import type { Hover } from "vscode-languageserver";
import type { SourceLocation } from "../../diagnostics/diagnostics.js";
import { documentationOf } from "../../schema/annotations.js";
import { usualName } from "../../schema/names.js";
import type { SchemaNode } from "../../schema/nodes.js";
import { oldSpellings, propertyTable } from "../../schema/property-table.js";
import type { SourceText } from "../../schema/source-text.js";
import { nameOf } from "../../schema/types.js";
import { attribute } from "../../xml/element.js";
import type { Span } from "../../xml/xml-source.js";
import type { Place } from "../model/place.js";
import type { Files } from "../project/files.js";
import { propertyNamedAt, referentsAt } from "./definition.js";
import { sizeOf, sizeOfType } from "./element-size.js";
import { typeScriptOf } from "./element-type.js";
import { meanings } from "./meanings.js";

/** Values that say that a feature is not in use, and would only lengthen a list. */
const idleValues = /^(|no|none|0|both)$/;

function quoted(text: string): string {
  const line = text.trim().replace(/\s+/g, " ");
  if (line === "") return "empty";
  return line.includes("`") ? `\`\` ${line} \`\`` : `\`${line}\``;
}

class Describer {
  readonly #place: Place;
  readonly #files: Files;

  constructor(place: Place, files: Files) {
    this.#place = place;
    this.#files = files;
  }

  property(name: string): string[] {
    const current = oldSpellings.get(name)?.current ?? name;
    const meaning = meanings.get(current);
    if (meaning === undefined) return [];
    const { expected } = propertyTable.get(name)!.rule;
    const source = this.#place.effective(current);
    const lacking = current === "ref" ? "" : "It has no value here.";
    return [
      `**${name}**${current === name ? "" : `, an old name for ${current}`}`,
      meaning,
      expected === "text" ? "" : `It must be ${expected}.`,
      source ? `Value: ${this.#setting(source)}.` : lacking,
    ];
  }

  /** A global definition, or an element. Must run inside `withCodePages`. */
  node(node: SchemaNode): string[] {
    const { schema } = this.#place;
    const { xml } = schema.outline.declarationOf(node);
    const type = xml.name === "defineVariable" && ` (${attribute(xml, "type") ?? "xs:string"})`;
    const title = `${usualName(xml)} **${attribute(xml, "name") ?? ""}**${type || ""}`;
    const heading = [`${title}, at ${this.#link(xml.location)}`, documentationOf(xml) ?? ""];
    if (!/^(element|\w+Type)$/.test(xml.name)) return heading;
    const compiled = schema.hasSyntaxErrors(node) ? undefined : schema.schemaOf(node);
    const document = compiled && schema.termsOf(compiled);
    const isElement = xml.name === "element";
    if (!document)
      return [...heading, isElement ? "Its type and size are not known while it has errors." : ""];
    const { root } = document;
    const { content } = root;
    const size = content.kind === "complex" && !isElement ? sizeOfType(content.type) : sizeOf(root);
    const settings = (xml.name === "complexType" ? [] : compiled.root.properties.inUse())
      .filter(([, { text }]) => !idleValues.test(text.trim()))
      .map(([name, source]) => `- ${name}: ${this.#setting(source)}`);
    return [
      `\`\`\`typescript\n${typeScriptOf(document, schema.contextOf(compiled), isElement)}\n\`\`\``,
      `Size${root.isArray ? " of each" : ""}: ${size}.`,
      ...heading,
      settings.join("\n"),
    ];
  }

  #setting({ text, location }: SourceText): string {
    return `${quoted(text)}, set ${this.#giver(location)}at ${this.#link(location)}`;
  }

  /** The component or format on which something is written. */
  #giver(location: SourceLocation): string {
    const draft = this.#files.findDraft(location.file);
    if (!draft) return "";
    const nodes = draft.tagsAt(draft.spanOf(location).start + 1).flatMap((tag) => {
      const xml = draft.elementOf(tag);
      return (xml && this.#place.schema.outline.nodeOf(xml)) ?? [];
    });
    const node = nodes.at(-1);
    if (!node) return "";
    if (node.xml.name === "schema") return "by the default format ";
    const name = nameOf(node);
    const kind = node.xml.name === "defineFormat" ? "format" : usualName(node.xml);
    return `on the ${kind} ${name === undefined ? "" : `${name} `}`;
  }

  #link({ file, line }: SourceLocation): string {
    if (!this.#files.resolve(file)) return `${basename(file)} (built in)`;
    return `[${basename(file)}:${line}](<${this.#files.uriOf(file)}#L${line}>)`;
  }
}

function paragraphsAt(place: Place, describer: Describer): { span: Span; paragraphs: string[] } {
  const { spot, role, element, subject } = place;
  const referents = referentsAt(place);
  const referent = referents?.nodes[0];
  const isOnElement = subject?.xml === element && element?.name === "element";
  // An element's own use of a name says more than the definition, as it may add properties.
  if (referent && !(isOnElement && role?.attribute))
    return { span: referents.span, paragraphs: describer.node(referent) };
  const property = propertyNamedAt(place) ?? role?.property;
  if (property !== undefined) return { span: spot.span, paragraphs: describer.property(property) };
  const isNamed = subject?.xml === element && (isOnElement || (subject && nameOf(subject)));
  const paragraphs = subject && isNamed && spot.kind !== "content" ? describer.node(subject) : [];
  return { span: spot.span, paragraphs };
}

/** Must run inside `withCodePages`. */
export function hoverAt(place: Place, files: Files): Hover | null {
  const { span, paragraphs } = paragraphsAt(place, new Describer(place, files));
  const value = paragraphs.filter(Boolean).join("\n\n");
  return value ? { contents: { kind: "markdown", value }, range: place.draft.rangeOf(span) } : null;
}
