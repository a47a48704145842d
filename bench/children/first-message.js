// The least program that parses a file with a bundle.
import { readFileSync } from "node:fs";

const [bundle, file] = process.argv.slice(2);
const { parse } = await import(bundle);
parse(readFileSync(file));
