import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { generate } from "../../generator/api/index.js";
import { folderWith } from "../schema/schema-text.js";
import { element, group, line, many, textSchema } from "../streaming/schemas.js";

const fixtures = fileURLToPath(new URL("../../generated-fixtures", import.meta.url));
const examples = readdirSync(fixtures, { withFileTypes: true })
  .filter((each) => each.isDirectory() && each.name !== "runtime")
  .map(({ name }) => name);

const textOfModule = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".ts"))
    .map((name) => readFileSync(join(folder, name), "utf8"))
    .join("");

describe.each(examples)("the output for %s", (name) => {
  const text = textOfModule(join(fixtures, name));

  it("has no function of much over 200 lines", () => {
    const functions = [...text.matchAll(/^(?:export )?function\*? (\w+).*?^}$/gms)];
    const long = functions
      .filter(([body]) => body.split("\n").length > 235)
      .map(([, name]) => name);
    expect(functions.length).toBeGreaterThan(10);
    expect(long).toEqual([]);
  });

  it("tells no two names apart by a number alone", () => {
    const names = new Set(
      [...text.matchAll(/\b(?:const|let|function\*?|interface) (\w+)/g)].map(([, name]) => name),
    );
    const numbered = [...names].filter(
      (name) => /(?:[a-z]|_)2$/.test(name) && names.has(name.replace(/_?2$/, "")),
    );
    expect(numbered).toEqual([]);
  });
});

it("changes only nearby lines when a field is added", async () => {
  const fields = (names) => names.map((name) => element(name, "xs:int")).join("");
  const part = (name, names) =>
    group(name, fields(names), 'dfdl:separator=","', `${many} dfdl:initiator="${name}" ${line}`);
  const linesFor = async (first) => {
    const body = group(
      "file",
      part("early", first) + part("middle", ["c", "d"]) + part("late", ["e", "f"]),
    );
    const folder = folderWith({ "s.xsd": textSchema(body) });
    await generate({ schema: join(folder, "s.xsd"), out: join(folder, "out") });
    return textOfModule(join(folder, "out")).split("\n");
  };
  const [before, after] = [
    await linesFor(["a", "b"]),
    new Set(await linesFor(["a", "added", "b"])),
  ];
  const changed = before.filter((each) => !after.has(each));
  expect(changed.filter((each) => /middle|late|\b[c-f]\b/i.test(each))).toEqual([]);
  expect(changed.length).toBeLessThan(10);
});
