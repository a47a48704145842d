import { SchemaError, type Diagnostics, type SourceLocation } from "../diagnostics/diagnostics.js";
import type { ResolvedFile } from "../host/host.js";
import { rootedPath } from "../host/paths.js";
import { attribute, childElements, type XmlElement } from "../xml/element.js";
import { suppressing, suppressions } from "./annotations.js";
import { builtInNamesake, builtInSchema } from "./built-in-schemas.js";
import { Catalogs } from "./catalogs.js";
import { checkSyntax } from "./check-syntax.js";
import { locate, locateFirst, locateStrictly, rootsAround, type SearchPath } from "./locate.js";
import { usualName } from "./names.js";
import { dfdlNamespace, languagePrefixes } from "./namespaces.js";
import type { SchemaDocument } from "./nodes.js";
import { asSchemaFile, readSchemaFile, type SchemaFile } from "./schema-file.js";

function describeNamespace(namespace: string): string {
  return namespace === "" ? "no namespace" : `the namespace ${namespace}`;
}

function namespaceAttribute(xml: XmlElement, name: string): string {
  return attribute(xml, name)?.trim() ?? "";
}

/** Section 5.4. */
function bindsDfdl({ namespaces }: XmlElement): boolean {
  return [...namespaces.values()].includes(dfdlNamespace);
}

export interface DocumentSource extends SearchPath {
  /** Takes the place of reading a file, for an editor's text. Throws a `SchemaError`. */
  readonly treeOf?: (file: string) => XmlElement;
}

/** A schema's documents: the first, and all that it includes and imports, each once. */
export class Documents {
  readonly all: SchemaDocument[] = [];
  readonly files = new Set<string>();
  readonly #seen = new Set<string>();
  readonly #importsWithoutLocation: XmlElement[] = [];
  #search: DocumentSource;
  #catalogs: Catalogs | undefined;
  readonly #maxXmlDepth: number;
  readonly #diagnostics: Diagnostics;

  constructor(
    source: string | XmlElement,
    search: DocumentSource,
    maxXmlDepth: number,
    diagnostics: Diagnostics,
  ) {
    this.#search = search;
    this.#maxXmlDepth = maxXmlDepth;
    this.#diagnostics = diagnostics;
    diagnostics.attempt(() => this.#addFirst(source));
    // The list grows as it is walked.
    for (const document of this.all) {
      for (const child of childElements(document.xml)) {
        if (!/^xs:(include|import)$/.test(usualName(child))) continue;
        diagnostics.attempt(() => this.#follow(child, document));
      }
    }
    for (const xml of this.#importsWithoutLocation) {
      const namespace = namespaceAttribute(xml, "namespace");
      if (this.all.some(({ targetNamespace }) => targetNamespace === namespace)) continue;
      const message = `the import of ${describeNamespace(namespace)} needs a schemaLocation`;
      diagnostics.error(message, xml.location);
    }
  }

  #addFirst(source: string | XmlElement): void {
    const first =
      typeof source === "string"
        ? this.#readFirst(source)
        : asSchemaFile(source, this.#search.host);
    if (!bindsDfdl(first.xml)) {
      const message = `this is no DFDL schema: it declares no prefix for ${dfdlNamespace}; add xmlns:dfdl="${dfdlNamespace}" to xs:schema`;
      this.#diagnostics.fail(message, first.xml.location);
    }
    this.#add(first, namespaceAttribute(first.xml, "targetNamespace"));
    const { host, paths } = this.#search;
    const search = { host, paths: [...paths, ...rootsAround(first.xml.location.file, host)] };
    this.#search = { ...this.#search, ...search };
    this.#catalogs = this.#reporting(() => new Catalogs(search, this.#diagnostics));
    for (const file of this.#catalogs.files) this.files.add(file);
  }

  #readFirst(source: string): SchemaFile {
    const file = this.#reporting(() => locateFirst(source, this.#search));
    if (file !== undefined) return this.#read(file);
    return this.#diagnostics.fail("there is no such schema file", {
      file: source,
      line: 1,
      column: 1,
    });
  }

