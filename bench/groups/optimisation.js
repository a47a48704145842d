import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { formats } from "../formats.js";
import { inProject, scratchPath } from "../places.js";
import { runNode } from "../programs.js";
import { amountRow, Skip } from "../rows.js";
import { bundleOf } from "../workload.js";

/** A function is deoptimised a few times as it meets new branches. More than this is a loop. */
const toleratedDeoptimisations = 5;

/** V8 never optimises a function with more bytecode than this. */
function maxBytecodeBytes() {
  const { output } = runNode("--v8-options");
  return Number(/default: --max[-_]optimized[-_]bytecode[-_]size=(\d+)/.exec(output)[1]);
}

/** The functions of a bundle that ran, from V8's log of the code that it made and discarded. */
function readLog(text, bundle) {
  const [functions, byAddress] = [new Map(), new Map()];
  for (const line of text.split("\n")) {
    const [event, ...fields] = line.split(",");
    if (event === "code-creation") {
      const [, , , address, size, place, , tier] = fields;
      byAddress.delete(address);
      if (!place.includes(bundle) || place.endsWith(":1:1")) continue;
      if (!functions.has(place)) {
        functions.set(place, { name: place.split(" ")[0], bytecodeBytes: 0, reasons: [] });
      }
      if (tier === "~") functions.get(place).bytecodeBytes = Number(size);
      byAddress.set(address, functions.get(place));
    } else if (event === "code-move") {
      byAddress.set(fields[1], byAddress.get(fields[0]));
    } else if (event === "code-deopt" && fields[5] === "deopt-eager") {
      byAddress.get(fields[2])?.reasons.push(fields.at(-1));
    }
  }
  return [...functions.values()];
}

async function functionsOf(name) {
  const bundle = await bundleOf(name);
  const log = scratchPath(`${name}.log`);
  const flags = ["--log-code", "--log-deopt", "--no-logfile-per-isolate", `--logfile=${log}`];
  runNode(...flags, inProject("bench/children/exercise.js"), name);
  const functions = readLog(readFileSync(log, "utf8"), bundle);
  assert.ok(
    functions.some(({ bytecodeBytes }) => bytecodeBytes > 0),
    "cannot read this V8's log",
  );
  return functions.map((each) => ({ ...each, name: `${each.name} in ${name}` }));
}

export async function optimisation() {
  const functions = [];
  let formatCount = 0;
  // Those packets are whole documents, which no cursor reads as one stream.
  for (const name of Object.keys(formats).filter((name) => name !== "order-packets")) {
    try {
      functions.push(...(await functionsOf(name)));
      formatCount++;
    } catch (error) {
      if (!(error instanceof Skip)) throw error;
    }
  }
  const row = (what, measure, limit, unit) => {
    const worst = functions.toSorted((a, b) => measure(b) - measure(a));
    const culprits = worst.filter((each) => measure(each) > limit);
    for (const each of culprits) {
      console.log(`${each.name}: ${measure(each)} ${unit}`, ...new Set(each.reasons));
    }
    const work = `Functions ${what}, of ${functions.length} in ${formatCount} formats`;
    const note = `at worst ${measure(worst[0])} ${unit}`;
    return amountRow({ work, ours: culprits.length, unit: "", atMost: 0, note });
  };
  return [
    row("deoptimised repeatedly", (each) => each.reasons.length, toleratedDeoptimisations, "times"),
    row("too large to optimise", (each) => each.bytecodeBytes, maxBytecodeBytes(), "bytes"),
  ];
}
