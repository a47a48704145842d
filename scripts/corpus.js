// Runs the public corpus, and fails unless the cases that fail are exactly the known failures.
// Arguments go to `dfdlc test`.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const project = fileURLToPath(new URL("..", import.meta.url));
const corpus = resolve(process.env.DFDLC_CORPUS ?? join(project, "../shared/corpus"));
const cli = resolve(process.env.DFDLC_BUILD ?? project, "bin/dfdlc.js");
const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/** Each scored case of a suite, with the message of its failure if it failed. */
function runSuite({ paths, cases }) {
  const flags = [...paths.flatMap((path) => ["--path", path]), ...process.argv.slice(2)];
  const { stdout } = spawnSync(
    process.execPath,
    [cli, "test", "--json", ...flags, ...Object.keys(cases)],
    {
      cwd: corpus,
      encoding: "utf8",
      maxBuffer: 1 << 29,
    },
  );
  const lines = stdout.split("\n").filter((line) => line.startsWith("{"));
  const results = new Map(
    lines.map((line) => JSON.parse(line)).map((each) => [`${each.file} ${each.name}`, each]),
  );
  return Object.entries(cases).flatMap(([file, names]) =>
    names.map((name) => {
      const { ok = false, message = "not reported" } = results.get(`${file} ${name}`) ?? {};
      return { id: `${basename(file)} ${name}`, ok, message };
    }),
  );
}

function check() {
  const known = new Set(
    readJson(join(project, "test/known-failures.json")).flatMap(({ cases }) => cases),
  );
  const results = readJson(join(corpus, "suites.json")).flatMap(runSuite);
  const failed = results.filter(({ ok }) => !ok);
  const surprises = [
    ...failed
      .filter(({ id }) => !known.has(id))
      .map(({ id, message }) => `new failure: ${id}: ${message}`),
    ...[...known]
      .filter((id) => !failed.some((each) => each.id === id))
      .map((id) => `unexpected pass: ${id}`),
  ];
  for (const line of surprises) console.error(line);
  console.log(`${results.length - failed.length} of ${results.length} cases pass.`);
  if (surprises.length > 0) process.exitCode = 1;
}

if (existsSync(join(corpus, "suites.json"))) check();
else console.log(`Skipped: there is no corpus in ${corpus}. DFDLC_CORPUS names another folder.`);
