import type { Value } from "../core/simple-types.js";
import type { ElementInfo, SimpleInfo } from "./description.js";
import { elementsOfTerm, lexicalOf } from "./terms.js";
import { InfosetWriter } from "./walker.js";
import { declarationsOf, XmlScope } from "./xml-scopes.js";
import { escapeXmlText, escapeXmlValue, XSD_NAMESPACE, XSI_NAMESPACE } from "./xml-text.js";

interface Tags {
  /** Without its closing bracket. */
  readonly start: string;
  readonly end: string;
}

interface Markup {
  /** The root's start tag declares every namespace. */
  readonly tags: ReadonlyMap<ElementInfo, Tags>;
  readonly isNillable: boolean;
}

const markups = /* @__PURE__ */ new WeakMap<ElementInfo, Markup>();

/** Gives each namespace one prefix: the schema's, unless that is taken. */
function choosePrefixes(elements: readonly ElementInfo[]): Map<string, string> {
  const prefixes = new Map<string, string>();
  const taken = new Set(["xsi", "xs", "xml", "xmlns"]);
  if (elements.some(({ namespace }) => !namespace)) taken.add("");
  for (const { namespace, prefix = "" } of elements) {
    if (!namespace || prefixes.has(namespace)) continue;
    let chosen = prefix;
    for (let count = 1; taken.has(chosen); count++) chosen = `${prefix || "ns"}${count}`;
    taken.add(chosen);
    prefixes.set(namespace, chosen);
  }
  return prefixes;
}

function planMarkup(root: ElementInfo): Markup {
  const reached = new Set([root]);
  for (const { type } of reached) {
    if (type.kind !== "simple") for (const child of elementsOfTerm(type)) reached.add(child);
  }
  const elements = [...reached];
  const prefixes = choosePrefixes(elements);
  const declarations = declarationsOf(
    [...prefixes].map(([namespace, prefix]) => [prefix, namespace]),
  );
  const tags = new Map<ElementInfo, Tags>();
  for (const element of elements) {
    const prefix = prefixes.get(element.namespace ?? "");
    const name = prefix ? `${prefix}:${element.name}` : element.name;
    tags.set(element, {
      start: `<${name}${element === root ? declarations : ""}`,
      end: `</${name}>`,
    });
  }
  return { tags, isNillable: elements.some(({ nillable }) => nillable) };
}

class XmlWriter extends InfosetWriter {
  protected override text = '<?xml version="1.0" encoding="UTF-8"?>';
  protected readonly epilogue = "\n";
  readonly #tags: Markup["tags"];
  readonly #types: boolean;
  /** Attributes that the next start tag, which is the root's, has yet to get. */
  #declarations = "";
  #isEmpty = false;

  constructor(tags: Markup["tags"], types: boolean, declaresXsi: boolean) {
    super();
    this.#tags = tags;
    this.#types = types;
    if (types) this.#declarations += ` xmlns:xs="${XSD_NAMESPACE}"`;
    if (declaresXsi) this.#declarations += ` xmlns:xsi="${XSI_NAMESPACE}"`;
  }

  protected tagsOf(element: ElementInfo): Tags {
    return this.#tags.get(element)!;
  }

  protected escape(value: string): string {
    return escapeXmlValue(value);
  }

  protected simple(element: ElementInfo, { primitive }: SimpleInfo, value: Value): void {
    const text =
      typeof value === "string" ? this.escape(value) : lexicalOf(element, primitive, value);
    const end = this.#start(element, this.#types ? ` xsi:type="xs:${primitive}">` : ">");
    this.text += text + end;
  }

  protected nil(element: ElementInfo): void {
    const end = this.#start(element, ' xsi:nil="true">');
    this.text += end;
  }

  protected startComplex(element: ElementInfo): void {
    this.#start(element, ">");
    this.#isEmpty = true;
  }

  protected endComplex(element: ElementInfo): void {
    const { end } = this.tagsOf(element);
    this.text += this.#isEmpty ? end : this.lineStart(this.path.depth - 1) + end;
    this.#isEmpty = false;
  }

  protected startArray(): void {}
  protected endArray(): void {}

  /** Writes a start tag that closes with `rest`, and returns the end tag. */
  #start(element: ElementInfo, rest: string): string {
    const { start, end } = this.tagsOf(element);
    this.text += this.lineStart(this.path.depth - 1) + start + this.#declarations + rest;
    this.#declarations = "";
    this.#isEmpty = false;
    return end;
  }
}

/** Writes as Daffodil does, which loses carriage returns and some private-use characters. */
class DaffodilXmlWriter extends XmlWriter {
  /** By depth, those of the open elements. */
  readonly #scopes: XmlScope[];

  constructor(root: ElementInfo, types: boolean) {
    super(new Map(), types, types && !root.bindings!.some(([prefix]) => prefix === "xsi"));
    this.#scopes = [new XmlScope(root)];
  }

  protected override tagsOf(element: ElementInfo): Tags {
    const depth = this.path.depth - 1;
    if (depth > 0) this.#scopes[depth] = this.#scopes[depth - 1]!.child(element);
    return this.#scopes[depth]!;
  }

  protected override escape(value: string): string {
    return escapeXmlText(value.replace(/\r\n?/g, "\n"));
  }
}

export function xmlWriter(root: ElementInfo, types = false): InfosetWriter {
  if (root.bindings) return new DaffodilXmlWriter(root, types);
  const markup = markups.get(root) ?? planMarkup(root);
  markups.set(root, markup);
  return new XmlWriter(markup.tags, types, types || markup.isNillable);
}

/** An infoset as XML, laid out as Daffodil's is. `types` adds xsi:type to every simple value. */
export function infosetToXml(
  root: ElementInfo,
  value: unknown,
  options: { readonly types?: boolean | undefined } = {},
): string {
  return xmlWriter(root, options.types).write(root, value);
}
