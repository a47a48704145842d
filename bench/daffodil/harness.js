import { existsSync, writeFileSync } from "node:fs";
import { delimiter } from "node:path";
import { scratchPath } from "../places.js";
import { runProgram } from "../programs.js";
import { classPath, installDaffodil } from "./install.js";

/** What Java takes to run a command of Harness.java. `source` is what dfdlc's `generate` takes. */
export function harnessArguments(command, source, properties = {}) {
  const mark = scratchPath("daffodil-installed");
  if (!existsSync(mark)) installDaffodil();
  writeFileSync(mark, "");
  const { schema, root, paths = [], tunables = {} } = source;
  const definitions = [
    ...Object.entries({ schema, root, ...properties }),
    ...Object.entries(tunables).map(([name, value]) => [`tunable.${name}`, value]),
  ].map(([name, value]) => `-D${name}=${value}`);
  const path = [...classPath, ...paths].join(delimiter);
  return ["-cp", path, ...definitions, "Harness", command];
}

export function runHarness(command, source, properties) {
  return runProgram("java", harnessArguments(command, source, properties));
}
