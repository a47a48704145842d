import type { Diagnostics } from "../diagnostics/diagnostics.js";
import type { ResolvedFile } from "../host/host.js";
import { isAbsolutePath } from "../host/paths.js";
import { attribute, childElements, type XmlElement } from "../xml/element.js";
import { readXml } from "../xml/read-xml.js";
import { findOnPaths, locate, type SearchPath } from "./locate.js";
import { readSchemaText } from "./schema-file.js";

/* OASIS XML Catalogs 1.1. As in Daffodil, a CatalogManager.properties on the search path names them. */

const catalogNamespace = "urn:oasis:names:tc:entity:xmlns:xml:catalog";
const xmlNamespace = "http://www.w3.org/XML/1998/namespace";

/** In the order in which they are tried. */
const manners = ["whole", "start", "end"] as const;

/** For each kind of entry: how it matches, and the attributes that have its key and its target. */
const entryKinds = new Map<string, readonly [(typeof manners)[number], string, string]>([
  ["uri", ["whole", "name", "uri"]],
  ["system", ["whole", "systemId", "uri"]],
  ["rewriteURI", ["start", "uriStartString", "rewritePrefix"]],
  ["rewriteSystem", ["start", "systemIdStartString", "rewritePrefix"]],
  ["uriSuffix", ["end", "uriSuffix", "uri"]],
  ["systemSuffix", ["end", "systemIdSuffix", "uri"]],
]);

interface Entry {
  readonly manner: (typeof manners)[number];
  readonly key: string;
  /** Relative to the catalog. */
  readonly target: string;
  readonly xml: XmlElement;
}

function isMatch({ manner, key }: Entry, name: string): boolean {
  if (manner === "whole") return name === key;
  return manner === "start" ? name.startsWith(key) : name.endsWith(key);
}

function rebased(reference: string, base: string): string {
  const isAbsolute = isAbsolutePath(reference) || /^[a-z][\w+.-]*:/i.test(reference);
  return isAbsolute ? reference : base.slice(0, base.lastIndexOf("/") + 1) + reference;
}

/** A catalog often names its DTD, which says nothing that matters here. */
function withoutDoctype(text: string): string {
  return text.replace(/<!DOCTYPE[^[>]*>/, (doctype) => doctype.replace(/[^\r\n]/g, " "));
}

export class Catalogs {
  /** All that were read. */
  readonly files: string[] = [];
  /** For each catalog, in the order in which they are asked. */
  readonly #entries: Entry[][] = [];
  readonly #seen = new Set<string>();
  readonly #search: SearchPath;
  readonly #diagnostics: Diagnostics;

  constructor(search: SearchPath, diagnostics: Diagnostics) {
    this.#search = search;
    this.#diagnostics = diagnostics;
    const settings = findOnPaths("CatalogManager.properties", search)?.name;
    if (settings === undefined) return;
    this.files.push(settings);
    const content = search.host.read(settings);
    const text = typeof content === "string" ? content : new TextDecoder().decode(content);
    const list = /^[ \t]*catalogs[ \t]*[=:](.*)/m.exec(text.replace(/\\\r?\n[ \t]*/g, ""))?.[1];
    for (const name of list?.replace(/\\(.)/g, "$1").split(";") ?? []) {
      if (name.trim() === "") continue;
      this.#add(locate(name, settings, search) ?? locate(name, undefined, search));
    }
  }

  /** Section 8 has a processor pass over a catalog that is not there. */
  #add(file: ResolvedFile | undefined): void {
    if (!file || this.#seen.has(file.identity ?? file.name)) return;
    this.#seen.add(file.identity ?? file.name);
    this.files.push(file.name);
    const entries: Entry[] = [];
    this.#entries.push(entries);
    const visit = (xml: XmlElement, outerBase: string): void => {
      if (xml.namespace !== catalogNamespace) return;
      const base = rebased(attribute(xml, "base", xmlNamespace) ?? "", outerBase);
      const needed = (name: string) =>
        attribute(xml, name) ??
        this.#diagnostics.fail(`${xml.name} needs the attribute ${name}`, xml.location);
      const kind = entryKinds.get(xml.name);
      if (kind) {
        const [manner, key, target] = kind;
        entries.push({ manner, key: needed(key), target: rebased(needed(target), base), xml });
      } else if (xml.name === "nextCatalog") {
        this.#add(locate(rebased(needed("catalog"), base), file.name, this.#search));
      } else for (const child of childElements(xml)) visit(child, base);
    };
    visit(readXml(withoutDoctype(readSchemaText(file.name, this.#search.host)), file.name), "");
  }

  /** The file that a namespace or a location stands for. Fails if an entry leads to none. */
  find(name: string): ResolvedFile | undefined {
    for (const entries of this.#entries) {
      const [entry] = entries
        .filter((each) => isMatch(each, name))
        .sort(
          (a, b) =>
            manners.indexOf(a.manner) - manners.indexOf(b.manner) || b.key.length - a.key.length,
        );
      if (!entry) continue;
      const { manner, key, xml } = entry;
      const target = entry.target + (manner === "start" ? name.slice(key.length) : "");
      const message = `the catalog gives "${target}" for "${name}", and that is no local file`;
      return (
        locate(target, xml.location.file, this.#search) ??
        this.#diagnostics.fail(message, xml.location)
      );
    }
    return undefined;
  }
}
