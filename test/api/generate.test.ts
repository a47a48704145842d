import { copyFileSync, existsSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { once } from "node:events";
import { describe, expect, it } from "vitest";
import { generate, type GenerateOptions } from "../../generator/api/index.js";
import { folderWith } from "../schema/schema-text.js";
import { filesIn, includingSchema, partSchema } from "./schemas.js";

function project() {
  const folder = folderWith({
    "main.xsd": includingSchema,
    "part.xsd": partSchema("a", "b"),
    "package.json": '{"type":"module"}',
  });
  const out = join(folder, "out");
  const run = (options: Partial<GenerateOptions> = {}) =>
    generate({ schema: join(folder, "main.xsd"), out, ...options });
  return { folder, out, run };
}

describe("output", () => {
  it.each([{}, { bundle: true }, { sourceMap: true }, { bundle: true, sourceMap: true }])(
    "is the same in any folder with %j",
    async (options) => {
      const [first, second] = [project(), project()];
      const { files, sources } = await first.run(options);
      await second.run(options);
      expect(filesIn(first.out)).toEqual(filesIn(second.out));
      expect(JSON.stringify(filesIn(first.out))).not.toContain(process.cwd());
      expect(files).toEqual(Object.keys(filesIn(first.out)).map((name) => join(first.out, name)));
      expect(sources).toEqual(["main.xsd", "part.xsd"].map((name) => join(first.folder, name)));
    },
  );

  it("has only the runtime files that it imports", async () => {
    const { out, run } = project();
    await run({ only: ["parse"] });
    expect(Object.keys(filesIn(out)).filter((name) => /unparse|layers|ebcdic/.test(name))).toEqual(
      [],
    );
  });

  it("runs as a bundle in a worker thread", async () => {
    const { folder, run } = project();
    await run({ bundle: true });
    const source = `import { parentPort } from "node:worker_threads";
      import { parse, unparse } from "./out/index.js";
      parentPort.postMessage([parse(Uint8Array.of(1, 2)), unparse({ a: 3, b: 4 })]);`;
    writeFileSync(join(folder, "worker.js"), source);
    const [message] = await once(new Worker(join(folder, "worker.js")), "message");
    expect(message).toEqual([{ a: 1, b: 2 }, Uint8Array.of(3, 4)]);
  });
});

describe("check", () => {
  it("names changed, missing and left-over files, and touches none", async () => {
    const { folder, out, run } = project();
    await run();
    expect((await run({ check: true })).stale).toEqual([]);
    writeFileSync(join(folder, "part.xsd"), partSchema("a", "c"));
    rmSync(join(out, "runtime/core/errors.ts"));
    const before = filesIn(out);
    const { stale } = await run({ check: true, only: ["parse"] });
    const names = ["types.ts", "runtime/core/errors.ts", "unparse.ts"];
    expect(stale).toEqual(expect.arrayContaining(names.map((name) => join(out, name))));
    expect(filesIn(out)).toEqual(before);
  });

  it("accepts the line ends of a Windows checkout", async () => {
    const { out, run } = project();
    await run();
    for (const [name, text] of Object.entries(filesIn(out)))
      writeFileSync(join(out, name), text.replaceAll("\n", "\r\n"));
    expect((await run({ check: true })).stale).toEqual([]);
  });
});

describe("the user's files", () => {
  it("outlast a clean-up, even copies of generated ones", async () => {
    const { out, run } = project();
    await run();
    copyFileSync(join(out, "parse.ts"), join(out, "copy.ts"));
    writeFileSync(join(out, "runtime/mine.ts"), "export {};");
    await run({ bundle: true });
    expect(Object.keys(filesIn(out))).toEqual([
      "copy.ts",
      "index.d.ts",
      "index.js",
      "runtime/mine.ts",
    ]);
    expect(existsSync(join(out, "runtime/parse"))).toBe(false);
  });

  it.each([
    ["a file", (file: string) => writeFileSync(file, "mine")],
    ["a link", (file: string) => symlinkSync("../main.xsd", file)],
  ])("stop everything if %s is in the way", async (_, put) => {
    const { folder, out, run } = project();
    await run({ bundle: true });
    put(join(out, "types.ts"));
    const before = filesIn(folder);
    await expect(run()).rejects.toThrow(/will not overwrite .*types\.ts/);
    expect(filesIn(folder)).toEqual(before);
  });

  it.each([
    ["the schema is wrong", "part.xsd"],
    ["a write fails midway", "out/runtime"],
  ])("are as they were if %s", async (_, name) => {
    const { folder, run } = project();
    await run({ bundle: true });
    writeFileSync(join(folder, name), "neither XML nor a folder");
    const before = filesIn(folder);
    await expect(run()).rejects.toThrow(name);
    expect(filesIn(folder)).toEqual(before);
  });
});
