import { transform } from "sucrase";
import type { Parser } from "../../../runtime-min/core/run-parser.js";
import { bytesFromHex, hexFromBytes } from "../../../runtime-min/values/hex.js";
import { tracedTerms, type Traced } from "../../../templates/sinks/trace.js";
import type { CompiledModule, RunOptions } from "../../api/types.js";
import { withCodePages } from "../../codecs/code-pages.js";
import { runStages, wrongDirection, type Translation } from "../../compiler/pipeline.js";
import { printSource } from "../../modules/script.js";
import type { Project } from "../project.js";
import { setupOf, type Setup } from "./setup.js";
import { Refusal } from "./take-jobs.js";

/** esbuild is a program of its own, so in a browser sucrase strips the types. */
function load({ linkage }: Translation): object {
  const [source, wrap] = printSource(linkage);
  const { code } = transform(source, { transforms: ["typescript"], disableESTransforms: true });
  const run = new Function("runtime", wrap(`${code}\n`)) as (imports: unknown[]) => object;
  return run(linkage.bindings.map(({ value }) => value));
}

/** A BLOB's name is made of its bytes, so that an infoset needs nothing beside it. */
export const blobPrefix = "hex:";
export const blobs: NonNullable<RunOptions["blobs"]> = {
  write: (bytes) => blobPrefix + hexFromBytes(bytes),
  read: (uri) => bytesFromHex(uri.slice(blobPrefix.length)),
};

/** The parsers and the unparser of a project. Each is made when it is first asked for. */
export class Format {
  readonly setup: Setup;
  readonly traced: Parser<unknown>;
  readonly terms: readonly Traced[];
  readonly #translation: Translation;
  #plain: CompiledModule | undefined;

  constructor(setup: Setup) {
    const unused = { records: undefined, with: undefined, partial: undefined };
    const options = { ...setup.options, ...unused, fastPaths: false };
    const translation = runStages({ ...options, only: ["trace"] }, setup.environment);
    const { traced } = load(translation) as { readonly traced?: Parser<unknown> };
    if (!traced) throw wrongDirection(translation.document, "parse");
    this.setup = setup;
    this.traced = traced;
    this.terms = tracedTerms(translation.program);
    this.#translation = translation;
  }

  get rootName(): string {
    return this.#translation.document.root.name;
  }

  get canUnparse(): boolean {
    return this.#translation.document.directions.includes("unparse");
  }

  /** The module without tracing, whose parser keeps the infoset. */
  get plain(): CompiledModule {
    const parts = "parse,unparse,validate,xml,json";
    const emit = () =>
      this.#translation.emit(this.canUnparse ? parts : parts.replace("unparse,", ""), {});
    return (this.#plain ??= load(emit()) as CompiledModule);
  }

  safeParse(data: Uint8Array, validate = false): ReturnType<CompiledModule["safeParse"]> {
    return this.plain.safeParse(data, { blobs, validate });
  }

  /** The infoset of data that must parse. */
  parse(data: Uint8Array): unknown {
    const outcome = this.safeParse(data);
    if (outcome.ok) return outcome.value;
    throw new Refusal("There is no infoset until the data parses.");
  }

  unparse(infoset: unknown): Uint8Array {
    if (!this.canUnparse) throw wrongDirection(this.#translation.document, "unparse");
    return this.plain.unparse(infoset, { blobs });
  }
}

let last: { readonly key: string; readonly format: Format } | undefined;

/** Compiles a project, unless it is the same as the last time. Throws a `DfdlError`. */
export async function formatOf(project: Project): Promise<Format> {
  const key = JSON.stringify({ ...project, validate: undefined });
  if (last?.key !== key) {
    const setup = setupOf(project);
    last = { key, format: await withCodePages(() => new Format(setup)) };
  }
  return last.format;
}
