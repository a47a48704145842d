import { readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/*
 * Node.js takes longer to find and link the compiler's 700 modules than a small schema takes to
 * compile. So the command, the package's exports and their threads are packed into a few shared
 * chunks in dist/packed. What is imported on demand still is.
 */

const root = fileURLToPath(new URL("..", import.meta.url));
const outdir = join(root, "dist/packed");
const frontDoors = [
  "generator/cli/main.ts",
  ...Object.values(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).exports).flatMap(
    ({ types }) => types?.replace(/^\.\/dist\/(.*)\.d\.ts$/, "$1.ts") ?? [],
  ),
].map((file) => join(root, file));

/** How a module names the script of a thread. */
const scriptUrl = /new URL\("([^"]+)\.js", import\.meta\.url\)/g;
const ownUrl = /(?<!")import\.meta\.url/g;

const partsOf = (file) => relative(root, file).replace(/\.ts$/, "").split(sep);
const packedName = (file) => partsOf(file).slice(1).join("-");
const scriptOf = (file, name) => join(dirname(file), `${name}.ts`);

const threads = readdirSync(join(root, "generator"), { recursive: true })
  .filter((name) => name.endsWith(".ts") && !/\.generated\.ts$|\b(page|view)\b/.test(name))
  .map((name) => join(root, "generator", name))
  .flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(scriptUrl)].map(([, name]) => scriptOf(file, name)),
  );

/** A module finds its threads among the packed ones, and all else from where `tsc` put it. */
function withPackedUrls(file, text) {
  const pattern = new RegExp(`${scriptUrl.source}|${ownUrl.source}`, "g");
  return text.replace(pattern, (_, name) =>
    name === undefined
      ? `new URL("../${partsOf(file).join("/")}.js", import.meta.url).href`
      : `new URL("${packedName(scriptOf(file, name))}.js", import.meta.url)`,
  );
}

rmSync(outdir, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: [...new Set([...frontDoors, ...threads])].map((file) => ({
    in: file,
    out: packedName(file),
  })),
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "es2022",
  packages: "external",
  logLevel: "warning",
  plugins: [
    {
      name: "urls",
      setup: ({ onLoad }) =>
        onLoad({ filter: /[\\/]generator[\\/].*\.ts$/ }, ({ path }) => ({
          contents: withPackedUrls(path, readFileSync(path, "utf8")),
          loader: "ts",
        })),
    },
  ],
});
