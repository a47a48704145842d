import { readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { currentRuntime } from "../../generator/api/runtime-folder.js";
import { ambientRuntime, printRuntime } from "../../generator/modules/runtime-files.js";
import { runtimeFiles } from "../../generator/modules/runtime-manifest.js";
import { readRuntimeFile } from "../../scripts/runtime-manifest/read-file.js";

describe("the manifest", () => {
  const source = `import { far, other, type Shape } from "../near/far.js";

/* On the file. */

const hidden = 1; // Beside it.
/** On one. */
export function one(other: Shape): object {
  return { hidden, far: other.far };
}

export const two = far(other);
`;

  it("tells the names that a declaration uses from its locals and properties", () => {
    const { header, imports, declarations, ambient } = readRuntimeFile("here/file", source);
    expect(header).toBe("/* On the file. */");
    expect(imports.map(({ file }) => file)).toEqual(["near/far"]);
    expect(declarations.map(({ name, uses, isExported }) => [name, uses, isExported])).toEqual([
      ["hidden", [], false],
      ["one", ["Shape", "hidden"], true],
      ["two", ["far", "other"], true],
    ]);
    expect(declarations[0].text).toBe("\n\nconst hidden = 1; // Beside it.");
    expect(ambient[0]).toEqual({
      name: "one",
      text: "/** On one. */\nfunction one(other: Shape): object;",
      uses: ["Shape"],
    });
  });

  it.each(["start();", 'export * from "./a.js";', 'import { a as b } from "./a.js";'])(
    "refuses %s, which it could not follow",
    (statement) => {
      expect(() => readRuntimeFile("core/bad", `\n${statement}\n`)).toThrow(
        "runtime-min/core/bad.ts:2: only an index may have",
      );
    },
  );
});

describe("the runtime of a generated module", () => {
  it("is the source itself where every export is reached", () => {
    const exports = [...runtimeFiles.values()].flatMap(({ declarations }) =>
      declarations.filter(({ isExported }) => isExported).map(({ name }) => name),
    );
    const printed = printRuntime(exports);
    expect([...printed.keys()]).toEqual([...runtimeFiles.keys()]);
    for (const [file, text] of printed) {
      const source = readFileSync(new URL(`../../runtime-min/${file}.ts`, import.meta.url), "utf8");
      expect(text, file).toBe(source.replaceAll("\r\n", "\n"));
    }
  });

  it("has only what is reached, and only the imports of that", () => {
    const printed = printRuntime(["limitsOf"]);
    const options = printed.get("core/options")!;
    expect([...printed.keys()]).toEqual(["core/errors", "core/options"]);
    expect(options).toContain("export const defaultLimits");
    expect(options).not.toContain("type Outcome");
    expect(printed.get("core/errors")).not.toContain("class Fault");
  });

  it("exports a variable whose only reader is left out, so that tsc does not find it unused", () => {
    const outline = (...exports: string[]) => printRuntime(exports).get("charsets/outline");
    expect(outline("sparseOutline")).toContain("\nexport let scratchView");
    expect(outline("sparseOutline", "singleByteOutline")).toContain("\nlet scratchView");
  });

  it("has no function's body in a .d.ts, nor what only a body names", () => {
    const text = ambientRuntime(["limitsOf"]).join("\n");
    expect(text).toContain("interface Limits");
    expect(text).not.toMatch(/return |defaultLimits/);
  });

  it("is refused if the source has changed since the manifest was made", () => {
    const file = runtimeFiles.get("core/bits")!;
    expect(currentRuntime(["alignUp"]).has("core/bits")).toBe(true);
    const spy = vi.spyOn(file, "digest", "get").mockReturnValue("of another text");
    expect(() => currentRuntime(["alignUp"])).toThrow(/core\/bits.ts has changed.*npm run build/);
    spy.mockRestore();
  });
});
