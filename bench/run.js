import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir, totalmem } from "node:os";
import { dirname, join } from "node:path";
import { Command } from "commander";
import { groups } from "./groups.js";
import { meansAgainstDaffodil } from "./groups/against-daffodil.js";
import { cacheFolder, inProject } from "./places.js";
import { cellsOf, meetsTarget } from "./rows.js";

const command = new Command("npm run bench --")
  .argument("[filters...]", "run only the groups whose names contain one of these")
  .option("--quick", "a tenth of the data and little warm-up: checks values, but not speed")
  .option("--reuse-daffodil", "take Daffodil's parse and unparse figures from an earlier run")
  .option("--list", "name the groups")
  .parse();
const { quick = false, reuseDaffodil = false, list } = command.opts();
const filters = command.args;
const names = Object.keys(groups).filter(
  (name) => filters.length === 0 || filters.some((filter) => name.includes(filter)),
);

/** A new process for each group, so that what V8 learns from one does not slow the next. */
function runGroup(name, scratch) {
  const file = join(scratch, "outcome.json");
  const env = { ...process.env, DFDLC_BENCH: JSON.stringify({ quick, reuseDaffodil, scratch }) };
  const args = [inProject("bench/children/group.js"), name, file];
  const { status, signal } = spawnSync(process.execPath, args, { env, stdio: "inherit" });
  if (status !== 0) return { failed: `the process ended with ${signal ?? status}` };
  return JSON.parse(readFileSync(file, "utf8"));
}

function printRows(rows) {
  for (const row of rows) {
    const [work, ours, against, theirs, speed, target] = cellsOf(row);
    const comparison = against && `${speed} ${against} ${theirs}`.trim();
    const cells = [work, ours, comparison, target && `target ${target.replaceAll("*", "")}`];
    console.log(`  ${cells.filter(Boolean).join(" | ")}`);
  }
}

function machine() {
  const java = spawnSync("java", ["--version"], { encoding: "utf8" }).stdout?.split("\n")[0];
  return {
    processor: cpus()[0]?.model,
    cores: availableParallelism(),
    gigabytes: Math.round(totalmem() / 2 ** 30),
    system: `${process.platform} ${process.arch}`,
    node: process.versions.node,
    java: java?.split(" ").slice(0, 2).join(" "),
  };
}

function runGroups(scratch) {
  const result = { rows: [], skipped: {}, failed: {} };
  for (const name of names) {
    console.log(name);
    const start = performance.now();
    const { rows = [], ...rest } = runGroup(name, scratch);
    printRows(rows);
    result.rows.push(...rows);
    for (const [state, reason] of Object.entries(rest)) {
      console.log(`  ${state}: ${reason}`);
      result[state][name] = reason;
    }
    console.log(`  (${Math.round((performance.now() - start) / 1000)} s)`);
  }
  const means = meansAgainstDaffodil(result.rows);
  printRows(means);
  result.rows.splice(result.rows.findLastIndex(({ pass }) => pass) + 1, 0, ...means);
  return result;
}

function run() {
  const scratch = mkdtempSync(join(tmpdir(), "dfdlc-bench-"));
  const result = runGroups(scratch);
  rmSync(scratch, { recursive: true });
  const [skipped, failed] = [result.skipped, result.failed].map((each) => Object.keys(each).length);
  const isWhole = filters.length + skipped + failed === 0 && !quick && !reuseDaffodil;
  const file = join(cacheFolder, isWhole ? "whole-run.json" : "partial-run.json");
  const date = new Date().toISOString().slice(0, 10);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(
    file,
    `${JSON.stringify({ date, isWhole, machine: machine(), ...result }, null, 2)}\n`,
  );
  const missed = result.rows.filter((row) => !meetsTarget(row)).length;
  console.log(
    `${missed} targets missed, ${skipped} groups skipped, ${failed} failed. Wrote ${file}`,
  );
  if (failed > 0) process.exitCode = 1;
}

if (names.length === 0)
  command.error(`No group matches. The groups: ${Object.keys(groups).join(", ")}`);
if (list) console.log(names.join("\n"));
else run();
