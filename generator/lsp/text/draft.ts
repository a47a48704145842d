import type { Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { SchemaError, type Diagnostic } from "../../diagnostics/diagnostics.js";
import type { SourceLocation } from "../../diagnostics/diagnostics.js";
import { isNcName } from "../../schema/names.js";
import { checkMarkup } from "../../xml/check-markup.js";
import { childElements, type XmlElement } from "../../xml/element.js";
import { defaultMaxXmlDepth } from "../../xml/read-xml.js";
import { resolveNamespaces } from "../../xml/resolve-namespaces.js";
import type { WrittenElement } from "../../xml/written-tree.js";
import { XmlSource, type Span } from "../../xml/xml-source.js";
import { unlessRefused } from "./refusals.js";
import { childTags, readTags, type Tag } from "./tags.js";

function isUsable(name: string, prefixes: ReadonlySet<string>): boolean {
  const parts = name.split(":");
  return (
    parts.every(isNcName) && (parts.length === 1 || (parts.length === 2 && prefixes.has(parts[0]!)))
  );
}

/** Leaves out what is half typed, repeated, or has a prefix that is not declared. */
function mended(tag: Tag, inherited: ReadonlySet<string>): WrittenElement | undefined {
  const given = tag.attributes.filter(
    ({ name, value, valueSpan }, index, all) =>
      valueSpan &&
      all.findIndex((each) => each.name === name && each.valueSpan) === index &&
      !(name.startsWith("xmlns:") && value.trim() === ""),
  );
  const declared = given.flatMap(({ name }) => /^xmlns:(.*)/.exec(name)?.[1] ?? []);
  const prefixes = declared.length > 0 ? new Set([...inherited, ...declared]) : inherited;
  if (!isUsable(tag.name, prefixes)) return undefined;
  const children = tag.children.flatMap<WrittenElement | string>((child) =>
    typeof child === "string" ? child : (mended(child, prefixes) ?? []),
  );
  return { ...tag, attributes: given.filter(({ name }) => isUsable(name, prefixes)), children };
}

/** One state of a file's text, which need not be well-formed. */
export class Draft {
  readonly file: string;
  /** With normalised line ends. Offsets count in this. */
  readonly text: string;
  readonly root: Tag | undefined;
  readonly comments: readonly Span[];
  /** The first reason why the text is not well-formed. */
  fault: Diagnostic | undefined;
  /** With a fault, this is the part that makes sense. */
  readonly xml: XmlElement | undefined;
  readonly #lines: TextDocument;
  #elements: Map<number, XmlElement> | undefined;

  constructor(file: string, written: string) {
    const source = new XmlSource(written, file);
    const { root, comments } = readTags(source.text);
    this.file = file;
    this.text = source.text;
    this.root = root;
    this.comments = comments;
    this.#lines = TextDocument.create(file, "dfdl", 0, source.text);
    const resolve = (tree: WrittenElement | undefined) =>
      tree && this.#notingFault(() => resolveNamespaces(tree, source));
    const markup = this.#notingFault(() => checkMarkup(source, defaultMaxXmlDepth));
    this.xml =
      (markup && resolve(root)) ?? resolve(root && mended(root, new Set(["xml", "xmlns"])));
  }

  offsetAt(position: Position): number {
    return this.#lines.offsetAt(position);
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.#lines.positionAt(start), end: this.#lines.positionAt(end) };
  }

  spanOf(location: SourceLocation): Span {
    const [start, end] = [location, location.end ?? location].map(({ line, column }) =>
      this.offsetAt({ line: line - 1, character: column - 1 }),
    );
    return { start: start!, end: end! };
  }

  /** The tags around an offset, the outermost first. */
  tagsAt(offset: number): Tag[] {
    const holds = (tag: Tag) =>
      tag.start < offset &&
      (offset < tag.end || (offset === tag.contentEnd && tag.head !== "empty"));
    const path: Tag[] = [];
    for (let tag = [this.root ?? []].flat().find(holds); tag; tag = childTags(tag).find(holds)) {
      path.push(tag);
    }
    return path;
  }

  /** The element that starts at a location, if one does. */
  tagOf(location: SourceLocation): Tag | undefined {
    const { start } = this.spanOf(location);
    return this.tagsAt(start + 1).find((tag) => tag.start === start);
  }

  /** Of the element alone, whatever the text around it is. */
  isWellFormed({ start, end }: Tag): boolean {
    const source = new XmlSource(this.text.slice(start, end), this.file);
    return unlessRefused(() => checkMarkup(source, defaultMaxXmlDepth)) !== undefined;
  }

  /** Undefined for a tag whose name is half typed. */
  elementOf(tag: Tag): XmlElement | undefined {
    if (!this.#elements) {
      const all = this.xml ? [this.xml] : [];
      for (const each of all) for (const child of childElements(each)) all.push(child);
      this.#elements = new Map(all.map((each) => [this.spanOf(each.location).start, each]));
    }
    return this.#elements.get(tag.start);
  }

  #notingFault<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      this.fault ??= error.diagnostics[0];
      return undefined;
    }
  }
}
