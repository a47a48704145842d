import { execFileSync, spawnSync } from "node:child_process";
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { DuckDBInstance } from "@duckdb/node-api";
import { expect, it } from "vitest";
import { inExamples } from "../examples/files.js";
import { folderWith } from "../schema/schema-text.js";
import { classPathOf, jarsOf, jvmFlags } from "./engines/jvm.js";

/* Runs examples/spark on a Spark cluster of two executor processes, which needs Java, Maven and a build. */

const command = fileURLToPath(new URL("../../bin/dfdlc.js", import.meta.url));
const flags = ["-s", inExamples("catalogue/catalogue.dfdl.xsd"), "--records", "item"];
const count = 200_000;
const parts = 6;

function catalogue(): string {
  const digits = (value: number, length: number) => String(value).padStart(length, "0");
  const items = Array.from({ length: count }, (_, index) => {
    // Lines differ in their number of bytes, so no arithmetic finds their boundaries.
    const name = `Mâche ${"é".repeat(index % 5)}`.padEnd(30);
    const numbers = `${1 + (index % 3)}${digits((index * 7919) % 100_000, 7)}${digits(index % 1000, 5)}`;
    return `${digits(index, 8)}${name}${numbers}202401${digits(1 + (index % 31), 2)}\n`;
  });
  return `CATALOGUE ${"Spring seeds".padEnd(30)}20260115\n${items.join("")}`;
}

/** Stands in front of the command. It notes which process runs each part, and fails one part once. */
const failingOnce = (folder: string) => `#!/bin/sh
[ "$1" = split ] || echo "$PPID $*" >> "${folder}/runs"
case "$*" in *part-00003*) mkdir "${folder}/failed" 2> /dev/null && echo "out of luck" && exit 1;; esac
exec "${process.execPath}" "${command}" "$@"
`;

const query = `select category, count(*) as items, cast(sum(cast(price as decimal(7, 2)) * stock) * 100 as bigint) as cents,
  max(name) as longest, cast(max(introduced) as string) as newest
  from records group by category order by category`;

/** Runs the job as spark-submit does, and returns what it prints. */
function submit(folder: string, ...operands: string[]): string {
  const jars = jarsOf("spark", inExamples("spark/pom.xml"));
  const [classes, jar] = [join(folder, "classes"), join(folder, "convert.jar")];
  const source = inExamples("spark/Convert.java");
  execFileSync("javac", [...classPathOf(jars), "-proc:none", "-d", classes, source]);
  execFileSync("jar", ["--create", "--file", jar, "-C", classes, "."]);
  // The workers look for Spark in a folder that is laid out as its release is.
  const home = join(folder, "spark");
  mkdirSync(home);
  symlinkSync(jars, join(home, "jars"));
  const settings = [
    "spark.ui.enabled=false",
    "spark.driver.host=127.0.0.1",
    "spark.executor.memory=512m",
    `spark.executor.extraJavaOptions=${jvmFlags.join(" ")}`,
    `spark.local.dir=${join(folder, "scratch")}`,
    "spark.scheduler.minRegisteredResourcesRatio=1",
    "spark.scheduler.maxRegisteredResourcesWaitingTime=300s",
    "spark.cores.max=2",
    "spark.sql.shuffle.partitions=2",
  ].flatMap((setting) => ["--conf", setting]);
  const opened = [
    "java.lang",
    "java.lang.invoke",
    "java.nio",
    "java.net",
    "java.util",
    "sun.nio.ch",
    "sun.util.calendar",
  ];
  const java = [...jvmFlags, ...opened.map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`)];
  const job = ["--master", "local-cluster[2,1,512]", ...settings, "--class", "Convert", jar];
  const env = {
    ...process.env,
    PATH: join(folder, "bin") + delimiter + process.env.PATH,
    SPARK_HOME: home,
    SPARK_SCALA_VERSION: "2.12",
    SPARK_LOCAL_IP: "127.0.0.1",
    SPARK_LOCAL_HOSTNAME: "127.0.0.1",
  };
  const { status, stdout, stderr } = spawnSync(
    "java",
    [
      ...java,
      "-Dfile.encoding=UTF-8",
      ...classPathOf(jars),
      "org.apache.spark.deploy.SparkSubmit",
      ...job,
      ...operands,
    ],
    { cwd: folder, env, encoding: "utf8", timeout: 600_000, maxBuffer: Infinity },
  );
  expect(status, stderr.slice(-5000)).toBe(0);
  expect(stderr).toContain("java.io.IOException: out of luck");
  return stdout;
}

it("writes and queries the table of one thread, on two executors, though a task fails once", async () => {
  const folder = folderWith({ "items.txt": catalogue(), "bin/dfdlc": "" });
  const [data, whole, dataSet] = [
    join(folder, "items.txt"),
    join(folder, "whole.parquet"),
    join(folder, "items"),
  ];
  writeFileSync(join(folder, "bin/dfdlc"), failingOnce(folder));
  chmodSync(join(folder, "bin/dfdlc"), 0o755);
  execFileSync(process.execPath, [command, "parse", ...flags, "-I", "parquet", "-o", whole, data]);

  const printed = submit(folder, data, dataSet, String(parts), query, ...flags);

  const runs = readFileSync(join(folder, "runs"), "utf8").trim().split("\n");
  expect(runs).toHaveLength(parts + 1);
  expect(new Set(runs.map((run) => parseInt(run))).size).toBe(2);
  const names = Array.from({ length: parts }, (_, index) => `part-0000${index}.parquet`);
  expect(readdirSync(dataSet).sort()).toEqual(["_SUCCESS", ...names]);

  const connection = await (await DuckDBInstance.create()).connect();
  const rowsOf = async (sql: string) => (await connection.runAndReadAll(sql)).getRowsJson();
  const expected = await rowsOf(`from '${whole}'`);
  expect(expected).toHaveLength(count);
  expect(await rowsOf(`from '${dataSet}/part-*.parquet'`)).toEqual(expected);
  const answer = printed
    .trim()
    .split("\n")
    .map((line) => Object.values(JSON.parse(line)).map(String));
  expect(answer).toEqual(await rowsOf(query.replace("records", `'${whole}'`)));
});
