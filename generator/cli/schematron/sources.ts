import { nodeHost } from "../../api/node-host.js";
import type { Diagnostics } from "../../diagnostics/diagnostics.js";
import { locate, locateFirst } from "../../schema/locate.js";
import { usualName } from "../../schema/names.js";
import { readSchemaFile } from "../../schema/schema-file.js";
import { attribute, childElements, type XmlElement } from "../../xml/element.js";
import { defaultMaxXmlDepth } from "../../xml/read-xml.js";
import { CommandError } from "../exit-codes.js";

/* Finds the Schematron in a file of its own, or in the annotations of schemas. */

/** ISO Schematron, and version 1.5. */
const namespaces = ["http://purl.oclc.org/dsdl/schematron", "http://www.ascc.net/xml/schematron"];

export function isSchematron({ namespace }: XmlElement): boolean {
  return namespaces.includes(namespace);
}

function embeddedIn(xml: XmlElement): XmlElement[] {
  if (usualName(xml) === "xs:appinfo") return childElements(xml).filter(isSchematron);
  return childElements(xml).flatMap(embeddedIn);
}

export class RuleSources {
  readonly files = new Set<string>();
  readonly #paths: readonly string[];
  readonly #diagnostics: Diagnostics;

  constructor(paths: readonly string[], diagnostics: Diagnostics) {
    this.#paths = paths;
    this.#diagnostics = diagnostics;
  }

  #read(name: string): XmlElement {
    this.files.add(name);
    return readSchemaFile({ name }, nodeHost, defaultMaxXmlDepth).xml;
  }

  /** The outermost Schematron elements of these files, with each sch:include replaced. */
  inFiles(files: readonly string[]): XmlElement[] {
    return files.flatMap((file) => {
      const xml = this.#read(file);
      const found = isSchematron(xml) ? [xml] : embeddedIn(xml);
      return found.map((each) => this.#expand(each, [file]));
    });
  }

  inNamedFile(location: string): XmlElement[] {
    const file = locateFirst(location, { host: nodeHost, paths: this.#paths });
    if (file) return this.inFiles([file.name]);
    throw new CommandError("file", `cannot read ${location}: there is no such file of rules`);
  }

  #expand(xml: XmlElement, including: readonly string[]): XmlElement {
    if (isSchematron(xml) && xml.name === "include") {
      const { location } = xml;
      const href = attribute(xml, "href") ?? "";
      const file = locate(href, location.file, { host: nodeHost, paths: this.#paths });
      if (!file) return this.#diagnostics.fail(`cannot find the rules "${href}"`, location);
      if (including.includes(file.name))
        this.#diagnostics.fail(`${href} includes itself`, location);
      return this.#expand(this.#read(file.name), [...including, file.name]);
    }
    const children = xml.children.map((each) =>
      typeof each === "string" ? each : this.#expand(each, including),
    );
    return { ...xml, children };
  }
}
