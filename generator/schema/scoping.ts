import { quote } from "../../runtime-min/core/errors.js";
import type { Diagnostics, SourceLocation } from "../diagnostics/diagnostics.js";
import { childElements } from "../xml/element.js";
import { componentBindings, longBindings, type Binding } from "./annotations.js";
import type { SourceText } from "./source-text.js";
import type { Definitions } from "./definitions.js";
import { dfdlNamespace } from "./namespaces.js";
import { describePlace, sourceText, type SchemaNode } from "./nodes.js";
import { oncePerNode } from "./once-per-node.js";
import { isExpression, Properties } from "./properties.js";
import { literal, oldSpellings, propertyTable } from "./property-table.js";

type PropertyMap = ReadonlyMap<string, SourceText>;

interface Format {
  /** What is written on the node, over what its dfdl:ref gives (section 8.1.3). */
  readonly explicit: PropertyMap;
  readonly local: readonly string[];
}

/** Section 15. */
export const branchProperties = ["choiceBranchKey", "choiceBranchKeyRanges"];

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

/** A binding under the current local name of its property. */
function readBinding(
  binding: Binding,
  node: SchemaNode,
  diagnostics: Diagnostics,
): [string, SourceText] {
  const { name, text } = binding;
  let source = sourceText(text, binding, node);
  const old = oldSpellings.get(name);
  if (old) {
    const message = `property ${name} is deprecated; use ${old.current}`;
    if (old.warning) diagnostics.warn(old.warning, message, source.location);
    source = { ...source, text: old.values?.[text.trim()] ?? text };
  } else if (propertyTable.get(name)?.rule === literal && isExpression(source)) {
    if (text.trimEnd().endsWith("}")) {
      const message = `property ${name} takes no expression, so ${quote(text)} is literal text`;
      diagnostics.warn("nonExpressionPropertyValueLooksLikeExpression", message, source.location);
    }
    source = { ...source, text: `{${text.trimStart()}` };
  }
  return [localName(old?.current ?? name), source];
}

/** Section 14.5 forbids others beside hiddenGroupRef. Daffodil ignores them, and schemas rely on it. */
function keepHiddenGroupProperties(
  explicit: Map<string, SourceText>,
  diagnostics: Diagnostics,
): void {
  for (const [name, { location }] of explicit) {
    if (name === "hiddenGroupRef" || branchProperties.includes(name)) continue;
    const message = `property ${name} is ignored on a sequence with hiddenGroupRef`;
    diagnostics.warn("ignoreDFDLProperty", message, location);
    explicit.delete(name);
  }
}

/** Section 15 allows no default for these. Daffodil heeds a dispatch key, and ignores the others. */
function checkDefaultKeys(explicit: Map<string, SourceText>, diagnostics: Diagnostics): void {
  for (const [name, { location }] of explicit) {
    const isIgnored = branchProperties.includes(name);
    if (!isIgnored && name !== "choiceDispatchKey") continue;
    const effect = isIgnored ? "is ignored" : "applies to every choice";
    const message = `property ${name} should have no default; this one ${effect}`;
    diagnostics.warn("misplacedProperty", message, location);
    if (isIgnored) explicit.delete(name);
  }
}

/** Finds the properties that apply to a component (section 8.1). */
export class Scoping {
  readonly #definitions: Definitions;
  readonly #format: (node: SchemaNode) => Format;

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
    this.#format = oncePerNode(definitions.diagnostics, (node) => this.#readFormat(node));
  }

  /** The properties of one node, without those of others in its chain, and without defaults. */
  explicit(node: SchemaNode): PropertyMap {
    return this.#format(node).explicit;
  }

  /** Combines a chain of references, which is given innermost first (section 8.1.4). */
  properties(chain: readonly SchemaNode[], location: SourceLocation): Properties {
    const { diagnostics, schemas } = this.#definitions;
    const explicit = new Map<string, SourceText>();
    const givers = new Map<string, SchemaNode>();
    for (const node of chain) {
      for (const [name, source] of this.explicit(node)) {
        const earlier = givers.get(name);
        if (earlier) {
          const other = `the xs:${earlier.xml.name} at ${describePlace(earlier.location)}`;
          diagnostics.error(`property ${name} overlaps with that of ${other}`, node.location, name);
        }
        givers.set(name, node);
        explicit.set(name, source);
      }
    }
    explicit.delete("hiddenGroupRef");
    const documents = new Set(chain.map(({ document }) => document));
    const defaults = [...documents].map((document) => this.explicit(schemas.get(document)!));
    // A base type serves many purposes, so a property of one that goes unused is no mistake.
    const written = chain.slice(-2).flatMap((node) => this.#format(node).local);
    const local = written.filter((name) => explicit.has(name));
    return new Properties(diagnostics, location, explicit, defaults, local);
  }

  /** The properties of an escape scheme take no defaults (section 8.1.2). */
  escapeScheme(reference: SourceText): Properties {
    const node = this.#definitions.find("escape scheme", reference);
    return new Properties(this.#definitions.diagnostics, node.location, this.explicit(node));
  }

  #readFormat(node: SchemaNode): Format {
    const { diagnostics } = this.#definitions;
    const { xml } = node;
    const isDefinition = xml.namespace === dfdlNamespace;
    const contents = childElements(xml);
    if (isDefinition && contents.length !== 1) {
      diagnostics.fail("dfdl:defineFormat must hold exactly one dfdl:format", node.location);
    }
    const bindings = isDefinition ? longBindings(contents[0]!) : componentBindings(xml);
    const own = new Map<string, SourceText>();
    for (const binding of bindings) {
      if (!propertyTable.has(binding.name)) continue;
      const [name, source] = readBinding(binding, node, diagnostics);
      if (!own.has(name) || !oldSpellings.has(binding.name)) own.set(name, source);
    }
    const reference = own.get("ref");
    own.delete("ref");
    const inherited = reference && this.explicit(this.#definitions.find("format", reference));
    const explicit = inherited ? new Map([...inherited, ...own]) : own;
    if (xml.name === "schema") checkDefaultKeys(explicit, diagnostics);
    if (xml.name !== "sequence") explicit.delete("hiddenGroupRef");
    else if (own.has("hiddenGroupRef")) keepHiddenGroupProperties(explicit, diagnostics);
    return { explicit, local: [...own.keys()].filter((name) => explicit.has(name)) };
  }
}
