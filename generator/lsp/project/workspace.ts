import { dirname, join, resolve, sep } from "node:path";
import { DfdlError } from "../../../runtime-min/core/errors.js";
import { ConfigError } from "../../api/errors.js";
import { isFile } from "../../api/node-host.js";
import { loadPlugins } from "../../api/plugins.js";
import { projectFileNames, readJobs } from "../../api/project.js";
import type { CompileOptions } from "../../compiler/options.js";
import { locateFirst } from "../../schema/locate.js";
import { readTunables } from "../../schema/read-tunables.js";
import type { Tunables } from "../../schema/tunables.js";
import type { PluginDefinition } from "../../terms/reader.js";
import { Files, stampOf } from "./files.js";
import { Inclusions, nearness } from "./inclusions.js";

/** What the command line says of all schemas. */
export type Settings = Pick<CompileOptions, "paths" | "plugins" | "tunables">;

/** A schema that is compiled as a whole, and how. */
export interface Entry {
  readonly file: string;
  /** Those that the project's configuration names. */
  readonly roots: readonly string[];
  readonly paths: readonly string[];
  readonly tunables: Tunables;
  readonly plugins: readonly PluginDefinition[];
  readonly typing: Pick<CompileOptions, "int64" | "caseNames" | "enumerations">;
}

/** A library that many schemas use is checked as a part of only so many. */
const maxEntries = 3;

/** The schemas that the editor can see, and how they belong together. */
export class Workspace {
  readonly files = new Files();
  readonly inclusions = new Inclusions(this.files);
  folders: readonly string[] = [];
  readonly #settings: Settings;
  readonly #complain: (message: string) => void;
  /** By the name of the configuration. The entries lack the folders that are found by search. */
  readonly #projects = new Map<string, { stamp: string | undefined; entries: Promise<Entry[]> }>();
  #plain: Promise<Entry> | undefined;

  constructor(settings: Settings, complain: (message: string) => void) {
    this.#settings = { ...settings, paths: settings.paths?.map((path) => resolve(path)) };
    this.#complain = complain;
  }

  /** To be called when files may have come or gone. */
  survey(): void {
    this.inclusions.survey(this.folders);
  }

  /** The schemas of which a file is a part, the most likely first. There is at least one. */
  async entriesOf(file: string): Promise<Entry[]> {
    const listed = await this.#listedNear(file);
    const paths = (listed[0] ?? (await this.#plainEntry())).paths;
    const isListed = (name: string) => listed.some((entry) => entry.file === name);
    const outermost = isListed(file) ? [file] : this.inclusions.outermost(file, paths);
    const rank = (name: string) =>
      (isListed(name) ? 2000 : 0) + (this.files.open.has(name) ? 1000 : 0) + nearness(name, file);
    const chosen = outermost.sort((a, b) => rank(b) - rank(a)).slice(0, maxEntries);
    return Promise.all(chosen.map((name) => this.entryAt(name)));
  }

  /** A file as a schema of its own. */
  async entryAt(file: string): Promise<Entry> {
    const listed = await this.#listedNear(file);
    const own = listed.filter((entry) => entry.file === file);
    const base = own[0] ?? listed[0] ?? (await this.#plainEntry());
    const { paths } = this.inclusions.follow(file, base.paths);
    return { ...base, file, roots: own.flatMap(({ roots }) => roots), paths };
  }

  #plainEntry(): Promise<Entry> {
    this.#plain ??= this.#entryFor({ ...this.#settings, schema: "" }).catch((error: unknown) => {
      this.#report(error);
      return this.#entryFor({ paths: this.#settings.paths, schema: "" });
    });
    return this.#plain;
  }

  async #entryFor(options: CompileOptions): Promise<Entry> {
    const { schema, root, paths = [], tunables = {}, plugins = [] } = options;
    const { int64, caseNames, enumerations } = options;
    const found = typeof schema === "string" && locateFirst(schema, { host: this.files, paths });
    const exported = await loadPlugins(plugins, new Set());
    return {
      file: found ? resolve(found.name) : "",
      roots: root === undefined ? [] : [root],
      paths,
      tunables: readTunables(tunables),
      plugins: exported.map(({ definition }) => definition),
      typing: { int64, caseNames, enumerations },
    };
  }

  /** A configuration is a program, so only one within the workspace is run. */
  #projectAbove(file: string): string | undefined {
    const isInside = (path: string) => this.folders.some((top) => path.startsWith(join(top, sep)));
    for (let path = file; isInside(path) && path !== dirname(path); path = dirname(path)) {
      const found = projectFileNames.map((name) => join(dirname(path), name)).find(isFile);
      if (found) return found;
    }
    return undefined;
  }

  async #listedNear(file: string): Promise<Entry[]> {
    const project = this.#projectAbove(file);
    if (project === undefined) return [];
    const stamp = stampOf(project);
    if (this.#projects.get(project)?.stamp !== stamp) {
      const entries = readJobs({ ...this.#settings, project }, new Set())
        .then(({ jobs }) => Promise.all(jobs.map((job) => this.#entryFor(job))))
        .catch((error: unknown) => (this.#report(error), []));
      this.#projects.set(project, { stamp, entries });
    }
    return this.#projects.get(project)!.entries;
  }

  #report(error: unknown): void {
    if (!(error instanceof DfdlError || error instanceof ConfigError)) throw error;
    this.#complain(error.message);
  }
}
