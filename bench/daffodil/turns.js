import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { cacheFolder } from "../places.js";
import { settings } from "../settings.js";
import { harnessArguments } from "./harness.js";
import { daffodilVersion } from "./install.js";

/** The parallel collector has the best throughput, and the heap is ample. */
const throughputFlags = ["-XX:+UseParallelGC", "-Xms2g", "-Xmx2g"];

/** A peer in a JVM that waits between its turns. `ask` sends a line and gives the answer. */
export function startJvm(javaArguments) {
  const jvm = spawn("java", [...throughputFlags, ...javaArguments]);
  const closed = once(jvm, "close");
  const lines = createInterface({ input: jvm.stdout })[Symbol.asyncIterator]();
  let complaints = "";
  jvm.stderr.on("data", (text) => (complaints += text));
  // A JVM that has died shows in its exit status.
  jvm.stdin.on("error", () => {});
  process.once("exit", () => jvm.kill());
  async function end() {
    jvm.stdin.end();
    const [status] = await closed;
    if (status !== 0) throw new Error(`Java failed: ${complaints.slice(-1500)}`);
  }
  async function ask(line) {
    if (line !== undefined) jvm.stdin.write(`${line}\n`);
    const { value, done } = await lines.next();
    if (done) await end();
    return JSON.parse(value);
  }
  return { ask, end };
}

/**
 * Warms Daffodil up for parsing. A turn gives the milliseconds of its passes, and `finish` its XML
 * for each document and the bytes that it unparses. With a `form`, "json" or "xml", it goes
 * from data to that text and back, and `finish` gives that text.
 */
export async function startDaffodil(name, source, bytes, form) {
  const label = [name, form, settings.quick && "quick"].filter(Boolean).join("-");
  const folder = join(cacheFolder, "daffodil", label);
  const [data, infosets, unparsed, figures] = ["data", "infosets", "unparsed", "figures"].map(
    (file) => join(folder, file),
  );
  const properties = { data, infosets, unparsed, form, warmUp: settings.quick ? 500 : 10_000 };
  const javaArguments = harnessArguments(form ? "convert" : "measure", source, properties);
  const key = createHash("sha256").update(`${daffodilVersion()}`).update(bytes).digest("hex");
  const earlier =
    settings.reuseDaffodil && existsSync(figures) && JSON.parse(readFileSync(figures));
  const times = earlier.key === key ? earlier : { key, parse: [], unparse: [] };
  let jvm;
  if (times !== earlier) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(data, bytes);
    jvm = startJvm(javaArguments);
    await jvm.ask();
  }
  let direction = "parse";
  return {
    async takeTurn(milliseconds) {
      if (!jvm) return times[direction];
      const passes = await jvm.ask(milliseconds);
      times[direction].push(...passes);
      return passes;
    },
    async goOnToUnparsing() {
      direction = "unparse";
      await jvm?.ask("");
    },
    async finish() {
      await jvm?.end();
      writeFileSync(figures, JSON.stringify(times));
      return {
        infosets: readFileSync(infosets, "utf8").split("\0"),
        unparsed: readFileSync(unparsed),
      };
    },
  };
}
