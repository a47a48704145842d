import { spawnSync } from "node:child_process";

const timeoutInMilliseconds = 900_000;

/** Runs a program to its end. The time includes starting it. */
export function runProgram(program, args) {
  const start = performance.now();
  const { status, signal, stdout, stderr, error } = spawnSync(program, args, {
    encoding: "utf8",
    timeout: timeoutInMilliseconds,
  });
  const milliseconds = performance.now() - start;
  if (error) throw error;
  if (status !== 0) {
    throw new Error(
      `${program} ended with ${signal ?? status}: ${(stderr + stdout).slice(0, 2000)}`,
    );
  }
  return { output: stdout, milliseconds };
}

export const runNode = (...args) => runProgram(process.execPath, args);
