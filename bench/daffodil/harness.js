import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { cacheFolder, scratchPath } from "../places.js";
import { runProgram } from "../programs.js";
import { settings } from "../settings.js";
import { median } from "../timing.js";
import { classPath, daffodilVersion, installDaffodil } from "./install.js";

/** The parallel collector has the best throughput, and the heap is ample. */
const throughputFlags = ["-XX:+UseParallelGC", "-Xms2g", "-Xmx2g"];

/** Runs a command of Harness.java in a new JVM. `source` is what dfdlc's `generate` takes. */
export function runHarness(command, source, properties = {}, flags = []) {
  const mark = scratchPath("daffodil-installed");
  if (!existsSync(mark)) installDaffodil();
  writeFileSync(mark, "");
  const { schema, root, paths = [], tunables = {} } = source;
  const definitions = [
    ...Object.entries({ schema, root, ...properties }),
    ...Object.entries(tunables).map(([name, value]) => [`tunable.${name}`, value]),
  ].map(([name, value]) => `-D${name}=${value}`);
  const path = [...classPath, ...paths].join(delimiter);
  return runProgram("java", [...flags, "-cp", path, ...definitions, "Harness", command]);
}

/** Daffodil's median milliseconds, its XML for each document, and the bytes that it unparses. */
export function measureDaffodil(name, source, bytes) {
  const folder = join(cacheFolder, "daffodil", `${name}${settings.quick ? "-quick" : ""}`);
  const [data, infosets, unparsed, figures] = ["data", "infosets", "unparsed", "figures"].map(
    (file) => join(folder, file),
  );
  const key = () => createHash("sha256").update(`${daffodilVersion()}`).update(bytes).digest("hex");
  const read = () => JSON.parse(readFileSync(figures, "utf8"));
  if (!settings.reuseDaffodil || !existsSync(figures) || read().key !== key()) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(data, bytes);
    const timing = settings.quick
      ? { warmUp: 500, time: 0, passes: 1 }
      : { warmUp: 10_000, time: 2000, passes: 3 };
    const properties = { data, infosets, unparsed, ...timing };
    const { output } = runHarness("measure", source, properties, throughputFlags);
    writeFileSync(figures, JSON.stringify({ key: key(), ...JSON.parse(output) }));
  }
  return {
    parse: median(read().parse),
    unparse: median(read().unparse),
    infosets: readFileSync(infosets, "utf8").split("\0"),
    unparsed: readFileSync(unparsed),
  };
}
