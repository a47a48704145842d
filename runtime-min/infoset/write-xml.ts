import type { Value } from "../core/simple-types.js";
import type { ElementInfo, SimpleInfo } from "./description.js";
import { perInfo } from "./quick/steps.js";
import { writeQuickly, WriteStep, type Markup, type Spelling } from "./quick/writer.js";
import { elementsOfTerm, lexicalOf } from "./terms.js";
import { InfosetWriter } from "./walker.js";
import { declarationsOf, XmlScope } from "./xml-scopes.js";
import {
  escapeXmlText,
  escapeXmlValue,
  normaliseLineEnds,
  XML_DECLARATION,
  XSD_NAMESPACE,
  XSI_NAMESPACE,
} from "./xml-text.js";

interface Tags {
  /** Without its closing bracket. */
  readonly start: string;
  readonly end: string;
}

interface TagPlan {
  /** The root's start tag declares every namespace. */
  readonly tags: ReadonlyMap<ElementInfo, Tags>;
  readonly isNillable: boolean;
}

/** Gives each namespace one prefix: the schema's, unless that is taken. */
export function choosePrefixes(
  elements: readonly Pick<ElementInfo, "namespace" | "prefix">[],
): Map<string, string> {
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

function planTags(root: ElementInfo): TagPlan {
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

const tagPlanOf = /* @__PURE__ */ perInfo(planTags);

/** What the root declares for xsi:type and xsi:nil. */
function instanceDeclarations(root: ElementInfo, types: boolean): string {
  const declaresXsi = root.bindings
    ? types && !root.bindings.some(([prefix]) => prefix === "xsi")
    : types || tagPlanOf(root).isNillable;
  const xs = types ? ` xmlns:xs="${XSD_NAMESPACE}"` : "";
  return declaresXsi ? `${xs} xmlns:xsi="${XSI_NAMESPACE}"` : xs;
}

function escapeLikeDaffodil(value: string): string {
  return escapeXmlText(normaliseLineEnds(value));
}

class XmlWriter extends InfosetWriter {
  protected override text: string = XML_DECLARATION;
  protected readonly epilogue = "\n";
  readonly #tags: TagPlan["tags"];
  readonly #types: boolean;
  /** Attributes that the next start tag, which is the root's, has yet to get. */
  #declarations: string;
  #isEmpty = false;

  constructor(tags: TagPlan["tags"], types: boolean, root: ElementInfo) {
    super();
    this.#tags = tags;
    this.#types = types;
    this.#declarations = instanceDeclarations(root, types);
  }

  protected tagsOf(element: ElementInfo): Tags {
    return this.#tags.get(element)!;
  }

  protected escape(value: string): string {
    return escapeXmlValue(value);
  }

  protected simple(element: ElementInfo, { primitive }: SimpleInfo, value: Value): void {
    const text =
      typeof value !== "string"
        ? lexicalOf(element, primitive, value)
        : (element.embed?.(value, this.lineStart(this.path.depth - 1), this.path) ??
          this.escape(value));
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
    super(new Map(), types, root);
    this.#scopes = [new XmlScope(root)];
  }

  protected override tagsOf(element: ElementInfo): Tags {
    const depth = this.path.depth - 1;
    if (depth > 0) this.#scopes[depth] = this.#scopes[depth - 1]!.child(element);
    return this.#scopes[depth]!;
  }

  protected override escape(value: string): string {
    return escapeLikeDaffodil(value);
  }
}

export function xmlWriter(root: ElementInfo, types = root.xml?.types === true): InfosetWriter {
  if (root.bindings) return new DaffodilXmlWriter(root, types);
  return new XmlWriter(tagPlanOf(root).tags, types, root);
}

function xmlRootStep(root: ElementInfo, types: boolean): WriteStep {
  const markupOf = (element: ElementInfo, line: string, outer?: XmlScope, extra = ""): Markup => {
    const { type } = element;
    const scope = outer?.child(element) ?? (root.bindings && new XmlScope(element));
    const { start, end } = scope ?? tagPlanOf(root).tags.get(element)!;
    const first = line + start + extra;
    return {
      first,
      later: first,
      next: first,
      end: "",
      nil: ` xsi:nil="true">${end}`,
      open: types && type.kind === "simple" ? ` xsi:type="xs:${type.primitive}">` : ">",
      close: type.kind === "simple" ? end : line + end,
      closeEmpty: end,
      child: (child) => markupOf(child, `${line}  `, scope),
    };
  };
  const markup = markupOf(root, "\n", undefined, instanceDeclarations(root, types));
  return new WriteStep(root, { ...markup, first: XML_DECLARATION + markup.first, end: "\n" });
}

const plainStepOf = /* @__PURE__ */ perInfo((root: ElementInfo) => xmlRootStep(root, false));
const typedStepOf = /* @__PURE__ */ perInfo((root: ElementInfo) => xmlRootStep(root, true));

function xmlSpelling(escape: (value: string) => string): Spelling {
  return {
    string: (_element, value) => escape(value),
    other: (element, primitive, value) =>
      typeof value === "string" ? escape(value) : lexicalOf(element, primitive, value),
  };
}

const ownSpelling = /* @__PURE__ */ xmlSpelling(escapeXmlValue);
const daffodilSpelling = /* @__PURE__ */ xmlSpelling(escapeLikeDaffodil);

/** An infoset as XML, laid out as Daffodil's is. `types` adds xsi:type to every simple value. */
export function infosetToXml(
  root: ElementInfo,
  value: unknown,
  options: { readonly types?: boolean | undefined } = {},
): string {
  const step = (options.types ? typedStepOf : plainStepOf)(root);
  const spelling = root.bindings ? daffodilSpelling : ownSpelling;
  const text = root.xml ? undefined : writeQuickly(step, value, spelling);
  return text ?? xmlWriter(root, options.types).write(root, value);
}
