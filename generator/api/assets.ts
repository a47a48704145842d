import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** What `npm run build:assets` made for a browser. */
export function readAsset(name: string): string {
  const manifest = createRequire(import.meta.url).resolve("dfdlc/package.json");
  return readFileSync(join(dirname(manifest), "dist", "assets", name), "utf8");
}
