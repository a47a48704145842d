import { describe, expect, it } from "vitest";
import { compileExample, cursorRecords, sampleOf, wholeLengths } from "./example.js";

const sample = sampleOf("csv/sample.csv");
const bytesOf = (text) => new TextEncoder().encode(text);
const textOf = (bytes) => new TextDecoder().decode(bytes);
const tableOf = (rows) => ({ row: rows.map((field) => ({ field })) });
const semicolon = { variables: { separator: ";" } };

// prettier-ignore
const tables = [
  ["CRLF", "a,b\r\nc,d\r\n", [["a", "b"], ["c", "d"]]],
  ["LF", "a,b\nc,d\n", [["a", "b"], ["c", "d"]]],
  ["CR", "a,b\rc,d\r", [["a", "b"], ["c", "d"]]],
  ["no final line break", "a,b\nc,d", [["a", "b"], ["c", "d"]]],
  ["blank lines", "\r\n\na\r\n\r\n\nb\n\n", [["a"], ["b"]]],
  ["a byte-order mark before a quote", '\ufeff"a,b",c', [["a,b", "c"]]],
  ["doubled quotes", '"""a"" b","c"""', [['"a" b', 'c"']]],
  ["a value of two quotes", 'a,""""""', [["a", '""']]],
  ["a quote within a bare field", '5" nail,b', [['5" nail', "b"]]],
  ["line breaks in quotes", '"a\r\n\r\nb","c\nd"\r\n', [["a\r\n\r\nb", "c\nd"]]],
  ["empty fields", ',a,,"",\n,\n""\nb,', [[null, "a", null, null, null], [null, null], [null], ["b", null]]],
  ["spaces", " a , \n b", [[" a ", " "], [" b"]]],
  ["characters that are line breaks only to Unicode", "a\u0085b,c\u2028😀", [["a\u0085b", "c\u2028😀"]]],
  ["an empty file", "", []],
];

describe.for([true, false])("the CSV example, fast paths %s", async (fastPaths) => {
  const module = await compileExample("csv", "row", fastPaths);

  it("reads the sample", () => {
    expect(module.parse(sample)).toEqual({
      byteOrderMark: Uint8Array.of(0xef, 0xbb, 0xbf),
      ...tableOf([
        ["part", "size", "price", "note"],
        ["Hinge", '2" x 3"', "4.20", "brass, polished"],
        ["Café hook", "M6", "0.85", null],
        ["Latch", null, "12.00", "Left-handed.\nAsk before ordering."],
        ["Washer", "M6", "0.02", "sold by weight"],
      ]),
    });
  });

  it.for(tables)("reads and writes %s", ([, text, rows]) => {
    const { row } = tableOf(rows);
    const value = module.parse(bytesOf(text));
    expect(value.row).toEqual(row);
    expect(cursorRecords(module, bytesOf(text))).toEqual(row);
    expect(module.parse(module.unparse(value))).toEqual(value);
  });

  it("writes CRLF, and quotes where they are needed", () => {
    const bytes = module.unparse(tableOf([["a b", "c,d", 'e"f', "g\nh", null], ["i"]]));
    expect(textOf(bytes)).toBe('a b,"c,d","e""f","g\nh",""\r\ni\r\n');
  });

  it("takes another separator from a variable", () => {
    const text = 'a;1,5;"b;c"\r\n';
    const value = module.parse(bytesOf(text), semicolon);
    expect(value).toEqual(tableOf([["a", "1,5", "b;c"]]));
    expect(textOf(module.unparse(value, semicolon))).toBe(text);
    expect(module.parse(bytesOf("a;1,5"))).toEqual(tableOf([["a;1", "5"]]));
  });

  it("refuses a file that is cut within quotes, and no other", () => {
    const data = sample.subarray(3);
    const quotesBefore = (length) =>
      data.subarray(0, length).filter((byte) => byte === 0x22).length;
    const lengths = Array.from({ length: data.length + 1 }, (_, length) => length);
    expect(wholeLengths(module, data)).toEqual(
      lengths.filter((length) => quotesBefore(length) % 2 === 0),
    );
  });
});
