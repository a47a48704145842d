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

export function need(program) {
  if (spawnSync(program, ["--version"]).status !== 0) {
    throw new Skip(`this needs Java 17 and Maven, and ${program} does not run`);
  }
}

/** Undefined until Maven has fetched Daffodil. */
export function daffodilVersion() {
  const names = existsSync(jars) ? readdirSync(jars) : [];
  return names.map((name) => /^daffodil-core_3-(.*)\.jar$/.exec(name)?.[1]).find(Boolean);
}

/** Has Maven fill the folder with a project's dependencies, unless it is there. */
export function fetchJars(project, folder) {
  if (existsSync(folder)) return;
  need("mvn");
  const incoming = `${folder}.incoming`;
  const goal = ["dependency:copy-dependencies", `-DoutputDirectory=${incoming}`];
  runProgram("mvn", ["--batch-mode", "--quiet", "--file", project, ...goal]);
  renameSync(incoming, folder);
}

/** Fetches Daffodil unless its jars are cached, and compiles the harness. */
export function installDaffodil() {
  need("javac");
  mkdirSync(classes, { recursive: true });
  fetchJars(join(sources, "pom.xml"), jars);
  const files = readdirSync(sources).filter((name) => name.endsWith(".java"));
  const paths = files.map((name) => join(sources, name));
  runProgram("javac", ["-cp", classPath.join(delimiter), "-d", classes, ...paths]);
}
