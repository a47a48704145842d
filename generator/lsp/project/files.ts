import { statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { nodeHost } from "../../api/node-host.js";
import type { Host, ResolvedFile } from "../../host/host.js";
import { readSchemaText } from "../../schema/schema-file.js";
import { Draft } from "../text/draft.js";
import { unlessRefused } from "../text/refusals.js";

/** A document that is no file, such as one that was never saved, goes by its URI. */
export function fileOfUri(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

/** Changes whenever the file does. Undefined if there is none. */
export function stampOf(file: string): string | undefined {
  try {
    const { mtimeMs, size } = statSync(file);
    return `${mtimeMs} ${size}`;
  } catch {
    return undefined;
  }
}

export interface OpenFile {
  readonly uri: string;
  readonly version: number;
  readonly text: string;
}

/** The file system, with the editor's text in place of each file that is open. */
export class Files implements Host {
  readonly open = new Map<string, OpenFile>();
  readonly #drafts = new Map<string, { stamp: string | undefined; draft: Draft }>();

  /** Without `state`, the file is closed. */
  update(file: string, state?: OpenFile): void {
    if (state) this.open.set(file, state);
    else this.open.delete(file);
    this.#drafts.delete(file);
  }

  resolve(path: string, from?: string): ResolvedFile | undefined {
    const name = from === undefined ? path : join(from.endsWith("/") ? from : dirname(from), path);
    return nodeHost.resolve(name) ?? (this.open.has(name) ? { name } : undefined);
  }

  read(name: string): string | Uint8Array {
    return this.open.get(name)?.text ?? nodeHost.read(name);
  }

  uriOf(file: string): string {
    return this.open.get(file)?.uri ?? (isAbsolute(file) ? pathToFileURL(file).href : file);
  }

  /** The same object for as long as the text stays. Throws a `SchemaError` if there is no text. */
  draft(file: string): Draft {
    const stamp = this.open.has(file) ? "open" : stampOf(file);
    let known = this.#drafts.get(file);
    if (!known || known.stamp !== stamp) {
      known = { stamp, draft: new Draft(file, readSchemaText(file, this)) };
      this.#drafts.set(file, known);
    }
    return known.draft;
  }

  /** Undefined for a built-in schema, and for a file that cannot be read. */
  findDraft(file: string): Draft | undefined {
    return unlessRefused(() => this.draft(file));
  }
}
