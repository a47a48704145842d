import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { explain, type ExplainOptions } from "../../generator/api/index.js";
import { formatListing } from "../../generator/cli/explain/listing.js";
import { formatPage } from "../../generator/cli/explain/page.js";
import {
  binary,
  bits,
  delimited,
  element,
  faceted,
  hostileCase,
  hostileText,
  many,
  parent,
  schemaFile,
  sequence,
  table,
} from "./formats.js";

async function listing(
  schema: string,
  data: string | number[] | Buffer,
  options: Partial<ExplainOptions> = {},
) {
  const explanation = await explain(Buffer.from(data), { schema, ...options });
  return `\n${formatListing(explanation).replace(/ \(r\.xsd:\d+\)/g, "")}`;
}

it("shows the branches that were tried, and the cause of the error", async () => {
  expect(await listing(schemaFile(delimited, table), "a,#b,1\nc,2,x\n")).toMatchInlineSnapshot(`
    "
    offset  length  bytes  element
         0       7         r
         0       6           row[1]
         0       1  61         name = "a"
         2       2  23 62      ✗ count  [branch 1 of 2]
         2                       why: expected an xs:int that matches 0 and is from -2147483648 to 2147483647, found "#b"
         3       1  62         word = "b"  [branch 2 of 2]
         5       1  31         last = 1
         7                   ✗ row[2]  [not here]
         7       1  63         name = "c"
         9       1  32         count = 2  [branch 1 of 2]
        11       1  78         ✗ last
        11                       error: expected an xs:int that matches 0 and is from -2147483648 to 2147483647, found "x"
    "
  `);
});

it("shows the bits of a field in either bit order", async () => {
  const fields = sequence(bits("a", 3) + bits("b", 9) + bits("c", 4));
  expect(await listing(schemaFile(binary, fields), [0xa1, 0x3c])).toMatchInlineSnapshot(`
    "
    offset  length  bytes              element
         0       2                     r
         0      3b  101.....             a = 5
      0+3b      9b  ...00001 0011....    b = 19
      1+4b      4b  ....1100             c = 12
    "
  `);
  const reversed = `${binary} bitOrder="leastSignificantBitFirst" byteOrder="littleEndian"`;
  expect(await listing(schemaFile(reversed, fields), [0xa1, 0x3c])).toMatchInlineSnapshot(`
    "
    offset  length  bytes              element
         0       2                     r
         0      3b  .....001             a = 1
      0+3b      9b  10100... ....1100    b = 404
      1+4b      4b  0011....             c = 3
    "
  `);
});

it("shows what the infoset lacks, and what the data lacks", async () => {
  const members = [
    '<xs:sequence dfdl:hiddenGroupRef="secret"/>',
    element("twice", "int", 'dfdl:inputValueCalc="{ ../key * 2 }"'),
    element("n", "byte", `${many} dfdl:occursCountKind="stopValue" dfdl:occursStopValue="0"`),
    element(
      "name",
      "string",
      'dfdl:leadingSkip="1" dfdl:lengthKind="prefixed" dfdl:prefixLengthType="Size" dfdl:prefixIncludesPrefixLength="no"',
    ),
  ];
  const globals = `<xs:group name="secret">${sequence(element("key", "byte", 'dfdl:outputValueCalc="{ 1 }"'))}</xs:group>
    <xs:simpleType name="Size"><xs:restriction base="xs:unsignedByte"/></xs:simpleType>`;
  const schema = schemaFile(binary, sequence(members.join("")), globals);
  expect(await listing(schema, [4, 7, 0, 255, 2, 104, 105])).toMatchInlineSnapshot(`
    "
    offset  length  bytes  element
         0       7         r
         0       1  04       key = 4  [hidden]
                             twice = 8  [calculated]
         1       1  07       n[1] = 7
         2       1  00       n[2] = 0  [stop value]
         5       2  68 69    name = "hi"
         4       1  02         (length prefix) = 2
    "
  `);
});

it("shows nils, absent occurrences, and the value that an assert refuses", async () => {
  const members =
    element("a", "int", 'nillable="true" dfdl:nilKind="literalValue" dfdl:nilValue="-"') +
    element(
      "b",
      "string",
      `${many} dfdl:occursCountKind="parsed"`,
      "<dfdl:discriminator test=\"{ . ne '9' }\"/>",
    ) +
    element("c", "int", "", '<dfdl:assert test="{ . lt 5 }"/>');
  const schema = schemaFile(delimited, sequence(members, 'dfdl:separator=","'));
  expect(await listing(schema, "-,x,,9")).toMatchInlineSnapshot(`
    "
    offset  length  bytes  element
         0                 ✗ r
         0       1  2d       a = nil
         2       1  78       b[1] = "x"
         4       0           b[2] = ""  [absent]
         5       1  39       ✗ b[2] = "9"
         5                     why: expected the discriminator { . ne '9' } to hold
         5       1  39       ✗ c = 9
         5                     error: expected the assert { . lt 5 } to hold
    "
  `);
});

