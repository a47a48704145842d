import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { tableFromIPC } from "apache-arrow";
import { readParquet } from "parquet-wasm";
import { describe, expect, it } from "vitest";
import { Random } from "../../bench/data/random.js";
import { folderWith } from "../schema/schema-text.js";
import { textSchema } from "../streaming/schemas.js";
import { runIn } from "./in-process.js";

const bin = fileURLToPath(new URL("../../bin/dfdlc.js", import.meta.url));

const field = (name: string, more = "", statement = "") =>
  `<xs:element name="${name}" type="xs:int" ${more}>${statement}</xs:element>`;
const annotated = (statement: string) =>
  `<xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">${statement}</xs:appinfo></xs:annotation>`;
const digits = (count: number) => `dfdl:lengthKind="explicit" dfdl:length="${count}"`;

/** A header, rows, and a trailer that starts with "=". */
function fileOf(row: string, rowAttributes = 'dfdl:terminator="%LF;"'): string {
  return `<xs:element name="r" dfdl:lengthKind="implicit"><xs:complexType><xs:sequence>
    ${field("head", digits(1))}
    <xs:element name="row" minOccurs="0" maxOccurs="unbounded" dfdl:lengthKind="implicit" ${rowAttributes}>
      <xs:complexType>${row}</xs:complexType>
    </xs:element>
    ${field("tail", `dfdl:initiator="=" ${digits(1)}`)}
  </xs:sequence></xs:complexType></xs:element>`;
}

const sequence = (content: string) => `<xs:sequence>${content}</xs:sequence>`;
const lines = fileOf(sequence(field("v")));
const fixed = fileOf(sequence(field("v", digits(3))), "");
const numbers = (count: number) => Array.from({ length: count }, (_, at) => at + 100);
const dataOf = (values: readonly unknown[]) => `7${values.map((each) => `${each}\n`).join("")}=9`;

function commandFor(body: string, files: Record<string, string | Uint8Array>, definitions = "") {
  const schema = textSchema(body).replace("</xs:appinfo>", `${definitions}$&`);
  const cwd = folderWith({ "s.xsd": schema });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const run = (line: string, input?: Uint8Array[]) =>
    runIn(cwd, line.replace(" ", " -s s.xsd "), input);
  const ranges = async (line: string) =>
    (await run(`split ${line}`)).stdout
      .match(/.+/g)!
      .map((each) => Object.values(JSON.parse(each) as object).join(":"));
  return { cwd, run, ranges, read: (name: string) => readFileSync(join(cwd, name)) };
}

function columnOf(type: string, bytes: Buffer): unknown[] {
  if (type === "csv") return String(bytes).split("\n").slice(1, -1).map(Number);
  const stream = type === "arrow" ? bytes : readParquet(bytes).intoIPCStream();
  return [...tableFromIPC(stream).getChild("v")!];
}

