import { describe, expect, it } from "vitest";
import { compileExample, cursorRecords, sampleOf, wholeLengths } from "./example.js";

const sample = sampleOf("catalogue/sample.txt");
const edited = (before, after) =>
  new TextEncoder().encode(new TextDecoder().decode(sample).replaceAll(before, after));

describe.for([true, false])("the catalogue example, fast paths %s", async (fastPaths) => {
  const module = await compileExample("catalogue", "item", fastPaths);

  it("reads text, decimals, dates and the enumeration", () => {
    const { heading, item } = module.parse(sample);
    expect(heading).toEqual({ title: "Spring seeds", issued: "2026-01-15" });
    expect(item[1]).toEqual({
      code: "VG-0047",
      name: "Mâche, large-leaved",
      category: "vegetable",
      price: "2.1",
      stock: 0,
      introduced: "2024-02-29",
    });
    expect(item.map(({ price }) => price)).toEqual(["3.45", "2.1", "1.99", "2.5", "0.05", "1249"]);
    expect(item.slice(3).map(({ category }) => category)).toEqual(["herb", "flower", "flower"]);
  });

  it("reads CRLF, and gives the same items through the cursor", () => {
    expect(cursorRecords(module, edited("\n", "\r\n"))).toEqual(module.parse(sample).item);
  });

  it("unparses to the same bytes, also by way of XML and JSON", () => {
    const value = module.parse(sample);
    expect(module.unparse(value)).toEqual(sample);
    expect(module.unparse(module.fromXml(module.toXml(value)))).toEqual(sample);
    expect(module.unparse(module.fromJson(module.toJson(value)))).toEqual(sample);
  });

  it("refuses a file that is cut anywhere but after a line", () => {
    const lineEnds = [...sample].flatMap((byte, index) => (byte === 0x0a ? [index + 1] : []));
    expect(wholeLengths(module, sample)).toEqual(lineEnds);
  });

  it.for([
    ["item[2]/introduced", "20240229", "20230229"],
    ["item[3]/category", "20000199", "70000199"],
    ["item[1]/price", "0000345", "00003x5"],
  ])("names %s when it is wrong", ([path, before, after]) => {
    expect(() => module.parse(edited(before, after))).toThrow(path);
  });

  it.for([
    ["price", "100000"],
    ["category", "tree"],
    ["code", "VG-000012"],
  ])("refuses to write a %s of %s", ([key, wrong]) => {
    const value = module.parse(sample);
    value.item[0][key] = wrong;
    expect(() => module.unparse(value)).toThrow(`item[1]/${key}`);
  });
});
