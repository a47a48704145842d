// Mutates the data, infosets and schemas of groups of targets. docs/limits.md has the options.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import { targetGroups } from "./targets.js";

const maxSecondsPerInput = 120;
const maxHeapMegabytes = 2048;

const text = (fallback) => ({ type: "string", default: fallback });
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: text("1"),
    inputs: text("20000"),
    schemas: text("100"),
    interval: text("1"),
    match: text(""),
  },
});
const groups = positionals.length > 0 ? positionals : ["examples"];
const [seed, inputs, schemas, interval] = ["seed", "inputs", "schemas", "interval"].map((name) =>
  Number(values[name]),
);
if (
  !groups.every((name) => Object.hasOwn(targetGroups, name)) ||
  !(seed + inputs + schemas >= 0 && interval >= 1)
) {
  const names = Object.keys(targetGroups).join("|");
  console.error(
    `usage: run.js [--seed N] [--inputs N] [--schemas N] [--interval N] [--match TEXT] [${names}]...`,
  );
  process.exit(2);
}

const pulse = new Int32Array(new SharedArrayBuffer(4));
const worker = new Worker(new URL("worker.js", import.meta.url), {
  workerData: { groups, match: values.match, seed, inputs, interval, schemas, pulse },
  resourceLimits: { maxOldGenerationSizeMb: maxHeapMegabytes },
});
const totals = { targets: 0, findings: 0 };
const seen = new Set();
let current;
let folder;

/** Keeps the first finding of each sort for each target. */
function keep({ target, kind, input, message }) {
  totals.findings++;
  const title = `${target}: ${kind}: ${message.split("\n")[0].replace(/\d+/g, "N").slice(0, 160)}`;
  if (seen.has(title)) return;
  folder ??= mkdtempSync(join(tmpdir(), "dfdlc-findings-"));
  const file = join(folder, `${seen.add(title).size}.txt`);
  writeFileSync(file, `${target}\n${message}\n\n${input}\n`);
  console.log(`${title}\n  ${file}`);
}

function abandon(reason) {
  totals.findings++;
  console.log(`${current ?? "before the first target"}: ${reason}`);
  void worker.terminate();
}

/** Processor time, since a busy machine is no hang. */
const seconds = () => process.cpuUsage().user / 1e6;
let last = {};
const watchdog = setInterval(() => {
  const place = `${current} ${Atomics.load(pulse, 0)}`;
  if (place !== last.place) last = { place, since: seconds() };
  if (seconds() - last.since > maxSecondsPerInput) {
    abandon(`one input or schema took more than ${maxSecondsPerInput} seconds`);
  }
}, 5000);

worker.on("message", ({ starting, refused, counts, findings = [] }) => {
  current = starting ?? current;
  if (starting) totals.targets++;
  if (refused) console.log(`${current}: left out, because it does not compile: ${refused}`);
  Object.assign(totals, counts);
  findings.forEach(keep);
});
worker.on("error", (error) => abandon(error.stack));
worker.on("exit", () => {
  clearInterval(watchdog);
  console.log(
    Object.entries(totals)
      .map((entry) => entry.join(" "))
      .join(", "),
  );
  process.exitCode = totals.findings > 0 ? 1 : 0;
});
