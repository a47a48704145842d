// Compares dfdlc with released Daffodil on random schemas and mutated data. It needs Java and Maven.
// With --folder it goes over the schemas, inputs and Daffodil's results of an earlier run again.
import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { inspect, isDeepStrictEqual, parseArgs } from "node:util";
import { classPath, installDaffodil } from "../../bench/daffodil/install.js";
import { Random } from "../../bench/data/random.js";
import { loadCompiler } from "../compiler.js";
import { outcomeOf, plain, withoutCases } from "./checks.js";
import { mutateData } from "./mutations.js";
import { randomSchema } from "./schemas/random-schema.js";

const { compile, SchemaError } = await loadCompiler();
const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    schemas: { type: "string", default: "100" },
    folder: { type: "string" },
  },
});

const hex = (bytes) => Buffer.from(bytes).toString("hex");
const linesOf = (...path) =>
  readFileSync(join(...path), "utf8")
    .split("\n")
    .slice(0, -1);
const show = (value) => inspect(value, { depth: null, breakLength: Infinity, compact: true });

/** The module, or the `SchemaError`. */
function compileIn(folder) {
  return compile({ schema: join(folder, "schema.xsd"), only: ["parse", "unparse"] }).catch(
    (error) => {
      if (error instanceof SchemaError) return error;
      throw error;
    },
  );
}

async function prepare(parent, seed) {
  const random = new Random(seed);
  const folder = join(parent, String(seed));
  const { text, infoset } = randomSchema(random, seed % 7, seed % 3 > 0);
  mkdirSync(folder);
  writeFileSync(join(folder, "schema.xsd"), text);
  const module = await compileIn(folder);
  const samples = random
    .list(6, 6, () => module.safeUnparse?.(infoset(random)).bytes)
    .filter(Boolean);
  const inputs = samples.flatMap((data) => [
    data,
    ...random.list(5, 5, () => mutateData(random, data)),
  ]);
  writeFileSync(join(folder, "inputs"), inputs.map((data) => `${hex(data)}\n`).join(""));
  return folder;
}

async function runDaffodil() {
  installDaffodil();
  const parent = mkdtempSync(join(tmpdir(), "dfdlc-comparison-"));
  console.log(`The schemas, inputs and results are in ${parent}.`);
  const folders = [];
  while (folders.length < Number(values.schemas)) {
    folders.push(await prepare(parent, Number(values.seed) + folders.length));
  }
  const flags = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", classPath.join(delimiter)];
  const { status, stderr } = spawnSync("java", [...flags, "Comparison", ...folders]);
  if (status !== 0) throw new Error(`Daffodil failed: ${stderr}`);
  return parent;
}

/** The sort of disagreement and each side of it, if there is one. */
function judge(module, data, result) {
  const [verdict, json, bytes] = result.split(" ");
  const ours = module.safeParse(data);
  const own = ours.ok ? show(withoutCases(plain(ours.value))) : ours.error.message;
  if (verdict === "crash") return ["Daffodil crashes", own, result];
  if (verdict === "error") return ours.ok ? ["only dfdlc parses", own, result] : undefined;
  const text = Buffer.from(json, "hex");
  if (!ours.ok) return ["only Daffodil parses", own, text];
  const theirs = outcomeOf(() => withoutCases(plain(module.fromJson(text)))).value;
  if (!isDeepStrictEqual(theirs, withoutCases(plain(ours.value)))) {
    return ["the infosets differ", own, theirs ? show(theirs) : text];
  }
  const written = module.safeUnparse(ours.value);
  if ((written.ok ? hex(written.bytes) : "error") === bytes) return undefined;
  return ["unparsing differs", `${own} as ${written.error?.message ?? hex(written.bytes)}`, bytes];
}

const counts = new Map();
const count = (name) => counts.set(name, (counts.get(name) ?? 0) + 1);

/** Prints the shortest input for each sort of disagreement. */
async function compare(folder) {
  const module = await compileIn(folder);
  const results = linesOf(folder, "results");
  const refusals = [module.message, results.find((line) => line.startsWith("refused"))];
  count("schemas");
  if (refusals.some(Boolean)) {
    if (refusals.every(Boolean)) return count("both refuse the schema");
    const sort = `only ${refusals[0] ? "dfdlc" : "Daffodil"} refuses the schema`;
    count(sort);
    return console.log(`${folder}: ${sort}\n  ${refusals.find(Boolean).slice(0, 400)}`);
  }
  const shortest = new Map();
  linesOf(folder, "inputs").forEach((input, index) => {
    const [sort = "agree", ...sides] =
      judge(module, Buffer.from(input, "hex"), results[index]) ?? [];
    count(sort);
    if (sides.length > 0 && !(shortest.get(sort)?.[0].length < input.length)) {
      shortest.set(sort, [input, ...sides]);
    }
  });
  for (const [sort, parts] of shortest) {
    const [input, ours, theirs] = parts.map((part) => String(part).slice(0, 400));
    console.log(
      `${folder}: ${sort}\n  input:    ${input}\n  dfdlc:    ${ours}\n  Daffodil: ${theirs}`,
    );
  }
}

const parent = values.folder ?? (await runDaffodil());
for (const name of readdirSync(parent)) {
  if (existsSync(join(parent, name, "results"))) await compare(join(parent, name));
}
for (const [name, total] of counts) console.log(`${String(total).padStart(6)} ${name}`);
