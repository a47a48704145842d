import { expect, it } from "vitest";
import { cases } from "./cases.js";
import { ebcdic, imported, recordsIn } from "./imported.js";

it.each(Object.entries(cases))(
  "reads and writes %s",
  async (_, { source, options, data, records }) => {
    const { module, warnings } = await imported(source, options);
    expect(warnings).toEqual([]);
    const file = module.parse(data);
    expect(recordsIn(file)).toEqual(records);
    expect(Buffer.from(module.unparse(module.fromXml(module.toXml(file))))).toEqual(data);
    const streamed = [];
    for await (const record of module.stream(Array.from(data, (byte) => Uint8Array.of(byte))))
      streamed.push(record);
    expect(streamed).toEqual(records);
  },
);

const table = "01 R. 05 N PIC S9. 05 PIC X. 05 T PIC X OCCURS 3 DEPENDING ON N.";

it("computes the count and the filler that a writer leaves out", async () => {
  const { module } = await imported(table);
  expect(Buffer.from(module.unparse({ record: [{ T: ["a", "b"], FILLER_2: "" }] }))).toEqual(
    ebcdic("B ab "),
  );
});

it("refuses a count beyond the table, and a segment of a spanned record", async () => {
  const { module } = await imported(table, { framing: "rdw" });
  for (const count of ["4", "J"])
    expect(() => module.parse(ebcdic(`<000A 0000>${count} abcd`))).toThrow("N is not from 0 to 3");
  expect(() => module.parse(ebcdic("<0007 0100>1 a"))).toThrow("byte 2");
});

it("reads lines that have lost their trailing spaces", async () => {
  const source = "01 R. 05 N PIC 9. 05 M PIC Z9-. 05 A PIC X(3). 05 B PIC X(3).";
  const { module } = await imported(source, { framing: "lines", encoding: "US-ASCII" });
  expect(recordsIn(module.parse(Buffer.from("1 2\n2 3-ab\r\n3 4 a  b")))).toEqual([
    { N: 1, M: 2, A: "", B: "" },
    { N: 2, M: -3, A: "ab", B: "" },
    { N: 3, M: 4, A: "a", B: "b" },
  ]);
});

it("reads the signs and padding that a program would not write", async () => {
  const source =
    "01 R. 05 A PIC 99. 05 B PIC S99. 05 C PIC S9 COMP-3. 05 D PIC 9-. 05 E PIC 999. 05 F PIC 999.";
  const { module } = await imported(source, { padding: "nul" });
  expect(recordsIn(module.parse(ebcdic("1B12<3F>4+  56<0000>")))).toEqual([
    { A: 12, B: 12, C: 3, D: 4, E: 5, F: 6 },
  ]);
});

it("reads the first view, and says how to choose another", async () => {
  const { module, warnings } = await imported("01 R.\n05 A PIC X.\n05 B REDEFINES A PIC 99.");
  expect(recordsIn(module.parse(ebcdic("a1")))).toEqual([{ A: "a", FILLER_1: "1" }]);
  expect(warnings).toMatchObject([
    {
      id: "copybookView",
      location: { line: 3 },
      message: expect.stringContaining("--view B:FIELD=VALUE"),
    },
  ]);
});
