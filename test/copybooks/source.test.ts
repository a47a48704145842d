import { describe, expect, it } from "vitest";
import { importCopybook, memoryHost, type CopybookOptions } from "../../generator/api/index.js";
import { ebcdic, offsetsIn } from "./imported.js";

async function schemaOf(source: string | Uint8Array, copybook: CopybookOptions = {}, members = {}) {
  const host = memoryHost({ "a.cpy": source, ...members });
  return (await importCopybook({ schema: "a.cpy", copybook, host, paths: ["lib"] })).text;
}

const card = (text: string, identification = "") => text.padEnd(72) + identification;
const cards = [
  "000100 01  R.",
  "000200     05 A PIC S9(5)",
  "000300        COMP-3.",
  "000400     05 B PIC X.",
];

describe("a copybook as it is saved", () => {
  it.each<[string, string | Uint8Array]>([
    [
      "cards with an identification",
      cards.map((each) => card(each, "REV 2.")).join("\r\n") + "\r\n\x1a",
    ],
    [
      "cards with no line ends, in EBCDIC",
      ebcdic(cards.map((each) => card(each, "00000100")).join("")),
    ],
    ["UTF-16", Buffer.from(`\ufeff${cards.join("\n")}`, "utf16le")],
    [
      "tags and short numbers",
      "CHG01  01 R.\n*CHG2*     05 A PIC S9(5) COMP-3.\n    30     05 B PIC X.",
    ],
    [
      "free format in lower case",
      "01 r. *> it's\n  05 A pic s9(5), usage is comp-3.\n  05 B picture is x",
    ],
    ["tabs", "\t01 R.\n\t\t05 A\t\t\t\t\t\t\tPIC S9(5) COMP-3.\n000300\t05 B PIC X."],
    [
      "an entry past column 72",
      `       01 R.\n${"           05 A PIC S9(5)".padEnd(70)}COMP-3.\n           05 B PIC X.`,
    ],
    [
      "a period in column 72",
      `       01 R.\n${"           05 A PIC S9(5)".padEnd(65)}COMP-3.00000200\n           05 B PIC X.`,
    ],
    [
      "comments in any column",
      "* 05 X PIC X.\n      / PAGE\n         * IT'S\n       05 A PIC X(3).\n      D05 X PIC X.\n       05 B PIC X.",
    ],
    [
      "listing controls",
      "       EJECT\n       05 A PIC X(3).\n           SKIP2\n       TITLE 'T'.\n       05 B PIC X.",
    ],
    ["a directive", "       >>SOURCE FORMAT IS FREE\n05 A PIC\n**9.\n05 B PIC X."],
    [
      "a continued word",
      "       05 A PIC S9(5) COMPUTA\n      * BETWEEN\n      -    TIONAL-3.\n       05 B PIC X.",
    ],
    [
      "a continued literal",
      `       05 A PIC X(3) VALUE 'A. 05 X PIC\n      -    'IT''S. '.\n       05 B PIC X VALUE ALL "'".`,
    ],
    [
      "levels 66, 77, 78 and 88",
      "78 K VALUE 3. 77 X PIC X. 01 R. 05 A PIC X(K). 88 Y VALUES ARE 1,2, 4 THRU 5 X'00'. 05 B PIC X. 66 Z RENAMES A THRU B.",
    ],
    [
      "keys and indexes",
      "01 R. 05 A OCCURS 3 TIMES ASCENDING KEY IS A INDEXED BY I, J PIC X. 05 B PIC X.",
    ],
    ["levels that do not line up", "01 R. 05 FILLER. 15 A PIC X(3). 10 B PIC X."],
    [
      "a table's declaration",
      "EXEC SQL DECLARE T TABLE (A CHAR(3), B DECIMAL(1, 0)) END-EXEC.\n01 R. 10 A PIC X(3). 10 B PIC X.",
    ],
    [
      "a whole program",
      "IDENTIFICATION DIVISION.\nAUTHOR. O'NE.\nDATA DIVISION.\nFILE SECTION.\nFD F RECORDING MODE F.\n01 R. 05 A PIC X(3). 05 B PIC X.\nPROCEDURE DIVISION.\nSTOP RUN.",
    ],
  ])("may have %s", async (_, source) => {
    expect(offsetsIn(await schemaOf(source))).toEqual({ A: 0, B: 3 });
  });

  it("keeps comments and conditions as documentation", async () => {
    const text = await schemaOf(
      "      ******\n      * A < B  *\n       05 A PIC --9. *> Signed\n       88 NONE VALUE 0.",
    );
    expect(text).toContain("<!-- 05 A PIC -(2)9 (offset 0) -->");
    expect(text).toMatch(/<xs:documentation>\s+A &lt; B\s+Signed\s+88 NONE VALUE 0\s+<\//);
  });
});

describe("COPY", () => {
  const members = {
    "lib/PART.CPY": "       05 :P:-A PIC X(LEN).\n       COPY inner.",
    "lib/inner.cbl": "05 OLD-B-X PIC X. 05 C PIC 9 COMP.",
  };

  it("replaces words, pseudo-text and parts of words, in nested members too", async () => {
    const source = `01 R. COPY part IN SYSLIB REPLACING ==:P:== BY ==WS== LEN BY 4
      LEADING ==OLD== BY ==NEW== ==PIC 9 COMP.== BY ==PIC X(7).==.
      REPLACE TRAILING ==-X== BY ==== C BY D. COPY "inner.cbl". REPLACE OFF. 05 E-X PIC X.`;
    const offsets = { "WS-A": 0, "NEW-B-X": 4, C: 5, "OLD-B": 12, D: 13, "E-X": 15 };
    expect(offsetsIn(await schemaOf(source, {}, members))).toEqual(offsets);
  });

  it("names the member in an error", async () => {
    await expect(schemaOf("01 R. COPY PART.", {}, members)).rejects.toThrow("lib/PART.CPY:1:8:");
  });
});

const views = "01 R. 05 K PIC 9.\n05 A PIC X.\n05 B REDEFINES A PIC X.";

it.each<[string, string, CopybookOptions?]>([
  ["", "1:1: error (schema definition): the copybook describes no record"],
  [
    "01 R.\n05 A PIC X\n05 B PIC X.",
    "2:10: error (schema definition): this entry lacks its period",
  ],
  ["01 R.\n05 A PIC X(0).", "2:1: error (schema definition): PICTURE X(0) has a count of 0"],
  [
    "01 R.\n05 A PIC 9 COMP-X.",
    "2:12: unsupported (schema definition): dfdlc does not support the clause COMP-X",
  ],
  ["01 R. 05 A PIC X DYNAMIC LENGTH.", "the clause DYNAMIC"],
  ["01 R. 05 A PIC X VALUE 'A.", "this literal is not closed"],
  ["01 R. 05 A PIC X COMP-3.", "can have only S, 9, V and P"],
  ["01 R. 05 A.", "A needs a PICTURE"],
  ["01 R. 05 A PIC X. 10 B PIC X.", "A has a PICTURE, so it cannot hold B"],
  ["01 R. 05 A PIC X. 05 B PIC X. 05 C REDEFINES A PIC X.", "which is not the item before it"],
  ["01 R. 05 A PIC X OCCURS 2 DEPENDING ON N.", "A depends on N, which is not in its record"],
  ["01 R. COPY a.", "a.cpy copies itself"],
  ["01 R. COPY b.", "cannot find the member b"],
  [views, "the copybook has no Q", { views: ["Q"] }],
  [views, "K is a number, so it is never 'x'", { views: ["B:K=x"] }],
  [views, 'the value "1" chooses both A and B', { views: ["A:K=1", "B:K=01"] }],
  [views, "K shares its bytes with no other item", { views: ["K"] }],
  [views, "--record-length 1 is less than the record's 2 bytes", { recordLength: 1 }],
  [views, "--rdw needs --framing rdw", { rdw: "big-last" }],
  [views, "needs framing to be one of fixed, rdw", { framing: "vb" as never }],
])("refuses %j with %j", async (source, message, options) => {
  await expect(schemaOf(source, options)).rejects.toThrow(message);
});
