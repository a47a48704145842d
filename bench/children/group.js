// Runs one group, and writes its outcome as JSON to a file.
import { writeFileSync } from "node:fs";
import { groups } from "../groups.js";
import { Skip } from "../rows.js";

const [name, file] = process.argv.slice(2);
const outcome = await groups[name]().then(
  (rows) => ({ rows }),
  (error) => ({ [error instanceof Skip ? "skipped" : "failed"]: error.message }),
);
writeFileSync(file, JSON.stringify(outcome));
// After a failure, a peer's process may still be waiting for its turn.
process.exit();
