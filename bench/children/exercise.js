// Runs every pass of a format until it is hot, for V8 to log.
import { settings } from "../settings.js";
import { workloadOf } from "../workload.js";

const { tree, cursor, unparse } = await workloadOf(process.argv[2], 2e5);
for (let round = 0; round < (settings.quick ? 8 : 20); round++) {
  for (const pass of [tree, cursor, unparse]) pass();
}