it("counts from the start of what a layer decoded", async () => {
  const layered = sequence(
    sequence(element("inner", "short") + element("lost", "short")),
    'xmlns:gz="urn:org.apache.daffodil.layers.gzip" dfdlx:layer="gz:gzip"',
  );
  const schema = schemaFile(binary, sequence(element("outer", "byte") + layered));
  const imported = `<xs:import namespace="urn:org.apache.daffodil.layers.gzip"
    schemaLocation="/org/apache/daffodil/layers/xsd/gzipLayer.dfdl.xsd"/>`;
  writeFileSync(schema, readFileSync(schema, "utf8").replace("<xs:include", `${imported}$&`));
  const data = Buffer.concat([Buffer.of(9), gzipSync(Buffer.of(1, 2, 3))]);
  expect(await listing(schema, data)).toMatchInlineSnapshot(`
    "
    offset  length  bytes  element
         0                 ✗ r
         0       1  09       outer = 9
         1                   ✗ (layer gzip)
        >0       2  01 02      inner = 258
        >2       1  03         ✗ lost
        >2                       error: expected 2 byte(s), found 1 byte(s) starting 03
    "
  `);
});

it("shortens a long array around a window, and keeps the error", async () => {
  const pair = parent("pair", sequence(element("a", "byte") + element("b", "byte")), many);
  const schema = schemaFile(binary, sequence(pair));
  const data = Buffer.alloc(200_001, 1);
  expect(await listing(schema, data, { from: 5000, maxSteps: 3 })).toMatchInlineSnapshot(`
    "
    offset  length  bytes  element
         0  200000         r
                             … 2,500 left out
      5000       2           pair[2501]
      5000       1  01         a = 1
      5001       1  01         b = 1
                             … 97,497 left out
    199996       2           pair[99999]
    199996       1  01         a = 1
    199997       1  01         b = 1
    199998       2           pair[100000]
    199998       1  01         a = 1
    199999       1  01         b = 1
    200000                   ✗ pair[100001]  [not here]
    200000       1  01         a = 1
    200001                     ✗ b
    200001                       error: the data is cut short: expected 1 byte(s), found the end of the data
    "
  `);
});

it("keeps what is invalid, dropped or new in an array that is shortened", async () => {
  const check = '<dfdl:assert failureType="recoverableError" test="{ . ne 7 }" message="no 7"/>';
  const item = element("item", "byte", many, '<dfdl:assert test="{ . ne 8 }"/>');
  const box = parent("box", sequence(item), 'dfdl:lengthKind="explicit" dfdl:length="1"');
  const row = parent(
    "row",
    sequence(faceted("a", 5) + element("b", "byte", "", check) + box),
    many,
  );
  const data = Buffer.alloc(300, 1)
    .fill(9, 30, 31)
    .fill(7, 61, 62)
    .fill(8, 92, 93)
    .fill(8, 122, 123);
  const text = await listing(schemaFile(binary, sequence(row)), data, {
    maxSteps: 0,
    validate: true,
  });
  expect(text.match(/row\[\d+\]$|(invalid|warning): [^,\n]*|… .*/gm)).toMatchInlineSnapshot(`
    [
      "row[1]",
      "… 9 left out",
      "row[11]",
      "invalid: the value "9" is outside facet maxInclusive (5)",
      "… 9 left out",
      "row[21]",
      "invalid: no 7",
      "… 9 left out",
      "row[31]",
      "warning: 1 byte(s) were dropped unread",
      "… 9 left out",
      "row[41]",
      "warning: 1 byte(s) were dropped unread",
      "… 57 left out",
      "row[99]",
      "row[100]",
    ]
  `);
});

it("shows the ends of a long field of bits in binary", async () => {
  const long = bits("long", 80).replace("unsignedInt", "nonNegativeInteger");
  const schema = schemaFile(binary, sequence(bits("a", 3) + bits("b", 30) + long + bits("c", 7)));
  expect(await listing(schema, Buffer.alloc(15, 0xa5))).toMatchInlineSnapshot(`
    "
    offset  length  bytes                                     element
         0      15                                            r
         0      3b  101.....                                    a = 5
      0+3b     30b  ...00101 a5 a5 a5 1.......                  b = 189483851
      4+1b      10  .0100101 a5 a5 a5 a5 a5 a5 a5 … 1.......    long = 355566417533714463148875
     14+1b      7b  .0100101                                    c = 37
    "
  `);
});

it("keeps a page small whatever the size of the data", async () => {
  const rest = element("rest", "hexBinary", 'dfdl:lengthKind="explicit" dfdl:length="5000000"');
  const explanation = await explain(Buffer.alloc(5e6), {
    schema: schemaFile(binary, sequence(rest)),
  });
  expect(explanation.error).toBeUndefined();
  const model = /"application\/json">(.*)<\/script>/.exec(formatPage(explanation, ""))![1]!;
  expect(model.length).toBeLessThan(5000);
});

it("lets no text of the data or the schema become markup or a terminal escape", async () => {
  const { schema, data } = hostileCase();
  const explanation = await explain(data, { schema });
  const page = formatPage(explanation, hostileText);
  expect(page).not.toMatch(/<img|<!--/);
  expect(page.match(/<\/script/g)).toHaveLength(2);
  const model = JSON.parse(/"application\/json">(.*)<\/script>/.exec(page)![1]!);
  expect(model).toMatchObject({ title: hostileText, error: expect.stringContaining(hostileText) });
  for (const text of [page, formatListing(explanation)]) {
    expect([...text].filter((each) => "\u001b\u202e".includes(each))).toEqual([]);
  }
});
