import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { printRuntime } from "../modules/runtime-files.js";
import { runtimeFiles } from "../modules/runtime-manifest.js";
import type { ImportExtension } from "../modules/import-extension.js";
import { OutputError } from "./errors.js";

/** The runtime's source, as the package ships it. */
const runtimeFolder = join(
  dirname(createRequire(import.meta.url).resolve("dfdlc/package.json")),
  "runtime-min",
);

function isCurrent(file: string): boolean {
  const path = join(runtimeFolder, `${file}.ts`);
  const text = existsSync(path) ? readFileSync(path, "utf8").replaceAll("\r\n", "\n") : "";
  return createHash("sha256").update(text).digest("hex") === runtimeFiles.get(file)!.digest;
}

/** `printRuntime`, unless one of the files has changed since the manifest was made. */
export function currentRuntime(
  exports: Iterable<string>,
  extension?: ImportExtension,
): Map<string, string> {
  const files = printRuntime(exports, extension);
  const stale = [...files.keys()].find((file) => !isCurrent(file));
  if (stale === undefined) return files;
  throw new OutputError(
    `runtime-min/${stale}.ts has changed since dfdlc was built; run npm run build in ${dirname(runtimeFolder)}`,
  );
}
