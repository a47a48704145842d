import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { simpleType } from "../schema/schema-text.js";
import { element, group, many, readAll, textOf } from "../streaming/schemas.js";
import {
  compileBinary,
  expectBothWays,
  fromHex,
  inBits,
  messagesOf,
  sized,
  toHex,
  type,
} from "./formats.js";

const varint = (name: string, primitive: string, form: string, attributes = "") =>
  element(name, `xs:${primitive}`, `dfdlc:varint="${form}" ${attributes}`);

/** From DWARF 5 (7.6), the encoding guide of Protocol Buffers, the MIDI file standard and X.690. */
const published = {
  leb128: { "00": 0, "7f": 127, "8001": 128, "9601": 150, b964: 12857, ffffffff07: 2 ** 31 - 1 },
  signedLeb128: {
    "02": 2,
    "7e": -2,
    ff00: 127,
    "817f": -127,
    "8001": 128,
    "807f": -128,
    ff7e: -129,
  },
  zigzag: { "00": 0, "01": -1, "02": 1, "03": -2, feffffff0f: 2 ** 31 - 1, ffffffff0f: -(2 ** 31) },
  bigEndian: { "40": 0x40, "8100": 0x80, c000: 0x2000, ff7f: 0x3fff, ffffff7f: 0xfffffff },
  berLength: { "26": 38, "7f": 127, "8180": 128, "81c9": 201, "820100": 256, "83010000": 65536 },
};

describe.for(Object.entries(published))("%s", async ([form, samples]) => {
  const members = varint("small", "int", form) + varint("big", "integer", form);
  const module = await compileBinary(group("r", members), { with: "convert" });
  const isSigned = /signed|zigzag/.test(form);

  it("reads and writes the published samples", () => {
    for (const [hex, small] of Object.entries(samples)) {
      const value = { small, big: BigInt(small) };
      expectBothWays(module, fromHex(hex + hex), value);
      expect(textOf(module.convert(fromHex(hex + hex), "json"))).toBe(module.toJson(value));
    }
  });

  it("keeps integers of any size, in the fewest bytes", async () => {
    const asNumber = await compileBinary(varint("n", "long", form), { int64: "number" });
    const property = fc.property(
      fc.nat(80),
      fc.integer({ min: -1, max: 1 }),
      fc.boolean(),
      (bits, near, isNegative) => {
        const magnitude = (1n << BigInt(bits)) + BigInt(near);
        const big = isSigned && isNegative ? -magnitude : magnitude;
        const bytes = module.unparse({ small: 0, big });
        expect(module.parse(bytes).big).toBe(big);
        const width = (big < 0n ? ~big : big).toString(2).length + Number(isSigned);
        const size =
          form === "berLength" && width > 7 ? 1 + Math.ceil(width / 8) : Math.ceil(width / 7);
        expect(bytes.length - 1).toBe(size);
        const outcome = asNumber.safeParse(bytes.subarray(1));
        expect(outcome.value).toBe(Number.isSafeInteger(Number(big)) ? Number(big) : undefined);
      },
    );
    fc.assert(property, { seed: 19, numRuns: 100 });
  });

  it("refuses what is cut short or out of range", () => {
    const tooLarge = module.unparse({ small: 0, big: 2n ** 31n }).subarray(1);
    expect(module.safeParse(tooLarge).error.reason).toMatch(/to 2147483647, found "2147483648"/);
    for (const hex of ["", "81", "ffffffffffff"]) {
      expect(module.safeParse(fromHex(hex)).error.reason).toMatch(/ends within/);
    }
    expect(readAll(module, fromHex("0081"), 1).error.kind).toBe("parse");
    expect(module.safeUnparse({ small: -1, big: -1n }).ok).toBe(isSigned);
    expect(module.safeUnparse({ small: 0, big: 1n << 9000n }).error.reason).toMatch(
      /needs more than/,
    );
  });
});

