import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import { readXml } from "../../generator/xml/read-xml.js";
import { element, group, many, readAll, textSchema } from "../streaming/schemas.js";

/* Fields in encodings where a byte's meaning depends on those before it. */

const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");
const bytesOf = (hex: string) => Buffer.from(hex.replaceAll(" ", ""), "hex");

function moduleIn(encoding: string, body: string, options = {}) {
  const source = textSchema(body).replace(
    'encoding="UTF-8" lengthKind',
    `encoding="${encoding}" fillByte="%#r00;" lengthKind`,
  );
  return compile({ schema: readXml(source, "test.xsd"), ...options });
}

/** Parses in every way, which must all agree, and gives the values of `r`, or the error. */
async function formatOf(encoding: string, members: string, sequence = "") {
  const body = group("r", members, sequence);
  const modules = await Promise.all(
    [true, false].map((fastPaths) => moduleIn(encoding, body, { fastPaths })),
  );
  return {
    parse(hex: string) {
      const bytes = bytesOf(hex);
      const [fast, general] = modules.map((module) => {
        const { ok, value, error } = module.safeParse(bytes);
        const whole = readAll(module, bytes);
        if (ok) expect(whole.records).toEqual([value]);
        for (const chunkBytes of [1, 2, 3]) {
          expect(readAll(module, bytes, chunkBytes).records).toEqual(whole.records);
        }
        return ok ? Object.values(value).flat() : error.message;
      });
      expect(fast).toEqual(general);
      return fast;
    },
    unparse(value: object) {
      const [fast, general] = modules.map((module) => hexOf(module.unparse(value)));
      expect(fast).toBe(general);
      return fast!;
    },
  };
}

const string = (name: string, attributes = "") => element(name, "xs:string", attributes);
const sized = (length: number, units: string) =>
  `dfdl:lengthKind="explicit" dfdl:length="${length}" dfdl:lengthUnits="${units}"`;
const padded = (character: string, justification = "left") =>
  `dfdl:textPadKind="padChar" dfdl:textTrimKind="padChar" dfdl:truncateSpecifiedLengthString="yes"
   dfdl:textStringPadCharacter="${character}" dfdl:textStringJustification="${justification}"`;
const strict = 'dfdl:encodingErrorPolicy="error"';
const wideSpace = "%#x3000;";

describe("a field of fixed length", () => {
  it.each([
    ["IBM930", 7, "bytes", padded("%SP;"), "日本語", "0e456245660f40", "日本"],
    ["IBM930", 4, "bytes", padded("%SP;"), "A日", "c1404040", "A"],
    ["IBM930", 7, "bytes", padded("%SP;", "right"), "日本A", "0e456245660fc1", "日本A"],
    ["IBM930", 6, "bytes", padded("%SP;", "right"), "日本A", "400e45660fc1", "本A"],
    ["IBM930", 7, "bytes", padded("%SP;"), "日\u3000", "0e456240400f40", "日\u3000"],
    ["IBM930", 8, "bytes", padded(wideSpace), "日", "0e4562404040400f", "日"],
    ["IBM930", 7, "bytes", padded(wideSpace), "A", "c10e404040400f", "A"],
    ["IBM930", 4, "bytes", padded(wideSpace), "", "0e40400f", ""],
    ["IBM930", 2, "characters", padded("%SP;"), "日本語", "0e456245660f", "日本"],
    ["IBM930", 3, "characters", padded("%SP;"), "日", "0e45620f4040", "日"],
    ["IBM930", 2, "characters", padded(wideSpace), "日", "0e456240400f", "日"],
    ["IBM1390", 2, "characters", padded("%SP;"), "か\u309a", "0eecb50f40", "か\u309a"],
    ["IBM1390", 5, "bytes", padded("%SP;"), "か\u309aか", "0eecb50f40", "か\u309a"],
    ["IBM300", 3, "characters", padded(wideSpace), "日", "456240404040", "日"],
    ["IBM16684", 2, "bytes", padded(wideSpace), "か\u309a日", "ecb5", "か\u309a"],
    ["GBK", 3, "bytes", padded("%SP;"), "中文", "d6d020", "中"],
    ["GBK", 4, "bytes", padded("@"), "丂", "81404040", "丂"],
    ["Shift_JIS", 3, "bytes", padded("@"), "\u3000", "814040", "\u3000"],
    ["GB18030", 5, "bytes", padded("0"), "\x80", "8130813030", "\x80"],
    ["EUC-KR", 4, "bytes", padded(wideSpace), "가", "b0a1a1a1", "가"],
  ])("in %s of %d %s, case %#", async (encoding, length, units, padding, given, hex, read) => {
    const next = 'dfdl:encoding="ASCII" dfdl:lengthKind="explicit" dfdl:length="1"';
    const own = `${sized(length, units)} ${padding} ${strict}`;
    const format = await formatOf(encoding, string("a", own) + string("b", next));
    expect(format.unparse({ a: given, b: "!" })).toBe(`${hex}21`);
    expect(format.parse(`${hex}21`)).toEqual([read, "!"]);
  });

  it("starts outside a run, whatever came before", async () => {
    const three = sized(3, "bytes");
    const format = await formatOf("IBM930", string("a", three) + string("b", three));
    expect(format.parse("0e4562 c1c2c3")).toEqual(["日", "ABC"]);
  });

  it("cannot count its characters up to the middle of a run", async () => {
    const one = sized(1, "characters");
    const format = await formatOf("IBM930", string("a", one) + string("b"));
    expect(format.parse("0e45620f c1")).toEqual(["日", "A"]);
    expect(format.parse("0e4562 45660f")).toMatch(/1 character/);
  });

  it("is not cut short silently", async () => {
    const format = await formatOf("IBM930", string("a", sized(5, "bytes")));
    expect(() => format.unparse({ a: "日本" })).toThrow(/length/);
  });
});

