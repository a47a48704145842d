import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith } from "../schema/schema-text.js";
import { framings } from "../streaming/framings.js";
import { bytesOf, chunksOf, element, group, textSchema } from "../streaming/schemas.js";
import { runIn } from "./in-process.js";

const [dirty, clean] = ["1,22\nx,22\n3,22\n4\n=7\n", "1,22\n3,22\n=7\n"];

function commandFor(body = framings.terminators!.schema) {
  const cwd = folderWith({ "s.xsd": textSchema(body), dirty, clean });
  const read = (name: string) => readFileSync(join(cwd, name), "utf8");
  return {
    cwd,
    read,
    run: (line: string, input?: string | Uint8Array[]) =>
      runIn(cwd, `parse ${line.includes("-s ") ? "" : "-s s.xsd"} ${line}`, input),
    rejects: () => (read("bad").match(/.+/g) ?? []).map((line) => JSON.parse(line)),
  };
}

describe("--rejects", () => {
  it.each(["-I xml", "-I json", "-I null", "-I json --records row", "-I jsonl --records row"])(
    "gives with %s what the good records alone give",
    async (flags) => {
      const { run, rejects } = commandFor();
      const { stdout } = await run(`${flags} clean`);
      const expected = { status: 10, stdout, stderr: "2 bad records are in bad\n" };
      expect(await run(`${flags} --rejects bad dirty`)).toEqual(expected);
      expect(await run(`${flags} --rejects bad`, [...chunksOf(bytesOf(dirty), 1)])).toEqual(
        expected,
      );
      expect(rejects()).toMatchObject([
        { record: 2, byteOffset: 5, length: 5, path: "/r/row[2]/v", text: "x,22\n" },
        { record: 4, byteOffset: 15, hex: "340a", error: expect.stringContaining("separator") },
      ]);
    },
  );

  it("writes lines of the records that it finds, and of messages", async () => {
    const { run } = commandFor();
    const { stdout } = await run("-I jsonl --records row clean");
    expect((await run("-I jsonl --rejects bad dirty")).stdout).toBe(stdout);
    const messages = commandFor(framings["messages with a terminator"]!.schema);
    for (const flags of ["-I jsonl", "--stream"]) {
      const good = await messages.run(flags, "1,22\n3,22\n");
      const result = await messages.run(`${flags} --rejects bad`, "1,22\nx\n3,22\n");
      expect(result).toMatchObject({ status: 10, stdout: good.stdout });
    }
  });

  it.each([
    ["a prefixed length", "row"],
    ["messages with a prefixed length", "m"],
  ])("finds the records that %s hides, and keeps one with harmless slack", async (name, key) => {
    const { run, rejects } = commandFor(framings[name]!.schema);
    const { stdout } = await run("-I jsonl --rejects bad", "041,22102,22043,22064,22ab045,22");
    const values = stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line)[key].v);
    expect(values).toEqual([1, 3, 4, 5]);
    expect(rejects()).toMatchObject([
      { text: "102,22", error: expect.stringContaining("too long") },
    ]);
  });

  it("empties the file of an earlier run if no record is bad", async () => {
    const { run, read } = commandFor();
    await run("--rejects bad dirty");
    expect((await run("--rejects bad clean")).status).toBe(0);
    expect(read("bad")).toBe("");
  });

  it("fails past --max-rejects, and keeps the rejects but no document", async () => {
    const { run, rejects, cwd } = commandFor();
    expect((await run("--rejects bad --max-rejects 2 dirty")).status).toBe(10);
    const { status, stderr } = await run("--rejects bad --max-rejects 1 -o out dirty");
    expect([status, rejects().length]).toEqual([9, 1]);
    expect(stderr).toMatch(/record 4.*--max-rejects allows \(1\)/);
    expect(readdirSync(cwd)).not.toContain("out");
    expect((await run("--max-rejects 1 dirty")).status).toBe(2);
  });

  it("keeps every byte of a long record", async () => {
    const { run, rejects } = commandFor();
    const long = `${"abcdefg".repeat(400_000)}\n`;
    await run("--rejects bad", `${long}=7\n`);
    expect(Buffer.from(rejects()[0].hex, "hex").toString() === long).toBe(true);
  });

  it("replaces neither the input, the schema nor the output", async () => {
    const { run, read, cwd } = commandFor();
    symlinkSync("out", join(cwd, "link"));
    for (const flags of ["dirty", "s.xsd", "out -o out", "link -o ./out", "clean -o clean"]) {
      expect((await run(`--rejects ${flags} dirty`)).status, flags).toBe(3);
    }
    expect((await run("--rejects - dirty")).status).toBe(2);
    expect([read("dirty"), read("clean")]).toEqual([dirty, clean]);
  });

  it("says so if the schema has no records", async () => {
    const { status, stderr } = await commandFor(group("r", element("v", "xs:int"))).run(
      "--rejects bad",
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining("--records")]);
  });

  it("goes by the records in the blocks of a copybook's file", async () => {
    const { run, rejects, cwd } = commandFor();
    writeFileSync(join(cwd, "r.cpy"), "       01 R.\n          05 N PIC 99.\n");
    const data = Buffer.from(
      "00160000 00060000f1f2 00060000c1c1 00060000f3f4".replaceAll(" ", ""),
      "hex",
    );
    const result = await run("-s r.cpy --framing bdw -I jsonl --rejects bad", [data]);
    expect(result.stdout).toBe('{"record":{"N":12}}\n{"record":{"N":34}}\n');
    expect(rejects()).toMatchObject([{ byteOffset: 10, hex: "00060000c1c1" }]);
    const badBlock = Buffer.concat([data, Buffer.from("0005ffff00", "hex"), data]);
    const flags = "-s r.cpy --framing bdw -I jsonl --rejects bad --bad-values null";
    expect((await run(flags, [badBlock])).stdout.match(/\d+|null/g)!.join()).toBe(
      "12,null,34,12,null,34",
    );
    expect(rejects()).toMatchObject([{ byteOffset: 22, hex: "0005ffff00" }]);
  });
});
