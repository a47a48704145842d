import { describe, expect, it } from "vitest";
import { indent } from "../../generator/modules/layout.js";
import { Linkage } from "../../generator/modules/linkage.js";
import { printScript, runScript } from "../../generator/modules/load.js";
import { printSourceFiles } from "../../generator/modules/source-files.js";
import * as runtime from "../../runtime-min/index.js";
import { printRuntime } from "../../generator/modules/runtime-files.js";
import { runtimeFileOf } from "../../generator/modules/runtime-manifest.js";
import {
  code,
  Declaration,
  Imported,
  joined,
  Local,
  rt,
  runtimeType,
  type DeclarationOptions,
  type Operand,
} from "../../templates/code/code.js";

function constant(hint: string, value: Operand, options: Partial<DeclarationOptions> = {}) {
  const build = (self: Declaration) => code`const ${self} = ${value};`;
  return new Declaration({ file: "formats", hint, kind: "constant", ...options }, build);
}

function link(value: Operand, options: Partial<DeclarationOptions> = {}) {
  const result = constant("result", value, { file: "index", isPublic: true, ...options });
  return new Linkage({ declarations: [result], reexports: [] }, []);
}

async function run(value: Operand) {
  const linkage = link(value);
  return (runScript(linkage, await printScript(linkage), "test") as { result: unknown }).result;
}

const print = (linkage: Linkage) =>
  printSourceFiles(linkage, { runtime: "./runtime", plugin: () => "" });

describe("names", () => {
  const hints = [
    "class",
    "undefined",
    "Number",
    "a-b",
    "a.b",
    "aB",
    "aB2",
    "名前",
    "_",
    "9",
    "result",
    "runtime",
    "alignUp",
    "await",
  ];

  it("keeps any hints apart from keywords, globals, imports and one another", async () => {
    const constants = hints.map((hint, index) => constant(hint, code`Number(${index})`));
    const value = code`[${joined(constants)}, undefined, ${rt.alignUp}(1, 8)]`;
    expect(await run(value)).toEqual([...hints.keys(), undefined, 8]);
  });

  it("never lets a local shadow what its declaration uses", async () => {
    const locals = hints.map((hint) => new Local(hint));
    const body = code`[${joined(locals)}, ${constant("aB", "outer")}, ${rt.alignUp}(1, 8)]`;
    expect(await run(code`((${joined(locals)}) => ${body})(${joined(hints)})`)).toEqual([
      ...hints,
      "outer",
      8,
    ]);
  });

  it("renames an import whose name the API has", () => {
    const { modules } = print(link(rt.alignUp, { hint: "alignUp" }));
    expect(modules.get("index.ts")).toContain("import { alignUp as alignUp2 }");
  });
});

describe("files", () => {
  it("initialises a long chain of constants in order", async () => {
    let last = constant("link", 0);
    for (let count = 0; count < 20_000; count++) last = constant("link", code`${last} + 1`);
    expect(await run(last)).toBe(20_000);
  });

  it("moves a constant rather than import in a circle", () => {
    const late = constant("late", constant("first", 1), { file: "parse" });
    const other = constant("other", 2, { file: "unparse" });
    const { modules } = print(link(code`[${constant("early", late)}, ${other}]`));
    expect(modules.get("formats.ts")).toBe("export const first = 1;\n");
    expect(modules.get("parse.ts")).toMatch(/\nconst late = first;\s+export const early = late;/);
  });

  it("keeps constants in the only file that has code", () => {
    const { modules } = print(link(constant("late", constant("first", 1), { file: "parse" })));
    expect([...modules.keys()].sort()).toEqual(["index.ts", "parse.ts"]);
  });

  it("imports types as types, and objects by their export", () => {
    const { modules, runtime: exports } = print(
      link(code`${new Imported(runtime.gzipLayer)} as ${runtimeType("Layer")}`),
    );
    expect(modules.get("index.ts")).toContain(
      'import { gzipLayer } from "./runtime/layers/gzip.js";',
    );
    expect(modules.get("index.ts")).toContain(
      'import type { Layer } from "./runtime/layers/layer.js";',
    );
    const files = [...printRuntime(exports).keys()];
    expect(files).toContain("layers/inflate");
    expect(files.filter((file) => file.endsWith("index"))).toEqual([]);
  });

  it("knows the file of every export of the runtime", () => {
    for (const name of Object.keys(runtime)) expect(runtimeFileOf(name)).not.toMatch(/index$/);
  });
});

describe("layout", () => {
  it("keeps documentation from ending its comment or instructing a tool", () => {
    const text = print(
      link(1, { comment: "a */ b\u2028@ts-nocheck #__PURE__ me@example.com" }),
    ).modules.get("index.ts");
    expect(text).toBe(
      "/** a *\\/ b &#64;ts-nocheck &#35;__PURE__ me@example.com */\nexport const result = 1;\n",
    );
  });

  it("indents blocks and cases, whatever their strings hold", () => {
    const text = [
      "switch (a) {",
      "  case 1:",
      "    if (b) {",
      '      c("{");',
      "    } else {",
      "      // {",
      "    }",
      "  default: {",
      "    d();",
      "  }",
      "}",
    ].join("\n");
    expect(indent(text.replace(/^ +/gm, ""))).toBe(text);
  });
});
