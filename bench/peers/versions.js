import { readFileSync } from "node:fs";
import { inProject } from "../places.js";

/** A package's name and installed version. */
export function versioned(name, title = name) {
  const manifest = readFileSync(inProject(`node_modules/${name}/package.json`), "utf8");
  return `${title} ${JSON.parse(manifest).version}`;
}