  #read(file: ResolvedFile): SchemaFile {
    this.files.add(file.name);
    const { host, treeOf } = this.#search;
    return this.#reporting(() =>
      treeOf
        ? { xml: treeOf(file.name), identity: file.identity ?? file.name }
        : readSchemaFile(file, host, this.#maxXmlDepth),
    );
  }

  /** Puts the errors of a file that cannot be read among the others. */
  #reporting<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      for (const each of error.diagnostics) this.#diagnostics.error(each.message, each.location);
      return this.#diagnostics.abandon();
    }
  }

  #add({ xml, identity }: SchemaFile, targetNamespace: string): void {
    const key = `${targetNamespace} ${identity}`;
    if (this.#seen.has(key)) return;
    this.#seen.add(key);
    if (usualName(xml) !== "xs:schema") {
      this.#diagnostics.fail(`expected xs:schema but found ${usualName(xml)}`, xml.location);
    }
    const componentErrors = checkSyntax(xml, this.#diagnostics);
    const chameleonNamespace = namespaceAttribute(xml, "targetNamespace") ? "" : targetNamespace;
    const importedNamespaces = new Set<string>();
    this.all.push({
      xml,
      targetNamespace,
      chameleonNamespace,
      importedNamespaces,
      componentErrors,
    });
  }

  #find(schemaLocation: string, place: SourceLocation): SchemaFile {
    const open = (file: ResolvedFile | undefined, wellKnown: string): SchemaFile | undefined => {
      if (file !== undefined) return this.#read(file);
      const xml = builtInSchema(wellKnown);
      return xml && { xml, identity: wellKnown };
    };
    const seek = (how: typeof locate) =>
      this.#reporting(() => how(schemaLocation, place.file, this.#search));
    const found = open(seek(locateStrictly), schemaLocation);
    if (found) return found;
    const absolute = rootedPath(schemaLocation);
    const fallback = open(seek(locate), absolute);
    if (fallback) {
      const message = `the relative schemaLocation "${schemaLocation}" should be "${absolute}"`;
      this.#diagnostics.warn("deprecatedRelativeSchemaLocation", message, place);
      return fallback;
    }
    const { paths } = this.#search;
    const searched = paths.length > 0 ? `is ${paths.join(", ")}` : "is empty";
    const hint = /^(https?|ftp):/i.test(schemaLocation)
      ? "nothing is fetched from a network"
      : `the search path ${searched}`;
    const namesake = builtInNamesake(schemaLocation);
    const cure = namesake ? `; for the one that is built in, write "${namesake}"` : "";
    return this.#diagnostics.fail(
      `cannot find the schema "${schemaLocation}"; ${hint}${cure}`,
      place,
    );
  }

  #follow(directive: XmlElement, from: SchemaDocument): void {
    const diagnostics = this.#diagnostics;
    const place = suppressing(
      directive.location,
      suppressions(directive, suppressions(from.xml, [])),
    );
    const schemaLocation = attribute(directive, "schemaLocation")?.trim();
    const isImport = directive.name === "import";
    const expected = isImport ? namespaceAttribute(directive, "namespace") : from.targetNamespace;
    if (isImport) {
      if (expected === namespaceAttribute(from.xml, "targetNamespace")) {
        const subject = `a schema with ${describeNamespace(expected)}`;
        diagnostics.fail(`${subject} cannot import the same; use xs:include`, place);
      }
      from.importedNamespaces.add(expected);
      // Such an import only helps an editor to check annotations.
      if (languagePrefixes.has(expected)) return;
    }
    const listed = this.#reporting(
      () =>
        (isImport && expected !== "" ? this.#catalogs?.find(expected) : undefined) ??
        (schemaLocation === undefined ? undefined : this.#catalogs?.find(schemaLocation)),
    );
    const name = listed?.name ?? schemaLocation;
    if (name === undefined) {
      if (isImport) this.#importsWithoutLocation.push(directive);
      return;
    }
    const found = listed ? this.#read(listed) : this.#find(name, place);
    const actual = namespaceAttribute(found.xml, "targetNamespace");
    if (actual !== expected && (isImport || actual !== "")) {
      const subject = `xs:${directive.name} expects ${describeNamespace(expected)}`;
      diagnostics.fail(`${subject}, but ${name} has ${describeNamespace(actual)}`, place);
    }
    if (bindsDfdl(found.xml) || found.xml.name !== "schema") this.#add(found, expected);
    else diagnostics.warn("ignoreImport", `${name} is ignored: it is no DFDL schema`, place);
  }
}
