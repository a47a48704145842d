import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { DfdlError, type CompileOptions } from "../../generator/api/index.js";
import { translate } from "../../generator/api/translate.js";
import { printRuntime } from "../../generator/modules/runtime-files.js";
import { printSourceFiles } from "../../generator/modules/source-files.js";
import { embeddedSchema } from "../../generator/tdml/embedded-schema.js";
import { Resources } from "../../generator/tdml/resources.js";
import { configOf } from "../../generator/tdml/suite-runner.js";
import { findDefinition, readSuite } from "../../generator/tdml/suite.js";
import { elementsOf } from "../../generator/terms/traits.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import { attribute } from "../../generator/xml/element.js";
import { resolutions, typeErrors } from "../api/type-errors.js";
import { folderWith } from "../schema/schema-text.js";

/*
 * Runs tsc on what is generated for the schemas of the public corpus: every root of the real
 * formats, and every STRIDE-th of Daffodil's. With KEEP=DIR the source stays in that folder.
 */

const corpus = fileURLToPath(new URL("../../../shared/corpus", import.meta.url));
const stride = Number(process.env.STRIDE ?? 4);
const batchSize = 150;

interface CorpusSuite {
  readonly name: string;
  readonly paths: readonly string[];
  readonly cases: Readonly<Record<string, readonly string[]>>;
}

function schemasOf({ paths: relativePaths, cases }: CorpusSuite): Map<string, CompileOptions> {
  const paths = relativePaths.map((path) => join(corpus, path));
  const schemas = new Map<string, CompileOptions>();
  for (const [file, scored] of Object.entries(cases)) {
    const suite = readSuite(join(corpus, file));
    const resources = new Resources(suite.file, paths);
    for (const testCase of suite.cases) {
      const [model, root, name] = ["model", "root", "name"].map((each) =>
        attribute(testCase.element, each),
      );
      if (!model || !scored.includes(name!)) continue;
      const definition = findDefinition(suite, "defineSchema", model);
      try {
        const schema = definition ? embeddedSchema(definition) : resources.locate(model);
        const { tunables } = configOf(suite, resources, testCase);
        schemas.set(`${definition ? file + model : String(schema)} ${root}`, {
          schema,
          root,
          paths,
          tunables,
        });
      } catch {
        // Some cases are about a file that is missing.
      }
    }
  }
  return schemas;
}

/** The path to the first array near the root, so that cursors over occurrences are checked too. */
function findArray({ content }: ElementTerm, depth = 2): string | undefined {
  if (content.kind !== "complex" || depth === 0) return undefined;
  for (const child of elementsOf(content.type.group).filter(({ hidden }) => !hidden)) {
    const { key } = content.type.members.get(child)!;
    const rest = child.isArray ? "" : findArray(child, depth - 1);
    if (rest !== undefined) return rest ? `${key}/${rest}` : key;
  }
  return undefined;
}

function write(file: string, text: string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** The entry files that a schema gives. Many of Daffodil's are wrong on purpose, and give none. */
async function writeModules(
  options: CompileOptions,
  out: string,
  mayBeWrong: boolean,
  runtimeExports: Set<string>,
): Promise<string[]> {
  const entries: string[] = [];
  const writeModule = async (folder: string, changes: Partial<CompileOptions>) => {
    const { linkage, document } = await translate({ ...options, ...changes });
    const { modules, runtime } = printSourceFiles(linkage, {
      runtime: "../runtime",
      plugin: ({ file }) => file,
    });
    for (const [name, text] of modules) write(join(folder, name), text);
    for (const name of runtime) runtimeExports.add(name);
    entries.push(join(folder, "index.ts"));
    return document;
  };
  const tolerate = (isAllowed: boolean) => (error: unknown) => {
    if (isAllowed && error instanceof DfdlError) return undefined;
    throw new Error(`cannot generate ${out}`, { cause: error });
  };
  const document = await writeModule(out, {}).catch(tolerate(mayBeWrong));
  const records = document && findArray(document.root);
  // Not every array can be read as records.
  if (records)
    await writeModule(`${out}-records`, { records, only: ["cursor"] }).catch(tolerate(true));
  return entries;
}

const hasCorpus = existsSync(corpus);
if (!hasCorpus) console.log(`Skipped: there is no corpus in ${corpus}.`);
const suites: CorpusSuite[] = hasCorpus
  ? JSON.parse(readFileSync(join(corpus, "suites.json"), "utf8"))
  : [];

describe.skipIf(!hasCorpus)("generated source passes tsc", () => {
  it.each(suites.map((suite) => [suite.name, suite] as const))("for %s", async (name, suite) => {
    const folder = process.env.KEEP ?? folderWith({});
    write(join(folder, "package.json"), '{"type":"module"}');

    const entries: string[] = [];
    const runtimeExports = new Set<string>();
    for (const [index, options] of [...schemasOf(suite).values()].entries()) {
      if (name === "daffodil" && index % stride !== 0) continue;
      const out = join(folder, `${name}-${index}-${options.root}`);
      entries.push(...(await writeModules(options, out, name === "daffodil", runtimeExports)));
    }
    for (const [file, text] of printRuntime(runtimeExports))
      write(join(folder, "runtime", `${file}.ts`), text);
    const errors = new Set<string>();
    for (let start = 0; start < entries.length; start += batchSize) {
      for (const resolution of Object.values(resolutions)) {
        const options = { ...resolution, noPropertyAccessFromIndexSignature: true };
        for (const error of typeErrors(entries.slice(start, start + batchSize), options))
          errors.add(error);
      }
    }
    if (process.env.KEEP)
      write(join(folder, `${name}.errors`), [...errors].map((line) => `${line}\n`).join(""));
    console.log(`${name}: ${entries.length} modules, ${errors.size} errors`);
    expect(entries.length).toBeGreaterThan(0);
    expect([...errors].slice(0, 20)).toEqual([]);
  });
});
