import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compile, generate, type CompileOptions } from "../../generator/api/index.js";
import { readXml } from "../../generator/xml/read-xml.js";
import { binarySchema, filesIn } from "../api/schemas.js";
import { typeErrors } from "../api/type-errors.js";
import { folderWith } from "../schema/schema-text.js";

const rootOf = (content: string) =>
  binarySchema(
    `<xs:element name="r"><xs:complexType><xs:sequence>${content}</xs:sequence></xs:complexType></xs:element>`,
  );
const compiled = (content: string, options: Partial<CompileOptions> = {}) =>
  compile({ schema: readXml(rootOf(content), "test.dfdl.xsd"), int64: "number", ...options });

const inBits = (count: number) =>
  `dfdl:lengthKind="explicit" dfdl:lengthUnits="bits" dfdl:length="${count}" dfdl:alignmentUnits="bits" dfdl:alignment="1"`;
const little = 'dfdl:byteOrder="littleEndian"';
const text = 'dfdl:representation="text" dfdl:lengthKind="delimited" dfdl:terminator=";"';
const packed = `dfdl:lengthKind="explicit" dfdl:length="11" dfdl:binaryNumberRep="packed" dfdl:binaryPackedSignCodes="C D F C" dfdl:binaryNumberCheckPolicy="strict"`;
const field = (type: string, attributes = "") =>
  `<xs:element name="n" type="xs:${type}" ${attributes}/>`;

const forms = {
  "big-endian": field("long"),
  "little-endian": field("long", little),
  unsigned: field("unsignedLong"),
  "a byte order from a variable": field("long", 'dfdl:byteOrder="{ $dfdl:byteOrder }"'),
  "60 bits inside a byte": `<xs:sequence dfdl:leadingSkip="4" dfdl:alignmentUnits="bits" dfdl:alignment="1"/>${field("long", inBits(60))}`,
  "100 little-endian bits": field("integer", `${inBits(100)} ${little}`),
  "the least significant bit first": field(
    "long",
    `${inBits(59)} ${little} dfdl:bitOrder="leastSignificantBitFirst"`,
  ),
  packed: field("long", packed),
  "packed and unbounded": field("nonNegativeInteger", packed),
  text: field("long", `${text} dfdl:textNumberPattern="0"`),
  "text with groups": field("integer", `${text} dfdl:textNumberPattern="#,##0"`),
  zoned: field(
    "long",
    `${text} dfdl:textNumberRep="zoned" dfdl:textZonedSignStyle="asciiStandard" dfdl:textNumberPattern="0+"`,
  ),
  "text in base 16": field("unsignedLong", `${text} dfdl:textStandardBase="16"`),
};

const most = Number.MAX_SAFE_INTEGER;
const magnitudes = [1, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 1_700_000_000_123_456, most - 92, most];

describe.each(Object.entries(forms))("%s", (_name, content) => {
  it.each([true, false])("is exact or refused, with fastPaths %s", async (fastPaths) => {
    const wide = await compiled(content, { int64: "bigint", only: "unparse,json,xml" });
    const module = await compiled(content, { fastPaths });
    const signs = /unsigned|nonNegative/.test(content) ? [1] : [1, -1];
    for (const n of [0, ...signs.flatMap((sign) => magnitudes.map((each) => sign * each))]) {
      const data = wide.unparse({ n: BigInt(n) });
      expect(module.parse(data)).toEqual({ n });
      const cursor = module.cursor(data);
      expect(cursor.advance() && cursor.copy()).toEqual({ n });
      expect(module.unparse({ n })).toEqual(data);
      expect(module.toJson({ n })).toBe(wide.toJson({ n: BigInt(n) }));
      expect(module.fromJson(module.toJson({ n }))).toEqual({ n });
      expect(module.fromXml(module.toXml({ n }))).toEqual({ n });
    }
    for (const n of signs.flatMap((sign) =>
      [0n, 1n, 2n ** 57n].map((more) => BigInt(sign) * (2n ** 53n + more)),
    )) {
      const error = {
        kind: "limit",
        reason: expect.stringContaining(`"${n}" is beyond the 53 bits`),
      };
      const data = wide.unparse({ n });
      expect(module.safeParse(data)).toMatchObject({ error });
      expect(() => module.cursor(data).advance()).toThrow(/53 bits/);
      expect(module.safeUnparse({ n }).ok).toBe(false);
      expect(module.safeUnparse({ n: Number(n) }).ok).toBe(false);
      expect(() => module.fromJson(wide.toJson({ n }))).toThrow();
      expect(() => module.fromXml(wide.toXml({ n }))).toThrow();
    }
  });
});

const other = `<xs:element name="other" type="xs:string" ${text}/>`;

it("tries no other branch for a large value, but does for one outside the type", async () => {
  const { parse } = await compiled(`<xs:choice>${field("long", text)}${other}</xs:choice>`);
  expect(() => parse(Buffer.from("9007199254740993;"))).toThrow(/53 bits/);
  expect(parse(Buffer.from("9223372036854775808;"))).toMatchObject({ $case: "other" });
});

it("does not end an array at a large value", async () => {
  const { parse } = await compiled(
    `${field("long", 'minOccurs="0" maxOccurs="unbounded"')}${other}`,
  );
  expect(() => parse(Buffer.from("abcdefgh;"))).toThrow(/53 bits/);
});

const squared = `${field("long")}<xs:element name="square" type="xs:long" dfdl:inputValueCalc="{ ../n * ../n }"/>`;

it("holds a calculated value in the same way", async () => {
  const { parse } = await compiled(squared);
  expect(parse(Uint8Array.of(0, 0, 0, 0, 0, 1, 0, 0))).toMatchObject({ square: 2 ** 32 });
  expect(parse.bind(null, Uint8Array.of(0, 0, 0, 0, 16, 0, 0, 0))).toThrow(
    expect.objectContaining({ kind: "limit" }),
  );
});

it("leaves a bigint where the schema names a value that no number holds", async () => {
  const nil = 'nillable="true" dfdl:nilKind="logicalValue" dfdl:nilValue="18446744073709551615"';
  const { parse } = await compiled(field("unsignedLong", nil));
  expect(parse(new Uint8Array(8).fill(255))).toEqual({ n: null });
  expect(parse(new Uint8Array(8))).toEqual({ n: 0n });
});

it("generates well-typed code whose fields are numbers", async () => {
  const all = Object.values(forms).filter((each) => !each.includes("Bit"));
  const content = all.map((each, at) => each.replace('"n"', `"n${at}"`)).join("");
  const folder = folderWith({
    "r.xsd": rootOf(content + squared),
    "package.json": '{"type":"module"}',
  });
  const out = join(folder, "out");
  await generate({ schema: join(folder, "r.xsd"), out, int64: "number" });
  expect(filesIn(out)["types.ts"]).not.toContain("bigint");
  expect(typeErrors([join(out, "index.ts")])).toEqual([]);
});
