import { fileURLToPath } from "node:url";
import { createContext, runInContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { nodeHost } from "../../generator/api/index.js";
import { folderWith, record, schema, simpleType } from "../schema/schema-text.js";
import { binarySchema, partSchema } from "./schemas.js";
import { printModules } from "./without-node.js";

const main = binarySchema(
  record(`<xs:element name="part" type="Part"/>
    <xs:element name="level" type="b:Level" maxOccurs="unbounded"/>`),
).replace(
  "<xs:include",
  '<xs:include schemaLocation="parts/part.xsd"/><xs:import namespace="urn:b" schemaLocation="/b.xsd"/>$&',
);

const files = {
  "main.xsd": main,
  "parts/part.xsd": partSchema("größe"),
  "lib/b.xsd": schema(simpleType("Level", "xs:short", "maxInclusive=9"), 'targetNamespace="urn:b"'),
};

test("bundled for a browser, the compiler prints from memory what it prints under Node.js", async () => {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL("without-node.ts", import.meta.url))],
    bundle: true,
    platform: "browser",
    globalName: "compiler",
    write: false,
    logLevel: "silent",
  });
  // A new context has only the language's own globals. A browser adds these.
  const context = createContext({ TextDecoder, TextEncoder });
  const evaluate = (source: string): unknown => runInContext(source, context);
  expect(evaluate("[typeof process, typeof Buffer, typeof require]")).toEqual(
    Array(3).fill("undefined"),
  );
  evaluate(outputFiles[0]!.text);
  evaluate(`const files = ${JSON.stringify(files)};
    files["parts/part.xsd"] = new TextEncoder().encode(files["parts/part.xsd"]);
    const host = compiler.memoryHost(files);`);

  const printed = evaluate('compiler.printModules(".", host)') as Record<string, string>;
  expect(printed["types.ts"]).toMatch(/größe[^]*level|level[^]*größe/);
  expect(printed["parse.ts"]).toContain("sourceMappingURL");
  expect(printed).toEqual(printModules(folderWith(files), nodeHost));
  expect(evaluate('compiler.messagesOf("main.xsd", host)')).toEqual([
    'cannot find the schema "/b.xsd"; the search path is empty',
  ]);
});
