import { describe, expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import { readXml } from "../../generator/xml/read-xml.js";
import { runIn } from "../cli/in-process.js";
import { annotation, folderWith } from "../schema/schema-text.js";
import { digits, framings, sized, statement } from "./framings.js";
import { bytesOf, element, group, line, many, readAll, textSchema } from "./schemas.js";

function lenient(body: string, options = {}) {
  return compile({ schema: readXml(textSchema(body), "test.xsd"), badValues: "null", ...options });
}

const latin1 = (text: string) => Uint8Array.from(text, (each) => each.charCodeAt(0));
const commas = 'dfdl:separator=","';
const [v, w] = [element("v", "xs:int"), element("w", "xs:int")];
const binary = `dfdl:representation="binary" ${sized(2)}`;
const packed = `${binary} dfdl:binaryNumberRep="packed" dfdl:binaryPackedSignCodes="C D F C"
  dfdl:binaryNumberCheckPolicy="strict" dfdl:binaryDecimalVirtualPoint="1" dfdl:decimalSigned="yes"`;
const colours = `<xs:simpleType name="Code" ${sized(1)}><xs:restriction base="xs:int"/></xs:simpleType>
  <xs:simpleType name="Colour" xmlns:dfdlx="http://www.ogf.org/dfdl/dfdl-1.0/extensions"
    dfdlx:repType="Code"><xs:restriction base="xs:string">
    <xs:enumeration value="red" dfdlx:repValues="1"/></xs:restriction></xs:simpleType>`;

describe("a value that does not convert", () => {
  it.each([
    ["xs:int", sized(2), "1x", '"1x"'],
    [
      "xs:int",
      `${sized(2)} dfdl:textNumberRep="zoned" dfdl:textNumberPattern="00+"
      dfdl:textZonedSignStyle="asciiStandard"`,
      "  ",
      '"  "',
    ],
    ["xs:decimal", packed, "@@", "the bytes 40 40"],
    [
      "xs:date",
      `${sized(8)} dfdl:calendarPatternKind="explicit" dfdl:calendarPattern="yyyyMMdd"
      dfdl:calendarCheckPolicy="strict"`,
      "20230229",
      '"20230229"',
    ],
    [
      "xs:boolean",
      `${sized(1)} dfdl:textBooleanTrueRep="Y" dfdl:textBooleanFalseRep="N"`,
      "?",
      '"?"',
    ],
    [
      "xs:boolean",
      `${binary} dfdl:binaryBooleanTrueRep="1" dfdl:binaryBooleanFalseRep="0"`,
      "\0\x07",
      "the bytes 00 07",
    ],
    ["xs:string", `${sized(2)} dfdl:encodingErrorPolicy="error"`, "a\xff", "the bytes 61 ff"],
    ["Colour", "", "2", '"2"'],
    ["Colour", "", "x", '"x"'],
  ])("is null and reported once: %s %#", async (type, attributes, field, found) => {
    const members = digits("a", 1) + element("v", type, attributes) + digits("z", 1);
    const module = await lenient(colours + group("r", members), { root: "r" });
    expect(module.safeParse(latin1(`1${field}2`))).toMatchObject({
      value: { a: 1, v: null, z: 2 },
      validationErrors: [
        { kind: "validation", path: "/r/v", byteOffset: 1, found, bytes: latin1(field) },
      ],
    });
  });

  it("shows in JSON and XML, and cannot be unparsed", async () => {
    const module = await lenient(group("r", v + w, commas));
    const value = module.parse(bytesOf(",2"));
    expect(JSON.parse(module.toJson(value)).r.v).toBeNull();
    expect(module.toXml(value)).toMatch(/<v [^>]*xsi:nil="true"/);
    expect(module.fromXml(module.toXml(value))).toEqual({ v: null, w: 2 });
    expect(() => module.unparse(value)).toThrow(/\/r\/v.*is null.*did not convert/);
  });

  it("has its indices, and is not reported for an attempt that is taken back", async () => {
    const sure = `<xs:sequence>${annotation('<dfdl:discriminator test="{ fn:true() }"/>')}</xs:sequence>`;
    const item = element("n", "xs:int", 'minOccurs="2" maxOccurs="2"');
    const rows = group("row", item, commas, `${many} ${line}`);
    const module = await lenient(group("r", rows));
    const { validationErrors } = module.safeParse(bytesOf("1,2\n3,x\n"));
    expect(validationErrors.map(({ path }) => path)).toEqual(["/r/row[2]/n[2]"]);
    const inner = `<xs:choice><xs:sequence>${sure + digits("v", 1, line)}</xs:sequence></xs:choice>`;
    const branches = group("a", inner) + element("b", "xs:string");
    const choice = await lenient(group("r", `<xs:choice>${branches}</xs:choice>`));
    expect(choice.safeParse(bytesOf("x\n"))).toMatchObject({
      value: { b: "x\n" },
      validationErrors: [],
    });
  });

  it("skips an assert on itself", async () => {
    const module = await lenient(
      group("r", statement("v", "xs:int", "", '<dfdl:assert test="{ . gt 1 }"/>')),
    );
    expect(module.parse(bytesOf("x"))).toEqual({ v: null });
    expect(module.safeParse(bytesOf("1")).ok).toBe(false);
  });
});

describe("a failure that decides something", () => {
  const rest = element("s", "xs:string");
  it.each([
    ["a length", digits("n", 1) + element("s", "xs:string", sized("{ ../n }"))],
    [
      "a count",
      digits("n", 1) +
        digits("v", 1, `${many} dfdl:occursCountKind="expression" dfdl:occursCount="{ ../n }"`),
    ],
    [
      "a key",
      `${digits("n", 1)}<xs:choice dfdl:choiceDispatchKey="{ xs:string(n) }">
      ${element("s", "xs:string", 'dfdl:choiceBranchKey="1"')}</xs:choice>`,
    ],
  ])("still fails for %s", async (_, members) => {
    const { error } = (await lenient(group("r", members))).safeParse(bytesOf("x1"));
    expect(error).toMatchObject({ kind: "parse", path: "/r/n", found: '"x"' });
  });

  it.each([
    ["picks a branch", `<xs:choice>${v + rest}</xs:choice>`, { s: "x", $case: "s" }],
    ["ends an optional element", digits("v", 1, 'minOccurs="0"') + rest, { s: "x" }],
    ["ends an array", digits("v", 1, many) + rest, { v: [], s: "x" }],
  ])("still %s", async (_, members, value) => {
    const outcome = (await lenient(group("r", members))).safeParse(bytesOf("x"));
    expect(outcome).toEqual({ ok: true, value, validationErrors: [] });
  });

  it("gets a warning if it keeps all records from having nulls", async () => {
    const ids: unknown[] = [];
    const onWarning = ({ id }) => ids.push(id);
    await lenient(group("r", digits("v", 1, many) + rest), { onWarning });
    expect(ids).toContain("badValuesEndArray");
  });
});

describe("records that are found by trial", () => {
  const rows = (attributes: string) => group("row", v + w, commas, `${many} ${attributes}`);
  const total = (attributes: string) =>
    group("total", element("s", "xs:string") + w, commas, attributes);
  const fixed = group("row", digits("v", 1) + digits("w", 2), "", many);
  const good = (name: string, data: string) => [
    name,
    framings[name]!.schema,
    framings[name]!.records,
    data,
  ];

  it.each([
    good("infix separators", "1,22\nx,22\n3,22"),
    good("postfix separators", "1,22\nx,22\n3,22\n"),
    good("infix separators, a header and a trailer", "head\n1,22\nx,22\n3,22\n=7"),
    good("blocks with a length", "06041,221204x,22043,22"),
    good("blocks with a header", "H1\n1,22\nH2\nx,22\n3,22\n"),
    good("messages with a terminator", "1,22\nx,22\n3,22\n"),
    ["a last line", group("r", rows(line) + total(line)), "row", "1,22\nx,22\n3,22\nsum,3\n"],
    [
      "an optional last line",
      group("r", rows("") + total('minOccurs="0"'), 'dfdl:separator="%NL;"'),
      "row",
      "1,22\nx,22\n3,22\nsum,3",
    ],
    [
      "a trailer of constant length",
      group("r", fixed + element("end", "xs:string", sized(3))),
      "row",
      "122x22322END",
    ],
  ])("have nulls with %s, in a tree and in any chunks", async (_, body, records, text) => {
    const module = await lenient(body, { records });
    const data = bytesOf(text);
    for (const chunkBytes of [undefined, 1]) {
      const errors = [];
      const read = readAll(module, data, chunkBytes, { onInvalid: (each) => errors.push(each) });
      expect([read.error, read.records.map((each) => each.v)]).toEqual([undefined, [1, null, 3]]);
      expect(errors).toMatchObject([{ record: 2, byteOffset: text.indexOf("x") }]);
      if (!records) continue;
      const { path } = module.safeParse(data).validationErrors[0];
      expect(errors[0].path).toBe(path.replace(/batch\[\d\]/, "batch"));
    }
  });
});

it.each(["-I json", "-I jsonl --records row", "-I xml --limit maxOccurrences=99"])(
  "parse %s prints a few reports and their count",
  async (flags) => {
    const cwd = folderWith({ "s.xsd": textSchema(framings["postfix separators"]!.schema) });
    const result = await runIn(
      cwd,
      `parse -s s.xsd --bad-values null ${flags}`,
      "x,22\n".repeat(30),
    );
    const lines = result.stderr.trimEnd().split("\n");
    expect([result.status, lines.length, result.stdout.match(/null|xsi:nil/g)!.length]).toEqual([
      8, 21, 30,
    ]);
    expect(lines.at(-1)).toBe("30 bad values are null; the first 20 are shown");
  },
);
