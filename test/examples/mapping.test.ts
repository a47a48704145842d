import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { spawnSync } from "node:child_process";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { generateProject } from "../../generator/api/index.js";
import { programOf, resolutions } from "../api/type-errors.js";
import { inExamples } from "./files.js";

const folder = mkdtempSync(join(tmpdir(), "dfdlc-mapping-"));
afterAll(() => rmSync(folder, { recursive: true }));
const inCopy = (name: string) => join(folder, name);
const generateModules = () => generateProject({ project: inCopy("dfdlc.config.js") });

cpSync(inExamples("mapping"), folder, { recursive: true });
writeFileSync(inCopy("package.json"), '{"type":"module"}');
await generateModules();
await build({
  entryPoints: ["main.ts", "mapping.ts"].map(inCopy),
  outdir: inCopy("build"),
  bundle: true,
  format: "esm",
  platform: "node",
});

type Mapping = (bytes: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>;
const { toWarehouse, toEdifact }: Record<"toWarehouse" | "toEdifact", Mapping> = await import(
  pathToFileURL(inCopy("build/mapping.js")).href
);

const run = async (map: Mapping, text: string) =>
  (await buffer(map(Readable.from([Buffer.from(text, "latin1")])))).toString("latin1");

const sample = readFileSync(inCopy("sample.edi"), "latin1");
const records = `B7001          02000000000110200000000028202601150930
H1             PO-1001     20260115Gate 2: ring at the gardener's door     0200000000035
I000001VG-0012 Runner bean, scarlet    00001200000000345
I000002TL-0300 Plant label             00000300000000010
T00000004170
H2             PO-1002     20260114                                        0200000000042
I000001TL-0417 Hand trowel             00010000000001900
T00000190000
Z000002
`;

it("maps the sample to records with articles and totals, and back", async () => {
  expect(await run(toWarehouse, sample)).toBe(records);
  expect(await run(toEdifact, records)).toBe(sample.replaceAll("\n", ""));
});

it("keeps every released character", async () => {
  const orders = sample.replaceAll("\n", "").replace("Gate 2", "K\xf6ln?+???'??");
  const mapped = await run(toWarehouse, orders.replace(" ring at", ""));
  expect(mapped).toContain("K\xf6ln+?'?: the");
  expect(await run(toEdifact, mapped)).toBe(orders.replace(" ring at", ""));
});

it.for([
  ["to records", toWarehouse, sample, /(?=UNH|UNZ)/, "Z001000\n"],
  ["to EDIFACT", toEdifact, records, /^(?=[HZ])/m, "UNZ+1000+7001'"],
] as const)("writes each order as it comes, %s", async ([, map, text, boundary, end]) => {
  const [header, order, , trailer] = text.split(boundary) as [string, string, string, string];
  let sent = 0;
  async function* source() {
    yield Buffer.from(header);
    for (; sent < 1000; sent++) yield Buffer.from(order);
    yield Buffer.from(trailer.replace(/0*2/, text === sample ? "1000" : "001000"));
  }
  let written = "";
  let received = 0;
  for await (const chunk of map(source())) {
    expect(sent - received).toBeLessThan(3);
    written = Buffer.from(chunk).toString();
    received += written.split("PO-1001").length - 1;
  }
  expect([received, written]).toEqual([1000, end]);
});

it.for([
  ["1032", "9999", "order PO-1002: no product has the GTIN 0200000009999"],
  ["3.45", "3.456", "price: the value"],
  [":19", ":-19", "price: the value"],
  [":19", ":999999999", "/batch/order[2]/total"],
  ["PO-1002", "PO-1002-too-long", "/batch/order[2]/orderId"],
  ["PO-1002", "", "/interchange/order[2]/number"],
  ["UNT+13", "UNT+12", "UNT does not have the number of segments"],
  ["UNT+9+2", "UNT+9+1", "UNT does not have the reference"],
  ["UNZ+2", "UNZ+3", "UNZ does not have the number of orders"],
  ["UNZ+2+7001'\n", "", 'expected the initiator "UNZ+"'],
] as const)("refuses orders with %j changed to %j", async ([from, to, message]) => {
  await expect(run(toWarehouse, sample.replace(from, to))).rejects.toThrow(message);
});

it.for([
  ["TL-0417", "TL-9999", "order PO-1002: there is no article TL-9999"],
  ["4170", "4171", "order PO-1001: the items come to 41.70, but the total is 41.71"],
  ["Z000002", "Z000001", "Z does not have the number of orders"],
] as const)("refuses records with %j changed to %j", async ([from, to, message]) => {
  await expect(run(toEdifact, records.replace(from, to))).rejects.toThrow(message);
});

it("ends with a message, an exit code and no trailer after an error", () => {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [inCopy("build/main.js"), "to-warehouse"],
    {
      input: sample.replace("1032", "9999"),
      encoding: "utf8",
    },
  );
  expect([status, stderr]).toEqual([1, "order PO-1002: no product has the GTIN 0200000009999\n"]);
  expect(stdout).toBe(records.slice(0, records.indexOf("H2")));
});

it("passes tsc, until a field gets another name in its schema", async () => {
  function mappingErrors(): string[] {
    const program = programOf([inCopy("mapping.ts")], {
      ...resolutions.nodenext,
      lib: ["lib.es2022.d.ts"],
    });
    return program
      .getSemanticDiagnostics(program.getSourceFile(inCopy("mapping.ts")))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
  }
  expect(mappingErrors()).toEqual([]);
  for (const [file, name] of [
    ["edifact.dfdl.xsd", "note"],
    ["warehouse.dfdl.xsd", "batchId"],
  ] as const) {
    const schema = readFileSync(inCopy(file), "utf8");
    writeFileSync(
      inCopy(file),
      schema.replaceAll(new RegExp(`(?<=["/])${name}\\b`, "g"), "renamed"),
    );
  }
  await generateModules();
  // Each is read in one direction, and written in the other.
  expect(mappingErrors().map((each) => /'(\w+)' does not exist/.exec(each)?.[1])).toEqual([
    "note",
    "note",
    "batchId",
    "batchId",
  ]);
});
