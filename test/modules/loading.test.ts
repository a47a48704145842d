import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeEach, describe, expect, it } from "vitest";
import { generate } from "../../generator/api/index.js";
import { binarySchema, byte, filesIn } from "../api/schemas.js";
import { folderWith } from "../schema/schema-text.js";

/* These run the built package, in which ts-morph has a thread of its own. */

const command = fileURLToPath(new URL("../../bin/dfdlc.js", import.meta.url));
const built = new URL("../../dist/generator", import.meta.url);

const inputs = {
  "r.xsd": binarySchema(byte("r")),
  "r.bin": "\x07",
  "r.xml": "<r>7</r>",
  "r.tdml": `<testSuite xmlns="http://www.ibm.com/xmlns/dfdl/testData">
    <parserTestCase name="seven" root="r" model="r.xsd"><document><documentPart type="byte">07</documentPart></document>
    <infoset><dfdlInfoset><r xmlns="">7</r></dfdlInfoset></infoset></parserTestCase></testSuite>`,
  "others.mjs": `import { compile } from "${built}/api/index.js";
    import { runCommand } from "${built}/cli/program.js";
    (await compile({ schema: "r.xsd" })).parse(Uint8Array.of(7));
    for (const line of ["parse -s r.xsd r.bin", "unparse -s r.xsd r.xml", "explain -s r.xsd r.bin", "test r.tdml"])
      process.exitCode ||= await runCommand(line.split(" "));`,
};
let folder: string;
beforeEach(() => void (folder = folderWith(inputs)));

/** The packed chunk that holds the manifest. */
const manifestChunk = readdirSync(new URL("../packed", `${built}/`)).find((name) =>
  readFileSync(new URL(`../packed/${name}`, `${built}/`), "utf8").includes(
    "runtime-manifest.generated",
  ),
)!;

/** Which of the slow modules a process loads, in any of its threads. Node's debug log names each. */
function slowModulesOf(words: readonly string[]): string[] {
  const { status, stderr } = spawnSync(process.execPath, words, {
    cwd: folder,
    env: { ...process.env, NODE_DEBUG: "esm,module" },
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  expect(status).toBe(0);
  const slow = [
    "node_modules/ts-morph",
    "node_modules/typescript",
    "runtime-manifest",
    "surface-worker",
    "node_modules/sucrase",
    "packed/playground",
  ];
  const log = stderr.replaceAll("\\\\", "/").replaceAll(manifestChunk, "runtime-manifest");
  return slow.filter((name) => log.includes(name));
}

describe("ts-morph and the manifest", () => {
  it("are not loaded by compile, parse, unparse, explain or test", () => {
    expect(slowModulesOf(["others.mjs"])).toEqual([]);
    expect(slowModulesOf([command, "parse", "-s", "r.xsd", "r.bin"])).toEqual([]);
  });

  it("are loaded by generate, which writes what it would in one thread", async () => {
    const loaded = slowModulesOf([command, "generate", "-s", "r.xsd", "-o", "built"]);
    expect(loaded).toEqual(expect.arrayContaining(["node_modules/ts-morph", "runtime-manifest"]));
    expect(loaded).not.toContain("node_modules/typescript");
    expect(loaded.filter((name) => /sucrase|playground/.test(name))).toEqual([]);
    await generate({ schema: join(folder, "r.xsd"), out: join(folder, "direct") });
    expect(filesIn(join(folder, "built"))).toEqual(filesIn(join(folder, "direct")));
  });
});
