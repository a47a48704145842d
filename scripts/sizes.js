// Prints what each example adds to an app, minified and gzipped, as the table in docs/building.md.
// It fails if the parser of a schema in test/size exceeds its budget. Run `npm run build` first.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { generate } from "dfdlc";
import { build } from "esbuild";

const schemas = [
  ["test/size/telemetry.dfdl.xsd", undefined, 4000],
  ["test/size/packet.dfdl.xsd", undefined, 4000],
  ["test/size/sales.dfdl.xsd", "sale", 10_000],
  ["examples/capture/capture.dfdl.xsd", "packet"],
  ["examples/csv/csv.dfdl.xsd", "row"],
  ["examples/catalogue/catalogue.dfdl.xsd"],
];
const imports = {
  "`parse`": "{ parse }",
  "`unparse`": "{ unparse }",
  "`cursor`": "{ cursor }",
  Everything: "*",
};

async function sizeOf(clause, resolveDir) {
  const stdin = { contents: `export ${clause} from "./index.ts";`, resolveDir };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);
const out = mkdtempSync(join(tmpdir(), "dfdlc-sizes-"));
try {
  printRow(["Schema", ...Object.keys(imports)]);
  printRow(["---", ...Object.keys(imports).map(() => "--:")]);
  for (const [path, records, budgetInBytes = Infinity] of schemas) {
    if (budgetInBytes === Infinity && process.argv.includes("--budgeted")) continue;
    await generate({ schema: fileURLToPath(new URL(`../${path}`, import.meta.url)), out, records });
    const sizes = await Promise.all(Object.values(imports).map((clause) => sizeOf(clause, out)));
    printRow([basename(path, ".dfdl.xsd"), ...sizes.map((size) => size.toLocaleString("en"))]);
    if (sizes[0] >= budgetInBytes) {
      console.error(
        `The parser of ${path} takes ${sizes[0]} bytes; its budget is ${budgetInBytes}.`,
      );
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(out, { recursive: true });
}
