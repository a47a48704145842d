/*
 * Memory and speed of streaming. Each measurement runs in a process of its own, on a generated
 * bundle. An argument such as 0.01 scales the sizes down.
 */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { generate } from "dfdlc";
import { packets } from "./data/packets.js";
import { quotedTable } from "./data/tables.js";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const scale = Number(process.argv[2] ?? 1);
const folder = mkdtempSync(join(tmpdir(), "dfdlc-streaming-"));
const workloads = [
  {
    name: "capture",
    records: "packet",
    make: packets,
    headerBytes: 24,
    totalBytes: 5 * 2 ** 30,
    badEnd: "\0\0\0\0\0",
    failsAtByte: 4,
  },
  {
    name: "csv",
    records: "row",
    make: quotedTable,
    headerBytes: 0,
    totalBytes: 2 ** 30,
    badEnd: '"open',
    failsAtByte: 0,
  },
];

function measure(job) {
  const argv = [pathOf("children/streaming.js"), JSON.stringify(job)];
  return JSON.parse(execFileSync(process.execPath, argv, { stdio: ["ignore", "pipe", "inherit"] }));
}

async function prepare({ name, records, make, ...workload }) {
  const out = join(folder, name);
  await generate({
    schema: pathOf(`../examples/${name}/${name}.dfdl.xsd`),
    records,
    out,
    bundle: true,
  });
  const { bytes, recordCount } = make(4e6);
  writeFileSync(join(out, "block"), bytes);
  return { ...workload, name, out, recordCount };
}

try {
  writeFileSync(join(folder, "package.json"), '{"type":"module"}');
  const [memory, speed, longRecord] = [[], [], []];
  for (const workload of workloads) {
    const job = await prepare(workload);
    for (const kind of ["cursor", "stream"]) {
      for (const share of [0.1, 1]) {
        const totalBytes = job.totalBytes * share * scale;
        memory.push({ data: job.name, through: kind, ...measure({ ...job, kind, totalBytes }) });
      }
    }
    speed.push({ data: job.name, ...measure({ ...job, kind: "chunked", totalBytes: 32e6 }) });
    for (const size of job.name === "csv" ? [5e6, 50e6] : []) {
      longRecord.push(measure({ ...job, kind: "longRecord", totalBytes: size * scale }));
    }
  }
  console.log(`Node.js ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
  for (const rows of [memory, speed, longRecord]) console.table(rows);
} finally {
  rmSync(folder, { recursive: true });
}
