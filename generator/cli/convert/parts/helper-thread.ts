import { parentPort, workerData } from "node:worker_threads";
import { BlobFiles } from "../blobs.js";
import { openParse } from "../ways.js";
import type { Answer, HelperData } from "./helpers.js";
import { loadPartJob } from "./part-job.js";
import { runTask, type Task } from "./task.js";

const { file, flags: given } = workerData as HelperData;
const { conversion, flags } = await openParse(file, given);
const job = await loadPartJob(conversion, flags);
const answer = (message: Answer) => parentPort!.postMessage(message);

parentPort!.on("message", (task: Task) => {
  const outcome = runTask(job, task);
  // The main thread does the task again, and so has the error itself.
  if (outcome.failure) new BlobFiles(flags.output).remove(outcome.blobs);
  answer(outcome.failure ? undefined : outcome);
});
answer(undefined);
