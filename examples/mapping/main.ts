/* Maps standard input to standard output. After an error, the output lacks its trailer. */
import { pipeline } from "node:stream/promises";
import { toEdifact, toWarehouse } from "./mapping.js";

const directions = new Map([
  ["to-warehouse", toWarehouse],
  ["to-edifact", toEdifact],
]);

try {
  const map = directions.get(process.argv[2] ?? "");
  if (!map) throw new Error("usage: node main.js to-warehouse|to-edifact < INPUT > OUTPUT");
  await pipeline(map(process.stdin), process.stdout);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
