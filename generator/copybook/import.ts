import type { Diagnostics } from "../diagnostics/diagnostics.js";
import type { Host } from "../host/host.js";
import { locateFirst, type SearchPath } from "../schema/locate.js";
import type { XmlElement } from "../xml/element.js";
import { shapeFile } from "./layout/file.js";
import type { CopybookOptions } from "./options.js";
import { refuse } from "./refusals.js";
import { schemaTag } from "./schema/document.js";
import { printSchema, toXmlElement } from "./schema/tags.js";
import { settingsOf } from "./settings.js";
import { readSource } from "./source/copy.js";
import { copybookLines } from "./source/text.js";
import { readEntries } from "./syntax/entries.js";

export interface ImportContext extends SearchPath {
  /** Gets the warnings. */
  readonly diagnostics: Diagnostics;
  /** Gets the name of the copybook and of each member, before it is read. */
  readonly onSource: ((name: string) => void) | undefined;
}

export interface ImportedSchema {
  text(): string;
  /** For the compiler, whose messages then name the copybook's lines. */
  xml(): XmlElement;
}

/** The text that the lines of locations count, for source maps. */
export function readCopybookText(file: string, host: Host): string {
  return copybookLines(host.read(file)).join("\n");
}

/** Makes a DFDL schema of a copybook. Throws a `SchemaError`. */
export function importSchema(
  name: string,
  options: CopybookOptions,
  context: ImportContext,
): ImportedSchema {
  const { diagnostics } = context;
  const file = locateFirst(name, context);
  const start = { file: file?.name ?? name, line: 1, column: 1 };
  if (!file) refuse("there is no such copybook", start);
  const words = readSource(file, { ...context, sourceFormat: options.sourceFormat });
  const copybook = readEntries(words, start);
  const decimalPoint = copybook.hasDecimalComma ? "comma" : options.decimalPoint;
  const settings = settingsOf({ ...options, decimalPoint }, start);
  const schema = schemaTag(
    shapeFile(copybook, settings, start, diagnostics),
    settings,
    diagnostics,
  );
  diagnostics.throwIfErrors();
  const comment = `Imported by dfdlc from ${file.name.replace(/^.*[\\/]/, "")}. Offsets start at 0, and take every table to be full.`;
  return {
    text: () => printSchema({ ...schema, comment }),
    xml: () => toXmlElement(schema, start),
  };
}