describe("split and --range", () => {
  it("cut records of constant length by arithmetic, short of the trailer", async () => {
    const { ranges } = commandFor(fixed, { data: "7100xxx102=9" });
    expect(await ranges("--parts 3 data")).toEqual(["0:4", "4:10", "10:12"]);
    expect(await ranges("--parts 4 --counts data")).toEqual([
      "0:4:0",
      "4:7:1",
      "7:10:2",
      "10:12:3",
    ]);
  });

  it("give whole documents, and lines that add up, also for more parts than records", async () => {
    const { run, ranges } = commandFor(lines, { data: dataOf([100, 101]) });
    const all = await ranges("--parts 5 data");
    expect(all).toEqual(["0:5", "5:5", "5:9", "9:9", "9:11"]);
    const outputs = { json: [] as string[], jsonl: [] as string[] };
    for (const range of all) {
      for (const [type, texts] of Object.entries(outputs))
        texts.push((await run(`parse -I ${type} --range ${range} data`)).stdout);
    }
    expect(outputs.json.map((text) => JSON.parse(text).r)).toEqual([
      { head: 7, row: [{ v: 100 }] },
      { head: 7 },
      { head: 7, row: [{ v: 101 }] },
      { head: 7 },
      { head: 7, tail: 9 },
    ]);
    expect(outputs.jsonl.join("")).toBe((await run("parse -I jsonl --records row data")).stdout);
  });

  it("place an error in the whole file, and refuse an offset inside a record", async () => {
    const { run, ranges } = commandFor(lines, { data: dataOf([100, 101, 102, "bad"]) });
    const [, second] = await ranges("--parts 2 data");
    const { stderr } = await run("parse -I null --records row data");
    expect(stderr).toMatch(/in record 4 at .*, byte 13:/);
    expect(await run(`parse -I null --range ${second} data`)).toMatchObject({ status: 6, stderr });
    for (const range of ["0:6", "6:19"]) {
      expect(await run(`parse -I null --range ${range} data`)).toMatchObject({
        status: 6,
        stderr: expect.stringContaining("byte 6: the range starts or ends where no record does"),
      });
    }
  });

  const sum = `dfdl:inputValueCalc="{ ../v + ../../row[1]/v }"`;
  const setting = annotated('<dfdl:setVariable ref="last" value="{ . }"/>');
  it.each([
    [field("v") + field("sum", sum), "the expression { ../v + ../../row[1]/v } (s.xsd:"],
    [field("v", "", setting), "one row sets the variable last (s.xsd:"],
  ])("name what ties records together", async (row, cause) => {
    const variable = '<dfdl:defineVariable name="last" type="xs:int"/>';
    const { run } = commandFor(fileOf(sequence(row)), { data: dataOf([1]) }, variable);
    for (const line of ["split --parts 2 data", "parse -j 2 data"])
      expect(await run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });
});

describe("several inputs", () => {
  const [first, second] = [numbers(40), [5, 6]];
  const files = { a: dataOf(first), "b.gz": gzipSync(dataOf(second)), none: dataOf([]) };

  it.each(["csv", "arrow", "parquet"])("make one table of %s, also by parts", async (type) => {
    const { run, read } = commandFor(lines, files);
    for (const flags of ["", "--resume --part-size 50"]) {
      const { status } = await run(`parse -I ${type} --records row ${flags} -o out none a b.gz`);
      expect([status, columnOf(type, read("out"))]).toEqual([0, [...first, ...second]]);
    }
  });

  it("give an infoset each, and gzip may come through a pipe in any chunks", async () => {
    const { run } = commandFor(lines, files);
    const bytes = [...files["b.gz"]].map((byte) => Uint8Array.of(byte));
    const expected = `${(await run("parse a")).stdout}\0${(await run("parse -", bytes)).stdout}`;
    expect(expected).toContain("<v>6</v>");
    for (const flags of ["", "--records row", "--resume --part-size 50 -o out"]) {
      const own = commandFor(lines, files);
      const { stdout } = await own.run(`parse ${flags} a b.gz`);
      expect(stdout || String(own.read("out"))).toBe(expected);
    }
  });

  it("are not decompressed for a schema of the gzip container", async () => {
    const bytes = (name: string, more: string) =>
      `<xs:element name="${name}" type="xs:hexBinary" dfdl:lengthUnits="bytes" dfdl:encoding="ISO-8859-1" ${more}/>`;
    const container = `<xs:element name="r" dfdl:lengthKind="implicit"><xs:complexType><xs:sequence>
      ${bytes("method", `dfdl:initiator="%#r1F;%#r8B;" ${digits(1)}`)}${bytes("rest", "")}
    </xs:sequence></xs:complexType></xs:element>`;
    const { status, stdout } = await commandFor(container, files).run("parse b.gz");
    expect([status, stdout]).toEqual([0, expect.stringContaining("<method>08</method>")]);
  });

  it("are named in rejects and errors", async () => {
    const cut = files["b.gz"].subarray(0, -3);
    const long = Buffer.concat([files["b.gz"], Buffer.from("more")]);
    const { run, read } = commandFor(lines, { ...files, bad: dataOf([1, "x"]), cut, long });
    expect((await run("parse -I csv --records row a bad")).stderr).toMatch(/^bad: parse error/);
    expect((await run("parse -I null --rejects out a bad")).status).toBe(10);
    expect(JSON.parse(String(read("out")))).toMatchObject({ file: "bad", record: 2 });
    for (const name of ["cut", "long"]) {
      const stderr = expect.stringContaining(`cannot read ${name} as gzip`);
      expect(await run(`parse a ${name}`)).toMatchObject({ status: 3, stderr });
    }
    expect((await run("parse --no-gzip b.gz")).status).toBe(6);
  });
});

describe("--resume", () => {
  const values = numbers(30_000).map((value) => (value % 97 === 0 ? "bad" : value));
  const good = values.filter((value) => value !== "bad");
  const lengthOf = (file: string) => statSync(file, { throwIfNoEntry: false })?.size ?? 0;

  /** Kills the command after a seeded number of checkpoints and further bytes. Its tiny parts make it slow. */
  async function killMidway(cwd: string, line: string, random: Random): Promise<void> {
    const checkpoint = join(cwd, "out.checkpoint");
    const steps = () =>
      existsSync(checkpoint) ? readFileSync(checkpoint, "utf8").split("\n").length : 0;
    const written = () => lengthOf(join(cwd, "out")) + lengthOf(join(cwd, "out.partial"));
    const known = Math.max(steps(), 2) + random.between(0, 2);
    const child = spawn(process.execPath, [bin, ...line.split(" "), "-s", "s.xsd"], { cwd });
    const exit = once(child, "exit");
    const until = async (isMet: () => boolean) => {
      while (child.exitCode === null && !isMet()) await sleep(1);
    };
    await until(() => steps() > known);
    const goal = written() + random.between(0, 2000);
    await until(() => written() >= goal);
    child.kill("SIGKILL");
    expect(await exit).toEqual([null, "SIGKILL"]);
  }

  it.each([
    ["jsonl", 1, 2],
    ["parquet", 2, 1],
  ])("loses and doubles nothing of %s after SIGKILL", async (type, threads, kills) => {
    const random = new Random(threads);
    const { cwd, run, read } = commandFor(lines, { data: dataOf(values) });
    const whole = await run("parse -I jsonl --records row --rejects expected data");
    const line = `parse -I ${type} --records row --rejects bad --resume -o out data`;
    for (let round = 0; round < kills; round++)
      await killMidway(cwd, `${line} -j ${threads} --part-size 1`, random);

    const refusal = (what: string) => ({ status: 2, stderr: expect.stringContaining(what) });
    expect(await run(`${line} --quote-inexact`)).toMatchObject(refusal("the flags have changed"));
    for (const [file, what] of Object.entries({ data: "input", "s.xsd": "schema" })) {
      const original = read(file);
      writeFileSync(
        join(cwd, file),
        String(original).replace("\n200\n", "\n201\n").replace("head", "lead"),
      );
      expect(await run(line)).toMatchObject(refusal(`the ${what} has changed`));
      writeFileSync(join(cwd, file), original);
    }

    appendFileSync(join(cwd, "out.checkpoint"), '{"place":{"inp');
    const stderr = expect.stringMatching(/^note: resuming at byte [1-9]\d*\n309 bad records/);
    expect(await run(line)).toMatchObject({ status: 10, stderr });
    if (type === "jsonl") expect(String(read("out")) === whole.stdout).toBe(true);
    else expect(columnOf(type, read("out")).join()).toBe(good.join());
    expect(read("bad").equals(read("expected"))).toBe(true);
    expect(readdirSync(cwd).sort()).toEqual(["bad", "data", "expected", "out", "s.xsd"]);
  });
});
