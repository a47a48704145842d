// Generates once, with the options in the argument, and prints the output's size and the peak memory.
import { statSync } from "node:fs";
import { sep } from "node:path";
import { loadPackage } from "../../scripts/compiler.js";

const { generate } = await loadPackage();
const { files } = await generate(JSON.parse(process.argv[2]));
const own = files.filter((file) => !file.includes(`${sep}runtime${sep}`));
const outputBytes = own.reduce((sum, file) => sum + statSync(file).size, 0);
console.log(JSON.stringify({ outputBytes, peakBytes: process.resourceUsage().maxRSS * 1024 }));
