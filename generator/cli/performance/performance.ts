import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { isFile } from "../../api/node-host.js";
import { CommandError, exitCodes } from "../exit-codes.js";
import { withFile } from "../files.js";
import { writeDocument } from "../output.js";
import { printError } from "../report.js";
import type { PerformanceFlags } from "./flags.js";
import { prepareTrial, type Sample, type Timing } from "./trial.js";

/** Reads the first `count` files. No turn would come to the others. */
function readSamples(input: string, count: number): Sample[] {
  const files = withFile("read", input, () =>
    statSync(input).isDirectory()
      ? readdirSync(input)
          .sort()
          .map((name) => join(input, name))
          .filter(isFile)
      : [input],
  );
  if (files.length === 0) throw new CommandError("file", `the folder ${input} has no files`);
  return files
    .slice(0, count)
    .map((file) => ({ file, bytes: withFile("read", file, () => readFileSync(file)) }));
}

/** The clock starts once every thread has compiled the schema. */
async function measure(flags: PerformanceFlags, samples: readonly Sample[]) {
  const trial = await prepareTrial(flags, samples, false);
  const workers = Array.from(
    { length: Math.min(flags.threads, flags.number) - 1 },
    () =>
      new Worker(new URL("./trial-thread.js", import.meta.url), { workerData: { flags, samples } }),
  );
  const answers = () => Promise.all(workers.map((each) => once(each, "message")));
  try {
    await answers();
    const start = performance.now();
    workers.forEach((each, at) => each.postMessage(at + 1));
    const timings = [trial(0), ...((await answers()).flat() as Timing[])];
    return { timings, seconds: (performance.now() - start) / 1000 };
  } finally {
    await Promise.all(workers.map((each) => each.terminate()));
  }
}

export async function runPerformance(input: string, flags: PerformanceFlags): Promise<number> {
  const samples = readSamples(input, flags.number);
  if (flags.profile) return (await import("./profile.js")).runProfile(flags, samples);
  const { timings, seconds } = await measure(flags, samples);
  const total = (key: "bytes" | "failures") => timings.reduce((sum, each) => sum + each[key], 0);
  const figures = {
    [`total ${flags.unparse ? "unparse" : "parse"} time (sec)`]: seconds,
    "min rate (files/sec)": 1000 / Math.max(...timings.map(({ slowestMs }) => slowestMs)),
    "max rate (files/sec)": 1000 / Math.min(...timings.map(({ fastestMs }) => fastestMs)),
    "avg rate (files/sec)": flags.number / seconds,
    "avg rate (MB/sec)": total("bytes") / 1e6 / seconds,
  };
  const lines = Object.entries(figures).map(([name, value]) => `${name}: ${value.toFixed(6)}\n`);
  await writeDocument("-", `${lines.join("")}total failures: ${total("failures")}\n`);
  const failure = timings.find(({ firstFailure }) => firstFailure)?.firstFailure;
  if (failure) printError(failure);
  return failure ? exitCodes.failure : 0;
}
