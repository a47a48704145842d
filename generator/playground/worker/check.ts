import { DfdlError } from "../../../runtime-min/core/errors.js";
import { ConfigError } from "../../api/errors.js";
import { withCodePages } from "../../codecs/code-pages.js";
import { diagnose } from "../../compiler/pipeline.js";
import { SchemaError, type Diagnostic } from "../../diagnostics/diagnostics.js";
import { attribute, childElements } from "../../xml/element.js";
import { readXml } from "../../xml/read-xml.js";
import { isXmlSchema, optionsFile, type Project, type ProjectFile } from "../project.js";
import { setupOf } from "./setup.js";

export interface Findings {
  readonly diagnostics: readonly Diagnostic[];
  /** The names of the global elements, those of the main file first. */
  readonly roots: readonly string[];
}

function globalElementsOf({ name, text }: ProjectFile): string[] {
  try {
    return childElements(readXml(text, name))
      .filter((child) => child.name === "element")
      .flatMap((child) => attribute(child, "name") ?? []);
  } catch (error) {
    if (error instanceof SchemaError) return [];
    throw error;
  }
}

/** Tells all that is wrong with a project. A fault of the options is blamed on their file. */
export async function check(project: Project): Promise<Findings> {
  const read = new Set([project.main]);
  let diagnostics: readonly Diagnostic[];
  try {
    const { options, environment } = setupOf(project);
    const onSource = (name: string) => read.add(name);
    diagnostics = await withCodePages(() => diagnose(options, { ...environment, onSource }));
  } catch (error) {
    if (!(error instanceof ConfigError || error instanceof DfdlError)) throw error;
    const message = error instanceof DfdlError ? error.reason : error.message;
    const location = { file: optionsFile, line: 1, column: 1 };
    diagnostics = [{ severity: "error", message, location }];
  }
  const schemas = [...read]
    .filter(isXmlSchema)
    .flatMap((name) => project.files.find((file) => file.name === name) ?? []);
  return { diagnostics, roots: [...new Set(schemas.flatMap(globalElementsOf))] };
}
