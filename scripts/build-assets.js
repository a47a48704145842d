import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import "./pack-modules.js";
import { playgroundExamples } from "./playground-examples.js";

/*
 * Packs the command, and bundles what runs in a browser into dist/assets. tsconfig.browser.json
 * checks the types of the latter.
 */

await build({
  absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  entryPoints: [
    { in: "generator/explain/view/page.ts", out: "explain" },
    { in: "generator/explain/view/page.css", out: "explain" },
    { in: "generator/playground/page/main.ts", out: "playground" },
    { in: "generator/playground/page/page.css", out: "playground" },
    { in: "generator/playground/page/index.html", out: "playground" },
  ],
  loader: { ".html": "copy" },
  outdir: "dist/assets",
  bundle: true,
  minify: true,
  target: "es2022",
  logLevel: "warning",
});
writeFileSync(
  new URL("../dist/assets/playground-examples.json", import.meta.url),
  JSON.stringify(playgroundExamples()),
);
