import { DfdlError } from "../../../runtime-min/core/errors.js";
import { ConfigError } from "../../api/errors.js";
import type { Jobs, Reply, Request } from "../messages.js";

/** A job cannot be done, for a reason that the user can put right. */
export class Refusal extends Error {}

interface WorkerScope {
  onmessage: (event: { readonly data: Request }) => void;
  postMessage(reply: Reply): void;
}

function failureOf(error: unknown): string {
  const isExpected = [DfdlError, ConfigError, Refusal].some((kind) => error instanceof kind);
  return isExpected ? (error as Error).message : `a defect in dfdlc: ${String(error)}`;
}

/** Answers each request with one reply. The page sends the next only after that. */
export function takeJobs(jobs: Jobs): void {
  const scope = globalThis as unknown as WorkerScope;
  scope.onmessage = async ({ data: { job, input } }) => {
    try {
      scope.postMessage({ result: await jobs[job]!(input as never) });
    } catch (error) {
      scope.postMessage({ failure: failureOf(error) });
    }
  };
}
