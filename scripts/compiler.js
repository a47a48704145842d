import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** The package's API, or another module: this checkout's build, or that of the checkout in DFDLC_BUILD. */
export async function loadCompiler(module = "api/index.js") {
  const folder = process.env.DFDLC_BUILD ?? fileURLToPath(new URL("..", import.meta.url));
  const entry = resolve(folder, "dist/generator", module);
  if (!existsSync(entry)) throw new Error(`There is no ${entry}. Run npm run build.`);
  return import(pathToFileURL(entry).href);
}