describe("delimiters", () => {
  it.each([
    ["IBM930", ",", "0e456b6b450f 6b c1 6b 0e45620f", 3],
    ["IBM930", "%WSP+;", "0e40400f 4040 c1 40 0e456240400f", 3],
    ["IBM930", "%NL;", "0e45620f 15 0e45660f 0d25 c1", 3],
    ["IBM300", "%#x3001;", "4543 4462 4344 4562", 2],
    ["GBK", "|", "817c 7c 61", 2],
    ["Big5", "\\", "a55c 5c a55c", 2],
    ["GB18030", "0", "81308130 30 61", 2],
    ["EUC-JP", "%#x3001;", "b0a1 a2a1 a1a2 61", 2],
  ])("of %s, %s, are not found inside a character", async (encoding, separator, hex, count) => {
    const format = await formatOf(encoding, string("a", many), `dfdl:separator="${separator}"`);
    const values = format.parse(hex);
    expect(values).toHaveLength(count);
    expect(values.join()).not.toContain("\ufffd");
    expect(format.parse(format.unparse({ a: values }))).toEqual(values);
  });

  it("follow an empty run, and a control byte ends a run that was left open", async () => {
    const format = await formatOf(
      "IBM930",
      string("a", `${many} ${strict}`),
      'dfdl:separator=", %LF;"',
    );
    expect(format.parse("c10e0f 6b 0e4562 25 c20e0f")).toEqual(["A", "日", "B"]);
  });

  it.each([
    ["IBM939", "Slash"],
    ["IBM1399", "Quotes"],
    ["IBM1399", "Slash"],
    ["GB18030", "Slash"],
    ["Big5-HKSCS", "Quotes"],
  ])("of %s are escaped by %s", async (encoding, scheme) => {
    const item = string("a", `${many} dfdl:escapeSchemeRef="${scheme}" ${strict}`);
    const format = await formatOf(encoding, item, 'dfdl:separator=", |"');
    // In EBCDIC, the first three hold the bytes of the comma, the slash and the quote.
    const characters = fc.constantFrom(
      ...'業月崎日,|/"a',
      ...(encoding === "IBM1399" ? ["か\u309a"] : []),
    );
    const text = fc.array(characters, { minLength: 1, maxLength: 6 }).map((all) => all.join(""));
    const usable = text.filter((each) => !each.includes("//") && !each.endsWith("/"));
    const property = fc.property(fc.array(usable, { minLength: 1, maxLength: 3 }), (a) => {
      fc.pre(scheme === "Quotes" || a.every((each) => !/\/[,|]/.test(each)));
      expect(format.parse(format.unparse({ a }))).toEqual(a);
    });
    fc.assert(property, { seed: 17, numRuns: 40 });
  });

  it("may have an escape character before a run", async () => {
    const item = string("a", `${many} dfdl:escapeSchemeRef="Slash"`);
    const format = await formatOf("IBM930", item, 'dfdl:separator=","');
    expect(format.parse("61 0e456245660f 616b 6b c1")).toEqual(["日本,", "A"]);
  });
});

