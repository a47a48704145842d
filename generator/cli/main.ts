import { setFlagsFromString } from "node:v8";
import { runCommand } from "./program.js";
import { useWholeWrites } from "./standard-streams.js";

// The compiler's code runs too briefly to repay inlining, which keeps a second core busy. Other
// commands go on to run a parser, which needs it.
if (process.argv[2] === "generate") setFlagsFromString("--no-turbo-inlining");

useWholeWrites();
process.exitCode = await runCommand(process.argv.slice(2));
