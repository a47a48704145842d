import { parentPort, workerData } from "node:worker_threads";
import type { PerformanceFlags } from "./flags.js";
import { prepareTrial, type Sample } from "./trial.js";

/* Says when it is ready, and answers its index with a `Timing`. */

const { flags, samples } = workerData as { flags: PerformanceFlags; samples: Sample[] };
const trial = await prepareTrial(flags, samples, true);
parentPort!.once("message", (thread: number) => parentPort!.postMessage(trial(thread)));
parentPort!.postMessage("ready");
