import { getHeapStatistics } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { describeFailure } from "./failures.js";
import { readSuite, type Suite } from "./suite.js";
import { SuiteRunner } from "./suite-runner.js";
import type { CaseResult, TestOptions } from "./types.js";

export interface Assignment {
  readonly file: string;
  /** Empty for every case. */
  readonly names: readonly string[];
  /** How many of the chosen cases already have a result. */
  readonly firstIndex: number;
}

export type Report =
  | { readonly kind: "started"; readonly name: string }
  | { readonly kind: "result"; readonly result: CaseResult }
  | { readonly kind: "finished"; readonly heapBytes: number };

function report(message: Report): void {
  parentPort?.postMessage(message);
}

async function runAssignment({ file, names, firstIndex }: Assignment): Promise<void> {
  let suite: Suite;
  try {
    suite = readSuite(file);
  } catch (error) {
    const result = { file, name: "", ok: false, message: describeFailure(error) };
    return report({ kind: "result", result });
  }
  const runner = new SuiteRunner(suite, workerData as TestOptions);
  const chosen = suite.cases.filter(({ name }) => names.length === 0 || names.includes(name));
  for (const testCase of chosen.slice(firstIndex)) {
    report({ kind: "started", name: testCase.name });
    report({ kind: "result", result: await runner.run(testCase) });
  }
}

parentPort?.on("message", async (assignment: Assignment) => {
  await runAssignment(assignment);
  report({ kind: "finished", heapBytes: getHeapStatistics().used_heap_size });
});
