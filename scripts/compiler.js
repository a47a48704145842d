import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** This checkout, or the one in DFDLC_BUILD. */
const folder = process.env.DFDLC_BUILD ?? fileURLToPath(new URL("..", import.meta.url));

/** The packed API that users import. It shares no class with the modules of `loadCompiler`. */
export function loadPackage() {
  const entry = createRequire(resolve(folder, "package.json")).resolve("dfdlc");
  return import(pathToFileURL(entry).href);
}

/** The API, or another module of the build. */
export async function loadCompiler(module = "api/index.js") {
  const entry = resolve(folder, "dist/generator", module);
  if (!existsSync(entry)) throw new Error(`There is no ${entry}. Run npm run build.`);
  return import(pathToFileURL(entry).href);
}
