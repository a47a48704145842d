import { expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import { binary, element, many, parent, schemaFile, sequence } from "../explain/formats.js";

const byte = (name: string, attributes = "") => element(name, "unsignedByte", attributes);

it("compiles types that each use the next twice, 40 deep", async () => {
  const pair = (level: number) =>
    sequence(["a", "b"].map((name) => `<xs:element name="${name}" type="T${level}"/>`).join(""));
  const types = Array.from({ length: 40 }, (_, level) => {
    const content = level < 39 ? pair(level + 1) : sequence(byte("leaf"));
    return `<xs:complexType name="T${level}">${content}</xs:complexType>`;
  });
  const format = await compile({ schema: schemaFile(binary, pair(0), types.join("\n")) });
  expect(format.safeParse(Uint8Array.of(1, 2))).toMatchObject({
    error: { byteOffset: 2, path: `/r${"/a".repeat(38)}/b/a/leaf` },
  });
});

it("gives each record of 200 fields its own arrays and children", async () => {
  const names = Array.from({ length: 200 }, (_, index) => `f${index}`);
  const members =
    byte("pair", 'minOccurs="2" maxOccurs="2"') +
    parent("inner", sequence(byte("x"))) +
    names.map((name) => byte(name)).join("");
  const schema = schemaFile(binary, sequence(parent("row", sequence(members), many)));
  const format = await compile({ schema, records: "row" });
  const data = Uint8Array.from({ length: 406 }, (_, index) => index % 251);
  const rows = [data.subarray(0, 203), data.subarray(203)].map(([a, b, x, ...rest]) => ({
    pair: [a, b],
    inner: { x },
    ...Object.fromEntries(names.map((name, index) => [name, rest[index]])),
  }));
  expect(JSON.stringify(format.parse(data))).toBe(JSON.stringify({ row: rows }));
  const [ahead, behind] = [format.cursor(data), format.cursor(data)];
  expect([behind.advance(), ahead.advance(), ahead.advance()]).toEqual([true, true, true]);
  expect([behind.current, ahead.current]).toEqual(rows);
});

it("unparses a long document into a target, after a longer one", async () => {
  const format = await compile({ schema: schemaFile(binary, sequence(byte("b", many))) });
  const target = new Uint8Array(300_002);
  expect(format.unparseInto({ b: Array(300_000).fill(7) }, target, 2)).toBe(300_000);
  expect(format.unparseInto({ b: Array(100_000).fill(1) }, target, 2)).toBe(100_000);
  const expected = new Uint8Array(300_002).fill(7, 2).fill(1, 2, 100_002);
  expect(Buffer.from(target).equals(expected)).toBe(true);
  const tooLong = { b: Array(100_000).fill(2) };
  expect(() => format.unparseInto(tooLong, target, 250_000)).toThrow("the target has 50002");
  const limits = { maxOutputBytes: 99_999 };
  expect(() => format.unparseInto(tooLong, target, 0, { limits })).toThrow("maxOutputBytes");
  expect(Buffer.from(target).equals(expected)).toBe(true);
});
