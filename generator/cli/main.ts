import { runCommand } from "./program.js";
import { reportError } from "./report.js";

for (const stream of [process.stdout, process.stderr]) {
  // A reader such as `head` closes the pipe once it has seen enough.
  stream.on("error", (error: NodeJS.ErrnoException) => {
    process.exit(error.code === "EPIPE" ? process.exitCode : reportError(error));
  });
}

process.exitCode = await runCommand(process.argv.slice(2));
