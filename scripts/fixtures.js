// Generates generated-fixtures/ from examples/. With --check, it only fails if that is out of date.
import { readdirSync } from "node:fs";
import { basename, relative } from "node:path";
import { fileURLToPath } from "node:url";
import config from "../examples/dfdlc.config.js";
import { loadCompiler } from "./compiler.js";

const examples = fileURLToPath(new URL("../examples/", import.meta.url));

/** An example with a configuration of its own generates its modules there. */
function needsFixture(name) {
  const files = readdirSync(examples + name);
  return files.some((file) => /\.(xsd|cpy)$/.test(file)) && !files.includes("dfdlc.config.js");
}

async function main(args) {
  const check = args.includes("--check");
  if (args.some((each) => each !== "--check")) throw new Error("The only option is --check.");
  const project = `${examples}dfdlc.config.js`;
  const listed = config.schemas.map(({ out }) => basename(out));
  const unlisted = readdirSync(examples, { withFileTypes: true }).find(
    (entry) => entry.isDirectory() && !listed.includes(entry.name) && needsFixture(entry.name),
  );
  if (unlisted) throw new Error(`Add ${unlisted.name} to ${project}.`);
  const { generateProject } = await loadCompiler();
  const { files, stale } = await generateProject({ project, check });
  if (check && stale.length > 0) {
    const names = stale.map((file) => `stale: ${relative(".", file)}`);
    throw new Error([...names, "Run npm run fixtures."].join("\n"));
  }
  console.log(`${files.length} files are up to date${check ? "" : `; ${stale.length} changed`}.`);
}

await main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
