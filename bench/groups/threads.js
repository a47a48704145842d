import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { appendFileSync, createReadStream, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { formats } from "../formats.js";
import { inProject, scratchPath } from "../places.js";
import { runNode } from "../programs.js";
import { Skip, speedRow } from "../rows.js";
import { settings } from "../settings.js";
import { median } from "../timing.js";
import { dataOf } from "../workload.js";

const pieceBytes = 2e6;
const headerBytes = { accounts: 0, capture: 24 };

async function digestOf(file) {
  const hash = createHash("sha1");
  for await (const chunk of createReadStream(file)) hash.update(chunk);
  return hash.digest("hex");
}

/** Whole processes, from file to file, with the compiling of the schema. */
export async function twoThreads(name) {
  if (availableParallelism() < 2) throw new Skip("there is only one core");
  const [input, output] = ["threads.dat", "threads.jsonl"].map((file) => scratchPath(file));
  const { bytes: piece } = dataOf(name, pieceBytes);
  writeFileSync(input, piece);
  while (statSync(input).size < (settings.quick ? 2e7 : 1e9))
    appendFileSync(input, piece.subarray(headerBytes[name]));
  const bytes = statSync(input).size;
  const { schema, records } = formats[name].source();
  const flags = ["-s", schema, "--records", records, "-I", "jsonl", "-o", output];
  const times = { 1: [], 2: [] };
  const digests = new Set();
  for (let round = 0; round < (settings.quick ? 1 : 3); round++) {
    for (const threads of Object.keys(times)) {
      const command = [inProject("bin/dfdlc.js"), "parse", ...flags, "-j", threads, input];
      times[threads].push(runNode(...command).milliseconds);
      if (round === 0) digests.add(await digestOf(output));
      rmSync(output);
    }
  }
  rmSync(input);
  assert.equal(digests.size, 1, "two threads write other lines than one");
  return [
    speedRow({
      work: `${formats[name].title}, the command on two threads, ${Math.round(bytes / 1e6)} MB to a JSON Lines file`,
      against: "one thread",
      ours: median(times[2]),
      theirs: median(times[1]),
      bytes,
      atLeast: 1.6,
    }),
  ];
}
