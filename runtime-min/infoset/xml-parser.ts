import { quote } from "../core/errors.js";
import type { LimitOptions } from "../core/options.js";
import { DocumentScanner, type InfosetNode, type NodeListener, type Shortcut } from "./document.js";
import {
  expandXmlReferences,
  illegalXmlCharacter,
  isBlankXmlText,
  normaliseLineEnds,
  unmapXmlText,
  XSI_NAMESPACE,
} from "./xml-text.js";

// Laxer than XML beyond ASCII, where a wrong name matches no element anyway.
const namePattern =
  /[A-Za-z_\xc0-\uffff][-.\w\xb7-\uffff]*(?::[A-Za-z_\xc0-\uffff][-.\w\xb7-\uffff]*)?/y;

interface OpenElement {
  readonly tag: string;
  /** How many bindings were shadowed before this element declared its own. */
  readonly shadowCount: number;
}

/** Parses XML 1.0 with namespaces and without a DTD, and gives the root. It does not recurse. */
export class XmlInfosetParser extends DocumentScanner<InfosetNode[]> {
  readonly #listener: NodeListener | undefined;
  readonly #open: OpenElement[] = [];
  readonly #ancestors: InfosetNode[] = [];
  readonly #namespaces = new Map<string, string | undefined>([
    ["", ""],
    ["xml", "http://www.w3.org/XML/1998/namespace"],
  ]);
  readonly #shadowed: [prefix: string, namespace: string | undefined][] = [];
  #root: InfosetNode | undefined;
  #hasIllegalCharacter = false;

  constructor(options: LimitOptions = {}, listener?: NodeListener, shortcut?: Shortcut) {
    super("XML", "<", options, shortcut);
    this.#listener = listener;
  }

  protected get openNode(): InfosetNode | undefined {
    return this.#ancestors.at(-1);
  }

  protected override normalise(text: string): string {
    return normaliseLineEnds(text);
  }

  protected override check(): void {
    const illegalIndex = this.#hasIllegalCharacter ? -1 : this.source.search(illegalXmlCharacter);
    if (illegalIndex < 0) return;
    this.#hasIllegalCharacter = true;
    this.index = illegalIndex;
    this.fail(`XML forbids the character ${quote(this.source[illegalIndex]!)}`);
  }

  protected tryShortcut(shortcut: Shortcut): boolean {
    if (!shortcut.isOpen(this.#ancestors.at(-1)?.children)) return false;
    return this.takeShortcut(this.#open.length, this.#namespaces);
  }

  protected step(): void {
    if (this.source[this.index] === "<") this.#readMarkup();
    else this.#readText();
  }

  protected finish(): InfosetNode[] {
    const unclosed = this.#open.at(-1);
    if (unclosed) this.fail(`the document ends before </${unclosed.tag}>`);
    return [this.#root ?? this.fail("there is no root element")];
  }

  #readMarkup(): void {
    const start = this.index++;
    if (this.accept("/")) {
      this.#readEndTag();
    } else if (this.accept("?")) {
      const isDeclaration = this.take(namePattern, "a name").toLowerCase() === "xml";
      if (isDeclaration && !this.isAtStart(start)) this.fail("the XML declaration must come first");
      this.takeUntil("?>");
    } else if (!this.accept("!")) {
      this.#readStartTag();
    } else if (this.accept("--")) {
      this.takeUntil("--");
      this.expect(">");
    } else if (this.accept("[CDATA[")) {
      this.#parent().text += unmapXmlText(this.takeUntil("]]>"));
    } else {
      this.fail(this.accept("DOCTYPE") ? "a DOCTYPE is not allowed" : "unknown markup");
    }
  }

  #parent(): InfosetNode {
    return this.#ancestors.at(-1) ?? this.fail("there is text outside the root element");
  }

  #readText(): void {
    const { source, index: start } = this;
    this.skipSpace();
    const isBlank = this.index === source.length || source[this.index] === "<";
    if (isBlank && (this.#open.length === 0 || this.#parent().children)) return;
    const next = source.indexOf("<", this.index);
    const text = source.slice(start, next < 0 ? source.length : next);
    if (text.includes("]]>")) this.fail("]]> must be written ]]&gt;");
    this.#parent().text += this.#expandReferences(unmapXmlText(text));
    this.index = start + text.length;
  }

  #expandReferences(text: string): string {
    return expandXmlReferences(text, (reference) =>
      this.fail(`${quote(reference)} is no valid reference`),
    );
  }

  #readAttributes(): Map<string, string> | undefined {
    let attributes: Map<string, string> | undefined;
    while (this.skipSpace() && this.source[this.index] !== ">" && this.source[this.index] !== "/") {
      const name = this.take(namePattern, "the name of an attribute");
      this.skipSpace();
      this.expect("=");
      this.skipSpace();
      const text = this.takeUntil(this.take(/["']/y, "a quoted value"));
      if (text.includes("<")) this.fail("< must be written &lt;");
      attributes ??= new Map();
      if (attributes.has(name)) this.fail(`the attribute ${quote(name)} is repeated`);
      attributes.set(name, this.#expandReferences(text.replace(/[\t\n]/g, " ")));
    }
    return attributes;
  }

  #namespaceOf(name: string): string {
    const prefix = name.slice(0, Math.max(name.indexOf(":"), 0));
    return this.#namespaces.get(prefix) ?? this.fail(`the prefix ${quote(prefix)} is not declared`);
  }

  /** Declares an element's namespaces and returns whether it is nil. Other attributes are idle. */
  #applyAttributes(attributes: ReadonlyMap<string, string>): boolean | undefined {
    for (const [name, value] of attributes) {
      if (name !== "xmlns" && !name.startsWith("xmlns:")) continue;
      const prefix = name.slice("xmlns:".length);
      if (prefix !== "" && value === "") this.fail(`the prefix ${quote(prefix)} needs a namespace`);
      this.#shadowed.push([prefix, this.#namespaces.get(prefix)]);
      this.#namespaces.set(prefix, value);
    }
    let nil: boolean | undefined;
    for (const [name, value] of attributes) {
      if (!name.includes(":") || name.startsWith("xmlns:")) continue;
      if (this.#namespaceOf(name) !== XSI_NAMESPACE || !name.endsWith(":nil")) continue;
      const word = value.trim();
      nil = word === "true" || word === "1";
      if (!nil && word !== "false" && word !== "0") {
        this.fail(`xsi:nil must be a boolean, not ${quote(value)}`);
      }
    }
    return nil;
  }

  #readStartTag(): void {
    const tag = this.take(namePattern, "the name of an element");
    const shadowCount = this.#shadowed.length;
    const attributes = this.#readAttributes();
    const nil = attributes && this.#applyAttributes(attributes);
    const name = tag.slice(tag.indexOf(":") + 1);
    const node = { name, namespace: this.#namespaceOf(tag), nil, text: "", children: undefined };
    const parent = this.#ancestors.at(-1);
    if (parent?.children) parent.children.push(node);
    else if (parent) parent.children = [node];
    else if (this.#root) this.fail("there is a second root element");
    else this.#root = node;
    this.checkDepth(this.#open.length);
    this.#open.push({ tag, shadowCount });
    this.#ancestors.push(node);
    if (this.accept("/>")) this.#close();
    else this.expect(">");
  }

  #readEndTag(): void {
    const { tag } = this.#open.at(-1) ?? this.fail("this end tag closes nothing");
    const isNamed = this.accept(tag);
    this.skipSpace();
    if (!isNamed || !this.accept(">")) this.fail(`expected </${tag}>`);
    this.#close();
  }

  #close(): void {
    const { shadowCount } = this.#open.pop()!;
    const node = this.#ancestors.pop()!;
    if (node.children && isBlankXmlText(node.text)) node.text = "";
    while (this.#shadowed.length > shadowCount) this.#namespaces.set(...this.#shadowed.pop()!);
    this.#listener?.(node, this.#ancestors);
  }
}
