import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { eachMapping, TraceMap } from "@jridgewell/trace-mapping";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { generate } from "../../generator/api/index.js";
import { folderWith } from "../schema/schema-text.js";
import { includingSchema, partSchema } from "./schemas.js";

const part = partSchema("first", "second", "third", "fourth");

/** Parses with a breakpoint on a line of out/index.js, and prints `node` at each stop. */
const debugging = `
import { Session } from "node:inspector";
const url = new URL("out/index.js", import.meta.url).href;
const { parse } = await import(url);
const session = new Session();
const stops = [];
session.connect();
session.on("Debugger.paused", ({ params: { callFrames: [{ callFrameId }] } }) => {
  const request = { callFrameId, expression: "node", returnByValue: true };
  session.post("Debugger.evaluateOnCallFrame", request, (_, { result }) => stops.push(result.value));
});
session.post("Debugger.enable");
session.post("Debugger.setBreakpointByUrl", { url, lineNumber: Number(process.argv[2]) });
parse(Uint8Array.of(1, 2, 3, 4));
console.log(JSON.stringify(stops));
`;

const builds = {
  "a bundle": (schema: string, out: string) =>
    generate({ schema, out, bundle: true, sourceMap: true }),
  "source that the app bundles": async (schema: string, out: string) => {
    await generate({ schema, out, sourceMap: true });
    await build({
      entryPoints: [join(out, "index.ts")],
      outdir: out,
      bundle: true,
      format: "esm",
      sourcemap: true,
    });
  },
};

it.each(Object.entries(builds))("stops at a line of an included schema in %s", async (_, make) => {
  const folder = folderWith({
    "main.xsd": includingSchema,
    "part.xsd": part,
    "debug.js": debugging,
    "package.json": '{"type":"module"}',
  });
  await make(join(folder, "main.xsd"), join(folder, "out"));

  const map = new TraceMap(readFileSync(join(folder, "out/index.js.map"), "utf8"));
  expect(map.sourcesContent![map.sources.indexOf("../part.xsd")]).toBe(part);
  const schemaLine = part.split("\n").findIndex((line) => line.includes("third")) + 1;
  const lines: number[] = [];
  eachMapping(map, ({ source, originalLine, generatedLine }) => {
    if (source === "../part.xsd" && originalLine === schemaLine) lines.push(generatedLine - 1);
  });

  const output = execFileSync(process.execPath, [join(folder, "debug.js"), String(lines[0])], {
    encoding: "utf8",
  });
  expect(JSON.parse(output)).toEqual([{ first: 1, second: 2, third: 0, fourth: 0 }]);
});
