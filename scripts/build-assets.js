import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/* Bundles what runs in a browser into dist/assets. tsconfig.browser.json checks its types. */

await build({
  absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  entryPoints: [
    { in: "generator/explain/view/page.ts", out: "explain" },
    { in: "generator/explain/view/page.css", out: "explain" },
  ],
  outdir: "dist/assets",
  bundle: true,
  minify: true,
  target: "es2022",
  logLevel: "warning",
});
