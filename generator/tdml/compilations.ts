import type { DfdlError } from "../../runtime-min/core/errors.js";
import { compile } from "../api/index.js";
import type { CompiledModule } from "../api/types.js";
import { formatDiagnostic, SchemaError } from "../diagnostics/diagnostics.js";
import { embeddedSchema } from "./embedded-schema.js";
import { isDfdlError } from "./failures.js";
import type { Resources } from "./resources.js";
import { findDefinition, type Suite } from "./suite.js";
import type { TestOptions } from "./types.js";

export interface CompileRequest {
  /** The name of a defineSchema, or a file. */
  readonly model: string;
  readonly root: string | undefined;
  readonly tunables: Readonly<Record<string, string>>;
}

export type Compilation = { readonly warnings: readonly string[] } & (
  { readonly module: CompiledModule } | { readonly error: DfdlError }
);

/** Compiles the schemas of one suite, each once. */
export class Compilations {
  readonly #suite: Suite;
  readonly #resources: Resources;
  readonly #options: TestOptions;
  readonly #done = new Map<string, Promise<Compilation>>();

  constructor(suite: Suite, resources: Resources, options: TestOptions) {
    this.#suite = suite;
    this.#resources = resources;
    this.#options = options;
  }

  get(request: CompileRequest): Promise<Compilation> {
    const key = JSON.stringify(request);
    const compilation = this.#done.get(key) ?? this.#compile(request);
    this.#done.set(key, compilation);
    return compilation;
  }

  async #compile({ model, root, tunables }: CompileRequest): Promise<Compilation> {
    const { paths, plugins, extraEncodings, fastPaths, viaCursor, chunkBytes } = this.#options;
    const definition = findDefinition(this.#suite, "defineSchema", model);
    const schema = definition ? embeddedSchema(definition) : this.#resources.locate(model);
    const needsCursor = viaCursor || chunkBytes !== undefined;
    const warnings: string[] = [];
    try {
      const module = await compile({
        ...{ schema, root, paths, tunables, plugins, extraEncodings, fastPaths },
        only: needsCursor ? ["parse", "unparse", "cursor"] : ["parse", "unparse"],
        with: viaCursor ? "convert" : undefined,
        onWarning: (warning) => warnings.push(formatDiagnostic(warning)),
      });
      return { module, warnings };
    } catch (error) {
      if (!isDfdlError(error)) throw error;
      const diagnostics = error instanceof SchemaError ? error.diagnostics : [];
      const carried = diagnostics.filter(({ severity }) => severity === "warning");
      return { error, warnings: [...new Set([...warnings, ...carried.map(formatDiagnostic)])] };
    }
  }
}
