import { loadedCodePage } from "../codecs/code-pages.js";
import type { Linkage } from "./linkage.js";
import { manifestJson } from "./runtime-manifest.generated.js";

/* What is known of runtime-min/. `npm run manifest` makes it, as do a build and a run of the tests. */

export interface RuntimeDeclaration {
  readonly name: string;
  /** With its comment. */
  readonly text: string;
  /** The other declarations and the imports of its file that it names. */
  readonly uses: readonly string[];
}

export interface RuntimeImport {
  readonly file: string;
  readonly specifier: string;
  readonly names: readonly { readonly name: string; readonly isType: boolean }[];
}

export interface RuntimeFile {
  /** The SHA-256 of the source that this was made from. */
  readonly digest: string;
  /** What comes before the imports. */
  readonly preamble: string;
  /** The comment on the whole file, which comes after them. */
  readonly header: string;
  readonly imports: readonly RuntimeImport[];
  /** Each text starts with the line breaks that came before it. */
  readonly declarations: readonly (RuntimeDeclaration & { readonly isExported: boolean })[];
  /** The same as a .d.ts has them, without `export` and `declare`. */
  readonly ambient: readonly RuntimeDeclaration[];
}

const files = new Map<string, RuntimeFile>();
const exportingFiles = new Map<string, string[]>();

function addFiles(json: string): void {
  for (const [file, entry] of Object.entries(JSON.parse(json) as Record<string, RuntimeFile>)) {
    files.set(file, entry);
    for (const { name, isExported } of entry.declarations) {
      if (isExported) exportingFiles.set(name, [...(exportingFiles.get(name) ?? []), file]);
    }
  }
}

addFiles(manifestJson);

/** Every file but the indexes, by its path within the runtime's folder, without an extension. */
export const runtimeFiles: ReadonlyMap<string, RuntimeFile> = files;

let pagesAdded: Promise<void> | undefined;

/** Adds the files of the code pages, if the module uses one. Await it before printing a module. */
export async function loadPageManifest({ bindings }: Linkage): Promise<void> {
  if (!bindings.some(({ value }) => loadedCodePage(value))) return;
  pagesAdded ??= import("./page-manifest.generated.js").then((own) => addFiles(own.manifestJson));
  await pagesAdded;
}

/** The file that declares an export of the runtime. */
export function runtimeFileOf(name: string): string {
  const [file, other] = exportingFiles.get(name) ?? [];
  if (file === undefined) throw new Error(`the runtime's manifest lacks ${name}`);
  if (other !== undefined && other !== file)
    throw new Error(`both ${file} and ${other} of the runtime export ${name}`);
  return file;
}
