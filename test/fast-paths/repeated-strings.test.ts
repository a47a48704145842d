import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { RepeatedStrings } from "../../runtime-min/charsets/repeated-strings.js";
import { element, group, moduleOf, readAll } from "../streaming/schemas.js";

describe("a cursor's short strings are those of parse", () => {
  it.each(["US-ASCII", "ISO-8859-1", "UTF-8", "IBM037"])("in %s", async (encoding) => {
    const field = (length: number, justification: string) =>
      element(
        "s",
        "xs:string",
        `dfdl:encoding="${encoding}" dfdl:lengthKind="explicit" dfdl:length="${length}"
        dfdl:lengthUnits="bytes" dfdl:textTrimKind="padChar"
        dfdl:textStringJustification="${justification}"`,
      );
    const fields = [2, 3, 4, 7, 8, 9, 12, 13].map((length) => field(length, "left"));
    fields.push(field(3, "right"), field(3, "center"));
    const module = await moduleOf(group("r", fields.map((f, at) => group(`g${at}`, f)).join("")));
    const byte = fc.constantFrom(0x20, 0x40, 0x41, 0xc3, 0xa9);
    // Records differ in single bytes, so that a key which left one out would be found out.
    const changes = fc.array(fc.tuple(fc.nat(63), byte), { minLength: 40, maxLength: 40 });
    const property = fc.property(byte, changes, (fill, all) => {
      const record = new Uint8Array(64).fill(fill);
      const records = all.map(([at, value]) => record.fill(value, at, at + 1).slice());
      const { records: read } = readAll(module, Buffer.concat(records));
      expect(read).toEqual(records.map((each) => module.parse(each)));
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });
});

describe("a table of strings", () => {
  const view = new DataView(new ArrayBuffer(4));
  /** How many of the values it has, each of which must be right. */
  function hitsOf(table: RepeatedStrings, count: number, valueAt: (at: number) => number): number {
    let hits = 0;
    for (let at = 0; at < count; at++) {
      view.setInt32(0, valueAt(at));
      const [found, text] = [table.find(view, 0), `${valueAt(at)}`];
      if (found === undefined) table.keep(view, 0, text);
      else if (found === text) hits++;
      else expect(found).toBe(text);
    }
    return hits;
  }

  it("learns thousands, even after it was filled with others", () => {
    const table = new RepeatedStrings(4);
    expect(hitsOf(table, 4e6, (at) => -1 - at)).toBe(0);
    hitsOf(table, 2e6, (at) => (at * 7) % 3001);
    expect(hitsOf(table, 3001, (at) => at)).toBe(3001);
  });

  it("keeps few where none repeats", () => {
    const table = new RepeatedStrings(4);
    hitsOf(table, 2e5, (at) => at);
    expect(table["count"]).toBeLessThan(2e5 / 50);
  });
});