it("bounds the bytes, accepts padding, and starts on a byte", async () => {
  const nibble = element("a", "xs:unsignedByte", inBits(4));
  const module = await compileBinary(
    group("r", nibble + varint("n", "unsignedLong", "leb128", 'dfdlc:varintMaxBytes="2"')),
  );
  expectBothWays(module, fromHex("f0ff7f"), { a: 15, n: 16383 });
  expect(module.parse(fromHex("f08100"))).toEqual({ a: 15, n: 1 });
  expect(module.safeParse(fromHex("f0818000")).error.reason).toMatch(/ends within 2 byte/);
  expect(module.safeUnparse({ a: 0, n: 16384 }).error.path).toBe("/r/n");
});

describe("as a length", () => {
  const lengthType = (form: string) =>
    simpleType("Length", "xs:unsignedInt", "", `dfdlc:varint="${form}"`);
  const prefixed = 'dfdl:lengthKind="prefixed" dfdl:prefixLengthType="Length"';

  it.for([
    ["leb128", "no", { 0: "00", 127: "7f", 128: "8001", 70000: "f0a204" }],
    ["bigEndian", "yes", { 0: "01", 126: "7f", 127: "8101" }],
    ["berLength", "no", { 127: "7f", 128: "8180", 256: "820100" }],
  ] as const)("prefixes a value: %s, including itself %s", async ([form, includes, prefixes]) => {
    const text = element(
      "s",
      "xs:string",
      `${prefixed} dfdl:prefixIncludesPrefixLength="${includes}"`,
    );
    const module = await compileBinary(
      group("r", text + element("z", "xs:byte")) + lengthType(form),
    );
    for (const [length, prefix] of Object.entries(prefixes)) {
      const s = "abc".repeat(30_000).slice(0, Number(length));
      const bytes = fromHex(`${prefix}${Buffer.from(s).toString("hex")}07`);
      expect(toHex(module.unparse({ s, z: 7 }))).toBe(toHex(bytes));
      expect(module.parse(bytes)).toEqual({ s, z: 7 });
    }
  });

  it("prefixes nested content, which is written once", async () => {
    const body =
      element("r", "A", prefixed) +
      type("A", element("a", "A", `${prefixed} ${many}`)) +
      lengthType("leb128");
    const module = await compileBinary(body);
    expectBothWays(module, fromHex("03 01 00 00"), { a: [{ a: [{ a: [] }] }, { a: [] }] });
    let deep = { a: [] as unknown[] };
    for (let level = 0; level < 200; level++) deep = { a: [deep] };
    expect(module.parse(module.unparse(deep))).toEqual(deep);
  });

  it("aligns content from where it ends up", async () => {
    const inner =
      element("s", "xs:string", sized(127)) + element("z", "xs:byte", 'dfdl:alignment="4"');
    const module = await compileBinary(group("r", inner, "", prefixed) + lengthType("leb128"));
    expectBothWays(module, fromHex(`8301${"61".repeat(127)}00000007`), {
      s: "a".repeat(127),
      z: 7,
    });
  });

  it("is computed from what follows", async () => {
    const length = varint(
      "length",
      "unsignedInt",
      "leb128",
      `dfdl:outputValueCalc="{ dfdl:valueLength(../body, 'bytes') }"`,
    );
    const body = group("body", varint("n", "int", "zigzag", many), "", sized("{ ../length }"));
    const module = await compileBinary(
      group("r", length + body, "", prefixed) + lengthType("leb128"),
    );
    expectBothWays(module, fromHex(`ca01 c801 ${"8001".repeat(100)}`), {
      length: 200,
      body: { n: Array(100).fill(64) },
    });
  });

  it("is reported as unportable, and needs an integer", async () => {
    const body = element("s", "xs:string", prefixed) + lengthType("leb128");
    expect(await messagesOf(body, { portable: true })).toEqual(["Daffodil lacks dfdlc:varint"]);
    expect(await messagesOf(varint("s", "string", "leb128"))).toEqual([
      expect.stringContaining("needs an integer type"),
    ]);
  });
});
