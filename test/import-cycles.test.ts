import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** Elements and groups contain each other, and so do their templates. */
const recursiveFolder = "templates/structure/";

type Graph = ReadonlyMap<string, readonly string[]>;

/** Every way to name a file counts: a type, a re-export and a late `import()` too. */
function importsOf(file: string, text: string): string[] {
  return [...text.matchAll(/\b(?:from |import |import\()"(\.\.?\/[^"]+)\.js"/g)].map(([, path]) =>
    posix.join(posix.dirname(file), `${path}.ts`),
  );
}

/** The sets of files that all lead to one another. */
function cyclesOf(graph: Graph): string[][] {
  const reachedFrom = (start: string) => {
    const reached = new Set(graph.get(start));
    for (const file of reached) for (const next of graph.get(file) ?? []) reached.add(next);
    return reached;
  };
  const reach = new Map([...graph.keys()].map((file) => [file, reachedFrom(file)]));
  return [...reach].flatMap(([file, reached]) => {
    const cycle = [...reached].filter((other) => reach.get(other)?.has(file)).sort();
    return cycle[0] === file ? [cycle] : [];
  });
}

test("a cycle is found through every kind of import", () => {
  const texts = {
    "a/a.ts": 'import type { B } from "../b/b.js";',
    "b/b.ts": 'export * from "./c.js"; import "./d.js";',
    "b/c.ts": 'await import("../a/a.js");',
    "b/d.ts": "",
  };
  const graph = new Map(Object.entries(texts).map(([file, text]) => [file, importsOf(file, text)]));
  expect(cyclesOf(graph)).toEqual([["a/a.ts", "b/b.ts", "b/c.ts"]]);
});

test("only the templates of elements and groups import one another in a cycle", () => {
  const files = ["generator", "runtime-min", "templates"].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
  );
  const graph = new Map(files.map((file) => [file, importsOf(file, readFileSync(file, "utf8"))]));
  const isAllowed = (cycle: readonly string[]) =>
    cycle.every((file) => file.startsWith(recursiveFolder));
  expect(graph.get("generator/api/index.ts")).toContain("generator/api/compile.ts");
  expect(cyclesOf(graph).filter((cycle) => !isAllowed(cycle))).toEqual([]);
});
