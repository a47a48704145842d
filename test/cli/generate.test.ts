import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it, onTestFinished, vi } from "vitest";
import { includingSchema, partSchema } from "../api/schemas.js";
import { folderWith } from "../schema/schema-text.js";
import { runIn } from "./in-process.js";

const bin = fileURLToPath(new URL("../../bin/dfdlc.js", import.meta.url));
const patience = { timeout: 60_000, interval: 100 };
const config = (out: string) =>
  `export default { schemas: [{ schema: "main.xsd", out: "${out}" }] };`;

it("checks a project, and names what an include made stale", async () => {
  const cwd = folderWith({
    "main.xsd": includingSchema,
    "part.xsd": partSchema("a"),
    "dfdlc.config.mjs": config("out"),
  });
  expect((await runIn(cwd, "generate")).status).toBe(0);
  expect((await runIn(cwd, "generate --check")).status).toBe(0);
  writeFileSync(join(cwd, "part.xsd"), partSchema("b"));
  expect(await runIn(cwd, "generate --check")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("stale: out/types.ts"),
  });
});

it("takes features from --only, over those of a project", async () => {
  const cwd = folderWith({
    "main.xsd": includingSchema,
    "part.xsd": partSchema("a"),
    "dfdlc.config.mjs": config("out").replace("{", '{ only: "writer",'),
  });
  const functionsAfter = async (line: string) => {
    expect(await runIn(cwd, line)).toMatchObject({ status: 0, stderr: "" });
    return readFileSync(join(cwd, "out/index.ts"), "utf8").match(/(?<=^export function )\w+/gm);
  };
  expect(await functionsAfter("generate")).toEqual(["writer"]);
  expect(await functionsAfter("generate --only cursor --only toXml")).toEqual(["cursor", "toXml"]);
});

it.each(["dfdlc.config.ts", "dfdlc.config.mjs"])("reads %s in UTF-16", async (name) => {
  const cwd = folderWith({ "main.xsd": includingSchema, "part.xsd": partSchema("a") });
  writeFileSync(join(cwd, name), `\ufeff${config("é")}`, "utf16le");
  expect(await runIn(cwd, "generate")).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(join(cwd, "é/types.ts"), "utf8")).toContain("a: number");
});

it.each([
  ["", 2, "give a schema, or list some in dfdlc.config.ts"],
  ["-s main.xsd", 2, "needs --output"],
  ["-o out", 2, "need --schema"],
  ["--project absent.ts", 2, "no file absent.ts"],
  ["-c dfdlc.config.ts", 2, "with --project"],
  ["-s main.xsd -o out --only parse,curser", 2, "did you mean cursor?"],
  ["-s absent.xsd -o out", 3, "cannot read absent.xsd"],
  ["-s main.xsd -o .", 3, "will not overwrite index.ts"],
  ["-s main.xsd -o part.xsd", 3, "cannot write the output"],
])("refuses %j", async (line, status, message) => {
  const cwd = folderWith({
    "main.xsd": includingSchema,
    "part.xsd": partSchema("a"),
    "index.ts": "",
  });
  expect(await runIn(cwd, `generate ${line}`)).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});

it("watches an include that is yet to be made, and the project", async () => {
  const cwd = folderWith({ "main.xsd": includingSchema, "dfdlc.config.ts": config("out") });
  const child = spawn(process.execPath, [bin, "generate", "--watch"], { cwd });
  onTestFinished(() => void child.kill());
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  const generated = (file: string, text: string) =>
    vi.waitFor(() => expect(readFileSync(join(cwd, file), "utf8")).toContain(text), patience);

  await vi.waitFor(() => expect(log).toMatch(/part\.xsd.*Watching/s), patience);
  writeFileSync(join(cwd, "part.xsd"), partSchema("first"));
  await generated("out/types.ts", "first: number");
  writeFileSync(join(cwd, "part.xsd"), partSchema("second"));
  await generated("out/types.ts", "second: number");
  writeFileSync(join(cwd, "dfdlc.config.ts"), config("elsewhere"));
  await generated("elsewhere/types.ts", "second: number");
});