it.each([
  ["IBM930", "..", "c1 0e45620f", "c2", ["A日", "B"]],
  ["IBM930", "[^B]*", `c1 0e${"4562".repeat(15)}0f`, "c2", [`A${"日".repeat(15)}`, "B"]],
  ["IBM16684", "[^日]*", "ecb5", "4562", ["か\u309a", "日"]],
  ["GBK", "[^|]*", "817c", "7c", ["亅", "|"]],
])("a pattern in %s, %s, takes whole characters", async (encoding, pattern, own, rest, values) => {
  const first = string("a", `dfdl:lengthKind="pattern" dfdl:lengthPattern="${pattern}"`);
  const format = await formatOf(encoding, first + string("b"));
  expect(format.parse(own + rest)).toEqual(values);
});

it("reads and writes a nil of double-byte characters", async () => {
  const nil = `nillable="true" dfdl:nilKind="literalValue" dfdl:nilValue="日本"
    dfdl:nilValueDelimiterPolicy="none" dfdl:useNilForDefault="no"`;
  const format = await formatOf("IBM930", string("a", `${many} ${nil}`), 'dfdl:separator=","');
  expect(format.unparse({ a: [null, "日"] })).toBe("0e456245660f6b0e45620f");
  expect(format.parse("0e456245660f6b0e45620f")).toEqual([null, "日"]);
});

it.each([
  ["IBM930", "0e45620e450f", "日\ufffd", "😀"],
  ["IBM930", "c10e45", "A\ufffd", "😀"],
  ["IBM300", "45620000", "日\ufffd", "a"],
  ["EUC-JP", "618fb0", "a\ufffd", "😀"],
  ["IBM424", "4170", "\u05d0\ufffd", "é"],
])("%s follows encodingErrorPolicy on %s", async (encoding, hex, replaced, lacking) => {
  expect((await formatOf(encoding, string("a"))).parse(hex)).toEqual([replaced]);
  const format = await formatOf(encoding, string("a", strict));
  expect(format.parse(hex)).toMatch(`well-formed ${encoding}`);
  expect(() => format.unparse({ a: lacking })).toThrow("has no code for the character");
});

it.each(["IBM930", "IBM933", "IBM875", "IBM420", "IBM424", "IBM290", "IBM838"])(
  "a zoned number in %s has the usual signs",
  async (encoding) => {
    const zoned = `${sized(2, "bytes")} dfdl:textNumberRep="zoned" dfdl:textNumberPattern="00+"`;
    const format = await formatOf(encoding, element("a", "xs:int", `${zoned} ${many}`));
    expect(format.parse("f1d0 f2c0 f3d9")).toEqual([-10, 20, -39]);
    expect(format.unparse({ a: [-10, 20] })).toBe("f1d0f2c0");
  },
);

it.each([
  ["a delimiter", string("a", 'dfdl:terminator="日"')],
  ["padding before a value", string("a", `${sized(8, "bytes")} ${padded(wideSpace, "right")}`)],
])("refuses %s that would share shift codes", async (_, body) => {
  await expect(moduleIn("IBM930", body)).rejects.toMatchObject({ kind: "unsupported" });
});

it.each(["IBM1390", "GB18030", "EUC-TW"])("%s reads any bytes alike in every way", async (name) => {
  const fields =
    string("a", sized(2, "characters")) +
    string("b", 'dfdl:lengthKind="pattern" dfdl:lengthPattern="..?"') +
    string("c", `${many} dfdl:escapeSchemeRef="Slash" dfdl:terminator=", %WSP+;"`);
  const format = await formatOf(name, fields);
  const shifted = "0e 0f 0e45 0e456b0f 6b 6b 40 61 25 c1 ecb5".split(" ");
  const plain = "8e 8ea2 a1 a1a1 8130 2c 2c 20 2f 30".split(" ");
  const pieces = fc.constantFrom(...(name === "IBM1390" ? shifted : plain));
  let parsed = 0;
  const property = fc.property(fc.array(pieces, { minLength: 3, maxLength: 12 }), (hex) => {
    if (Array.isArray(format.parse(hex.join("") + (name === "IBM1390" ? "0f6b" : "2c")))) parsed++;
  });
  fc.assert(property, { seed: 17, numRuns: 80 });
  expect(parsed).toBeGreaterThan(10);
});
