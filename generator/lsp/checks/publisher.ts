import { basename } from "node:path";
import { DiagnosticSeverity, type PublishDiagnosticsParams } from "vscode-languageserver";
import type { Diagnostic as EditorDiagnostic, Range } from "vscode-languageserver";
import { withCodePages } from "../../codecs/code-pages.js";
import { formatDiagnostic, type Diagnostic } from "../../diagnostics/diagnostics.js";
import type { SourceLocation } from "../../diagnostics/diagnostics.js";
import { locate } from "../../schema/locate.js";
import { dfdlNamespace } from "../../schema/namespaces.js";
import { describePlace } from "../../schema/nodes.js";
import { attribute, childElements } from "../../xml/element.js";
import { PerSchema } from "../model/open-schema.js";
import type { Entry, Workspace } from "../project/workspace.js";
import type { Draft } from "../text/draft.js";
import { childTags } from "../text/tags.js";
import { checkSchema, type Findings } from "./check-schema.js";

/** An element with others in it is marked on its start tag alone. */
function rangeOf(location: SourceLocation, draft: Draft | undefined): Range {
  if (!draft) return { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };
  const span = draft.spanOf(location);
  const tag = draft.tagOf(location);
  const isHolder = tag?.end === span.end && childTags(tag).length > 0;
  return draft.rangeOf(isHolder ? { start: tag.start, end: tag.headEnd } : span);
}

const maxLikeWarnings = 10;

/** One omission in a format can earn a warning at every element. The first then stands for all. */
function thinned(diagnostics: readonly EditorDiagnostic[]): EditorDiagnostic[] {
  const alike = new Map<unknown, EditorDiagnostic[]>();
  for (const each of diagnostics) {
    const key = each.severity === DiagnosticSeverity.Warning ? each.message : each;
    if (!alike.get(key)?.push(each)) alike.set(key, [each]);
  }
  return [...alike.values()].flatMap((all) => {
    if (all.length <= maxLikeWarnings) return all;
    const [first] = all.sort((a, b) => a.range.start.line - b.range.start.line);
    return { ...first!, message: `${first!.message} (and at ${all.length - 1} more places)` };
  });
}

/** An editor may send every .xsd file, and those of plain XML Schema are not ours to judge. */
function isDfdl(file: string, text: string): boolean {
  return text.includes(dfdlNamespace) || file.endsWith(".dfdl.xsd");
}

/** One schema that cannot be checked must not take the diagnostics of the others with it. */
function asDiagnostic(file: string): (error: unknown) => Diagnostic[] {
  return (error) => {
    const message = `dfdlc cannot check this schema: ${String(error)}`;
    return [{ severity: "error", message, location: { file, line: 1, column: 1 } }];
  };
}

/** Works out the diagnostics of all schemas that have an open file, and tells of the changes. */
export class Publisher {
  readonly #workspace: Workspace;
  readonly #findings: PerSchema<Findings>;
  readonly #send: (params: PublishDiagnosticsParams) => void;
  /** What each file was last told, with its version. */
  #told = new Map<string, string>();

  constructor(workspace: Workspace, send: (params: PublishDiagnosticsParams) => void) {
    this.#workspace = workspace;
    this.#findings = new PerSchema(workspace.files);
    this.#send = send;
  }

  /** Sends nothing once `isStale`, since the text has changed. */
  async publish(isStale: () => boolean): Promise<void> {
    const { files } = this.#workspace;
    const byFile = new Map<string, Map<string, EditorDiagnostic>>();
    for (const file of [...this.#told.keys(), ...files.open.keys()]) byFile.set(file, new Map());
    for (const [opened, { text }] of [...files.open]) {
      for (const diagnostic of isDfdl(opened, text)
        ? await this.#diagnose(opened).catch(asDiagnostic(opened))
        : []) {
        const { location } = diagnostic;
        // A built-in schema has no file in which to show a fault.
        const file = files.resolve(location.file) ? location.file : opened;
        if (!byFile.has(file)) byFile.set(file, new Map());
        byFile.get(file)!.set(formatDiagnostic(diagnostic), this.#translate(diagnostic, file));
      }
      if (isStale()) return;
    }
    const told = new Map<string, string>();
    for (const [file, found] of byFile) {
      const version = files.open.get(file)?.version;
      const diagnostics = thinned([...found.values()]);
      const params = {
        uri: files.uriOf(file),
        diagnostics,
        ...(version !== undefined && { version }),
      };
      const key = JSON.stringify(params);
      if (this.#told.get(file) !== key) this.#send(params);
      if (version !== undefined || diagnostics.length > 0) told.set(file, key);
    }
    this.#told = told;
  }

  async #diagnose(file: string): Promise<Diagnostic[]> {
    const all: Findings[] = [];
    const entries = await this.#workspace.entriesOf(file);
    for (const entry of entries) all.push(await this.#check(entry));
    const holding = all.filter(({ files }) => files.has(file));
    if (holding.length === 0) holding.push(await this.#check(await this.#workspace.entryAt(file)));
    const keys = holding.map(
      ({ certain, loose }) => new Set([...certain, ...loose].map(formatDiagnostic)),
    );
    const isAgreed = (each: Diagnostic) => keys.every((found) => found.has(formatDiagnostic(each)));
    const found = holding.flatMap(({ certain, loose }) => [...certain, ...loose.filter(isAgreed)]);
    return [...found, ...this.#echoes(file, found, entries[0]!.paths)];
  }

  /** An error in a file that is not open may go unseen, so the include that leads there tells of it. */
  #echoes(file: string, found: readonly Diagnostic[], paths: readonly string[]): Diagnostic[] {
    const { files, inclusions } = this.#workspace;
    const unseen = found.filter(
      ({ severity, location }) => severity !== "warning" && !files.open.has(location.file),
    );
    const xml = unseen.length > 0 ? files.findDraft(file)?.xml : undefined;
    return (xml ? childElements(xml) : []).flatMap((directive) => {
      const written = attribute(directive, "schemaLocation");
      const target = written && locate(written, file, { host: files, paths });
      const reached = target ? inclusions.follow(target.name, paths).reached : undefined;
      const error = unseen.find(({ location }) => reached?.has(location.file));
      if (!error) return [];
      const message = `${basename(describePlace(error.location))} has an error: ${error.message}`;
      return { severity: "error", message, location: directive.location };
    });
  }

  #check(entry: Entry): Promise<Findings> {
    const { open } = this.#workspace.files;
    return withCodePages(() =>
      this.#findings.get(entry, (schema) => checkSchema(schema, (file) => open.has(file))),
    );
  }

  #translate({ severity, message, location, id }: Diagnostic, file: string): EditorDiagnostic {
    const isHere = location.file === file;
    return {
      range: rangeOf(location, isHere ? this.#workspace.files.findDraft(file) : undefined),
      severity: severity === "warning" ? DiagnosticSeverity.Warning : DiagnosticSeverity.Error,
      message: isHere ? message : `${location.file}: ${message}`,
      source: "dfdlc",
      ...(id !== undefined && { code: id }),
    };
  }
}
