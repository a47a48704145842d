import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The built command, so `npm run build` comes first. */
export const bin = join(
  process.env.DFDLC_BUILD ?? fileURLToPath(new URL("../..", import.meta.url)),
  "bin/dfdlc.js",
);

/** Runs the command with a heap of 256 MB. It is killed if it does not end by itself. */
export function runCapped(cwd, args, input = "") {
  const options = { cwd, input, encoding: "utf8", timeout: 90_000, killSignal: "SIGKILL" };
  return spawnSync(process.execPath, ["--max-old-space-size=256", bin, ...args], options);
}
