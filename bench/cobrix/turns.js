import { mkdirSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { startJvm } from "../daffodil/turns.js";
import { fetchJars, need } from "../daffodil/install.js";
import { cacheFolder, inProject } from "../places.js";
import { runProgram } from "../programs.js";

const sources = inProject("bench/cobrix");
const jars = join(cacheFolder, "cobrix", "jars");
const classes = join(cacheFolder, "cobrix", "classes");

/** Spark reaches into these parts of Java. */
const openedPackages = [
  "java.lang",
  "java.lang.invoke",
  "java.nio",
  "java.net",
  "java.util",
  "sun.nio.ch",
];

const versionOf = (artifact) =>
  readdirSync(jars)
    .find((name) => name.startsWith(`${artifact}_`))
    .replace(/.*-|\.jar$/g, "");

/** Cobrix in a JVM of its own. Each `convert` writes the data into the folder, and gives its milliseconds. */
export function startCobrix(data, folder) {
  need("javac");
  mkdirSync(classes, { recursive: true });
  fetchJars(join(sources, "pom.xml"), jars);
  const classPath = ["-cp", [classes, join(jars, "*")].join(delimiter)];
  runProgram("javac", [...classPath, "-proc:none", "-d", classes, join(sources, "ToParquet.java")]);
  const opens = openedPackages.map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`);
  const operands = [join(sources, "accounts.cpy"), data, folder];
  process.env.SPARK_LOCAL_IP = "127.0.0.1";
  const jvm = startJvm([...opens, ...classPath, "ToParquet", ...operands]);
  const title = `Cobrix ${versionOf("spark-cobol")} on Spark ${versionOf("spark-sql")}, one task`;
  return { title, convert: () => jvm.ask(""), end: jvm.end };
}
