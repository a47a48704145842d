import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { compile, memoryHost, type Diagnostic } from "../../generator/api/index.js";
import { runIn } from "../cli/in-process.js";
import { folderWith } from "../schema/schema-text.js";

/* Each sample of the guide goes into its frame, and must do what the block after it says. */

const command = fileURLToPath(new URL("../../bin/dfdlc.js", import.meta.url));
const page = readFileSync(new URL("../../docs/writing-schemas.md", import.meta.url), "utf8");
const frame = /^```xml frame\n([^]*?)^```$/m.exec(page)![1]!;
const samples = [...page.matchAll(/^```xml\n([^`]*)```\n\n```text parses\n([^`]*)\n```$/gm)].map(
  ({ 1: xml = "", 2: lines = "", index }) => ({
    title: [...page.slice(0, index).matchAll(/^## (.*)/gm)].at(-1)![1],
    xml,
    lines: lines.split("\n").map((line) => line.split(/ +→ +/) as [string, string]),
  }),
);

function bytesOf(data: string): Buffer {
  const parts = [...data.matchAll(/"([^"]*)"|(\S+)/g)];
  return Buffer.concat(
    parts.map(([, text, hex]) => (hex ? Buffer.from(hex, "hex") : Buffer.from(text!))),
  );
}

it("has data for every sample", () => {
  expect(samples.length).toBe(page.match(/^```xml$/gm)!.length);
});

it.each(samples)("parses and unparses the sample of $title", async ({ xml, lines }) => {
  const [fields = "", types = ""] = xml.split("\n\n");
  const text = frame.replace("<!-- fields -->", fields).replace("<!-- types -->", types);
  const warnings: Diagnostic[] = [];
  const format = await compile({
    schema: "file.dfdl.xsd",
    host: memoryHost({ "file.dfdl.xsd": text }),
    only: "parse,unparse,json",
    onWarning: (each) => warnings.push(each),
  });
  expect(warnings).toEqual([]);
  for (const [data, result] of lines) {
    const bytes = bytesOf(data);
    if (result.startsWith("error")) {
      expect(() => format.parse(bytes)).toThrow(result.slice("error: ".length) || "parse error");
      continue;
    }
    const value = format.parse(bytes);
    expect(JSON.parse(format.toJson(value))).toEqual({ file: JSON.parse(result) });
    expect(Buffer.from(format.unparse(value))).toEqual(bytes);
  }
});

describe("dfdlc init", () => {
  const commandsIn = (text: string) =>
    [...text.matchAll(/npx dfdlc (.*)/g)].map((each) => each[1]!);

  /** The command `test` starts threads, which need the built package. */
  async function expectToWork(cwd: string, line: string): Promise<void> {
    const outcome = line.startsWith("test")
      ? spawnSync(process.execPath, [command, ...line.split(" ")], { cwd, encoding: "utf8" })
      : await runIn(cwd, line);
    expect(outcome, line).toMatchObject({ status: 0, stderr: "" });
  }

  it("does as the guide says", async () => {
    const folder = folderWith({});
    for (const line of commandsIn(page)) await expectToWork(folder, line);
  });

  it("writes a text format for which the commands that it prints work", async () => {
    const folder = folderWith({});
    const lines = commandsIn((await runIn(folder, "init prices --text -o formats")).stdout);
    expect(lines).toHaveLength(3);
    for (const line of lines) await expectToWork(folder, line);
  });

  it("replaces no file, and takes no name that XML refuses", async () => {
    const folder = folderWith({ "format.tdml": "mine" });
    expect(await runIn(folder, "init")).toMatchObject({ status: 3 });
    expect(readFileSync(join(folder, "format.tdml"), "utf8")).toBe("mine");
    expect(() => readFileSync(join(folder, "format.dfdl.xsd"))).toThrow("ENOENT");
    expect(await runIn(folder, "init 9<")).toMatchObject({ status: 2 });
  });
});
