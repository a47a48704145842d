import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, renameSync } from "node:fs";
import { delimiter, join } from "node:path";
import { cacheFolder, inProject } from "../places.js";
import { runProgram } from "../programs.js";
import { Skip } from "../rows.js";

const sources = inProject("bench/daffodil");
const jars = join(cacheFolder, "jars");
const classes = join(cacheFolder, "classes");

export const classPath = [classes, sources, join(jars, "*")];

function need(program) {
  if (spawnSync(program, ["--version"]).status !== 0) {
    throw new Skip(`Daffodil needs Java 17 and Maven, and ${program} does not run`);
  }
}

/** Undefined until Maven has fetched Daffodil. */
export function daffodilVersion() {
  const names = existsSync(jars) ? readdirSync(jars) : [];
  return names.map((name) => /^daffodil-core_3-(.*)\.jar$/.exec(name)?.[1]).find(Boolean);
}

/** Fetches Daffodil unless its jars are cached, and compiles the harness. */
export function installDaffodil() {
  need("javac");
  mkdirSync(classes, { recursive: true });
  if (!daffodilVersion()) {
    need("mvn");
    const incoming = `${jars}.incoming`;
    const goal = ["dependency:copy-dependencies", `-DoutputDirectory=${incoming}`];
    runProgram("mvn", ["--batch-mode", "--quiet", "--file", join(sources, "pom.xml"), ...goal]);
    renameSync(incoming, jars);
  }
  const files = readdirSync(sources).filter((name) => name.endsWith(".java"));
  const paths = files.map((name) => join(sources, name));
  runProgram("javac", ["-cp", classPath.join(delimiter), "-d", classes, ...paths]);
}
