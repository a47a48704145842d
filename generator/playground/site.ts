import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { readAsset } from "../api/assets.js";
import type { SiteParts } from "./messages.js";

/** The files of the playground by name, each made when it is first asked for. */
export type Site = ReadonlyMap<string, () => Promise<string>>;

/** A worker is the installed compiler and its libraries, so the package holds no second copy. */
async function bundleWorker(name: string): Promise<string> {
  const { outputFiles } = await build({
    // This names the module as tsc wrote it, and not as it is packed for Node.js.
    entryPoints: [fileURLToPath(new URL(`worker/${name}.js`, import.meta.url))],
    bundle: true,
    write: false,
    minifyWhitespace: true,
    target: "es2022",
    tsconfigRaw: {},
    logLevel: "silent",
  });
  return outputFiles[0]!.text;
}

function once(make: () => Promise<string>): () => Promise<string> {
  let made: Promise<string> | undefined;
  return () => (made ??= make());
}

export function makeSite(): Site {
  const part = (name: keyof SiteParts, make: (name: string) => Promise<string>) =>
    [
      `${name}.js`,
      once(async () => `dfdlcSite.${name} = ${JSON.stringify(await make(name))};\n`),
    ] as const;
  return new Map([
    ["index.html", async () => readAsset("playground.html")],
    ["page.js", async () => readAsset("playground.js")],
    ["page.css", async () => readAsset("playground.css")],
    part("examples", async () => readAsset("playground-examples.json")),
    part("parser", bundleWorker),
    part("printer", bundleWorker),
  ]);
}
