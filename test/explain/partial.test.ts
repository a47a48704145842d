import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import { compile, generate } from "../../generator/api/index.js";
import { filesIn } from "../api/schemas.js";
import { resolutions, typeErrors } from "../api/type-errors.js";
import { binary, delimited, element, parent, schemaFile, sequence, table } from "./formats.js";

async function partialOf(schema: string, data: string | number[]) {
  const format = await compile({ schema, partial: true });
  const outcome = format.safeParse(Buffer.from(data), { partial: true });
  const plain = format.safeParse(Buffer.from(data));
  if (outcome.ok || plain.ok) throw new Error("the data parses");
  expect(outcome.error.message).toBe(plain.error.message);
  expect(plain).not.toHaveProperty("partial");
  return outcome.partial;
}

const first = { name: "a", count: 1, $case: "count", last: 2 };

it.each([
  ["a,1,2\nb,#c,x\n", [first, { name: "b", word: "c", $case: "word" }]],
  ["a,1,2\nb,?,3\n", [first, { name: "b" }]],
  ["a,1,2\nb,0,3", [first, { name: "b", count: 0, $case: "count", last: 3 }]],
])("has the whole records of %j, and the start of the next", async (data, row) => {
  expect(await partialOf(schemaFile(delimited, table), data)).toStrictEqual({ row });
});

const header = parent("header", sequence(element("a", "byte") + element("b", "short")));
const fixed = sequence(
  header + element("n", "byte", 'minOccurs="2" maxOccurs="2"') + element("c", "int"),
);

it.each([
  [[], undefined],
  [[0, 1], { header: { a: 0 } }],
  [[0, 0, 1], { header: { a: 0, b: 1 } }],
  [[0, 0, 1, 7], { header: { a: 0, b: 1 }, n: [7] }],
  [[0, 0, 1, 7, 8, 0, 0, 0, 9, 1], { header: { a: 0, b: 1 }, n: [7, 8], c: 9 }],
])("has no placeholder for what %j lacks", async (data, partial) => {
  expect(await partialOf(schemaFile(binary, fixed), data)).toStrictEqual(partial);
});

it("leaves out hidden elements, and a value that an assert refuses", async () => {
  const members =
    '<xs:sequence dfdl:hiddenGroupRef="g"/>' +
    element("a", "byte") +
    element("b", "byte", "", '<dfdl:assert test="{ . eq 0 }"/>');
  const group = `<xs:group name="g">${sequence(element("h", "byte", 'dfdl:outputValueCalc="{ 1 }"'))}</xs:group>`;
  expect(await partialOf(schemaFile(binary, sequence(members), group), [1, 2, 3])).toEqual({
    a: 2,
  });
});

it("is typed, and adds nothing to an app that imports only parse", async () => {
  const schema = schemaFile(delimited, table);
  const [plain, out] = [join(dirname(schema), "plain"), join(dirname(schema), "partial")];
  await generate({ schema, out: plain });
  await generate({ schema, out, partial: true });
  expect(Object.values(filesIn(plain)).join()).not.toContain("traceOf");
  const sizeOf = (resolveDir: string) =>
    buildSync({
      stdin: { contents: 'export { parse } from "./index.ts";', resolveDir },
      ...{ bundle: true, minify: true, write: false, format: "esm" },
    }).outputFiles![0]!.text.length;
  expect(sizeOf(out)).toBeLessThanOrEqual(sizeOf(plain));

  const app = join(out, "app.ts");
  writeFileSync(
    app,
    `import { safeParse } from "./index.js";
    const outcome = safeParse(new Uint8Array(), { partial: true });
    export const last: number | undefined = outcome.ok ? 0 : outcome.partial?.row?.[0]?.last;
    // @ts-expect-error A row may stop short.
    export const sure: number = outcome.ok ? 0 : outcome.partial!.row![0]!.last;`,
  );
  expect(typeErrors([app], resolutions.bundler)).toEqual([]);
});
