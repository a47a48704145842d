import type { CopybookOptions } from "../../generator/copybook/options.js";
import { ebcdic } from "./imported.js";

/** Clean data, which parses to `records` and unparses to the same bytes. */
export interface Case {
  readonly source: string;
  readonly options?: CopybookOptions;
  readonly data: Uint8Array;
  readonly records: readonly unknown[];
  /** What Daffodil 4.2 lacks to read it. */
  readonly unportable?: string;
}

const fields = (...clauses: string[]) =>
  `01 R.\n${clauses.map((each, at) => `05 F${at} ${each}.`).join("\n")}`;
const values = (...list: unknown[]) => [
  Object.fromEntries(list.map((each, at) => [`F${at}`, each])),
];

const table = `01 R. 05 N PIC 9. 05 T PIC XX OCCURS 0 TO 3 DEPENDING ON N. 05 Z PIC X.`;
const tableRecords = [
  { N: 1, T: ["AB"], Z: "Z" },
  { N: 0, T: [], Z: "Y" },
];
const party = `01 R. 05 KIND PIC X. 88 IS-A VALUE 'A' THRU 'C'. 88 IS-NONE VALUE SPACE LOW-VALUE.
  05 A. 10 NAME PIC X(4). 05 B REDEFINES A. 10 N PIC S9(3) COMP-3. 05 C REDEFINES A PIC 99.`;
const kinds = `01 HEAD. 05 KIND PIC X. 05 DAY PIC 9(3).
01 LINE. 05 KIND PIC X. 05 SUM PIC S9(3) COMP.
01 FOOT. 05 FILLER PIC X. 05 N PIC 9.`;
const rdwLayouts = {
  ibm: ["0008 0000", "0006 0000"],
  "big-first-data": ["0004 0000", "0002 0000"],
  "big-last": ["0000 0008", "0000 0006"],
  "big-last-data": ["0000 0004", "0000 0002"],
  "little-first": ["0800 0000", "0600 0000"],
  "little-first-data": ["0400 0000", "0200 0000"],
  "little-last": ["0000 0800", "0000 0600"],
  "little-last-data": ["0000 0400", "0000 0200"],
} as const;

const rdwCases = Object.entries(rdwLayouts).map(([rdw, [first, second]]): [string, Case] => [
  `an RDW of the layout ${rdw}`,
  {
    source: table,
    options: { framing: "rdw", rdw: rdw as keyof typeof rdwLayouts, filler: "skip" },
    data: ebcdic(`<${first}>1ABZ<${second}>0Y`),
    records: tableRecords,
  },
]);

export const cases: Readonly<Record<string, Case>> = {
  "zoned numbers": {
    source: fields(
      "PIC 9(3)",
      "PIC S99V9",
      "PIC S99 SIGN LEADING",
      "PIC S9V9 LEADING SEPARATE",
      "PIC S99 TRAILING SEPARATE",
      "PIC VPP99",
      "PIC 99PP",
      "PIC 99 BLANK WHEN ZERO",
    ),
    data: ebcdic("00701KA2-1507+1234  "),
    records: values(7, "-1.2", 12, "-1.5", 7, "0.0012", "3400", 0),
  },
  "packed and binary numbers": {
    source: fields(
      "PIC 9(4) COMP-3",
      "PIC S9V99 PACKED-DECIMAL",
      "PIC SPP9 COMP-3",
      "PIC 9 COMP",
      "PIC S9(5)V9 BINARY",
      "PIC S9(10) COMP-4",
      "PIC 9(4) COMP-5",
      "PIC 9PP COMPUTATIONAL",
      "INDEX",
    ),
    data: ebcdic("<01234F 123D 5C 0009 FFFFFFF1 FFFFFFFFFFFFFFFE FFFF 0002 00000008>"),
    records: values(1234, "-1.23", "0.005", 9, "-1.5", -2n, 65535, "200", 8),
  },
  "edited numbers": {
    source: fields(
      "PIC ZZ,ZZ9.99-",
      "PIC $$$,$$9CR",
      "PIC $**,**9.99",
      "PIC -ZZ9",
      "PIC +++9",
      "PIC ZZZ.ZZ",
      "PIC 99/99/99",
      "PIC +9.99E+99",
      "PIC ZZ9V99",
    ),
    data: ebcdic(" 1,234.50     $12CR$****12.00-  7  +5      24/12/31-1.50E+03  105"),
    records: values("1234.5", -12, "12", -7, 5, "0", "24/12/31", "-1500", "1.05"),
  },
  "a decimal comma": {
    source: fields("PIC Z.ZZ9,99"),
    options: { decimalPoint: "comma" },
    data: ebcdic("1.234,50"),
    records: values("1234.5"),
  },
  "a signed number with a real point": {
    source: fields("PIC S99.99"),
    data: ebcdic("01.5}"),
    records: values("-1.5"),
    unportable: "dfdlc:zonedPoint",
  },
  "IBM floats": {
    source: fields("COMP-1", "USAGE IS COMP-2"),
    data: ebcdic("<C276A000 4110000000000000>"),
    records: values(-118.625, 1),
    unportable: "ibm390Hex",
  },
  "text of each kind": {
    source: fields(
      "PIC X(3)",
      "PIC A(3) JUSTIFIED RIGHT",
      "PIC XBX",
      "PIC N(2)",
      "PIC S9 NATIONAL SIGN LEADING SEPARATE",
      "PIC U",
    ),
    data: ebcdic(" A   BC D<03A9 0020 002D 0034 C3A92020>"),
    records: values(" A", "B", "C D", "Ω", -4, "é"),
  },
  "double-byte text": {
    source: fields("PIC G(2) DISPLAY-1", "PIC N USAGE DISPLAY-1"),
    options: { encoding: "IBM939" },
    data: ebcdic("<4481 4040 4482>"),
    records: values("あ", "い"),
    unportable: "the double-byte pages",
  },
  "clauses of a group": {
    source: "01 R. 05 G COMP-3. 10 A PIC S9. 05 H SIGN LEADING SEPARATE. 10 B PIC S9. 10 C PIC 9.",
    data: ebcdic("<1D>-23"),
    records: [{ G: { A: -1 }, H: { B: -2, C: 3 } }],
  },
  "slack bytes, in a table too": {
    source: "01 R. 05 A PIC X. 05 T OCCURS 2. 10 B PIC X. 10 C PIC S9(5) COMP SYNC. 10 D PIC X.",
    options: { filler: "skip", padding: "nul" },
    data: ebcdic("AB<0000 00000001>DE<0000 00000002>F"),
    records: [
      {
        A: "A",
        T: [
          { B: "B", C: 1, D: "D" },
          { B: "E", C: 2, D: "F" },
        ],
      },
    ],
  },
  "filler and awkward names": {
    source:
      "05 PIC XX. 05 1ST-A PIC X. 05 FILLER. 10 B# PIC X. 10 FILLER PIC 9 COMP. 05 1st-A PIC X. 05 :TAG:-C PIC X.",
    data: ebcdic("  AB<00FF>CD"),
    records: [{ FILLER_1: "", _1ST_A: "A", B_: "B", FILLER_2: "\0\x9f", _1st_A: "C", TAG_C: "D" }],
  },
  "a table that keeps its room": {
    source: table,
    options: { occurs: "full" },
    data: ebcdic("1ABold Z3ABCDEFY"),
    records: [
      { N: 1, T: ["AB"], FILLER_1: "old", Z: "Z" },
      { N: 3, T: ["AB", "CD", "EF"], FILLER_1: "", Z: "Y" },
    ],
  },
  "items that move up in a fixed record": {
    source: table,
    options: { occurs: "used" },
    data: ebcdic("1ABZ    0Y      "),
    records: tableRecords.map((each) => ({ ...each, FILLER_1: "" })),
  },
  "a table whose count is elsewhere": {
    source: fields("PIC X OCCURS 2 DEPENDING ON OUTSIDE"),
    options: { occurs: "full" },
    data: ebcdic("A "),
    records: values(["A", ""]),
  },
  "nested tables with no framing": {
    source:
      "01 R. 05 H. 10 N PIC 9. 05 G OCCURS 2 DEPENDING N OF H. 10 N PIC 9. 10 C PIC X OCCURS 1 TO UNBOUNDED DEPENDING ON N IN G.",
    options: { framing: "none" },
    data: ebcdic("22AB1C0"),
    records: [
      {
        H: { N: 2 },
        G: [
          { N: 2, C: ["A", "B"] },
          { N: 1, C: ["C"] },
        ],
      },
      { H: { N: 0 }, G: [] },
    ],
  },
  "views chosen by a key": {
    source: party,
    options: { views: ["A:IS-A", "b:kind=N", "C:KIND=%,X'F9'"] },
    data: ebcdic("BJo  N<012D>xy907  "),
    records: [
      { KIND: "B", $case: "A", A: { NAME: "Jo" } },
      { KIND: "N", $case: "B", B: { N: -12, FILLER_1: "xy" } },
      { KIND: "9", $case: "C", C: 7, FILLER_1: "" },
    ],
  },
  "a view for every other value": {
    source: party,
    options: { views: ["A", "C:IS-NONE"], filler: "skip" },
    data: ebcdic("?Jo   07  <00>08  "),
    records: [
      { KIND: "?", $case: "A", A: { NAME: "Jo" } },
      { KIND: "", $case: "C", C: 7 },
      { KIND: "\0", $case: "C", C: 8 },
    ],
  },
  "a short view in a record of either length": {
    source: party,
    options: { framing: "rdw", views: ["C"] },
    data: ebcdic("<0007 0000>A07<0009 0000>B08  "),
    records: [
      { KIND: "A", C: 7 },
      { KIND: "B", C: 8, FILLER_1: "  " },
    ],
  },
  "a record that is longer than its copybook": {
    source: fields("PIC X"),
    options: { framing: "rdw" },
    data: ebcdic("<0005 0000>A<0007 0000>Bxy"),
    records: [{ F0: "A" }, { F0: "B", FILLER_1: "xy" }],
  },
  "a short view where the RDW is computed": {
    source: party,
    options: { framing: "rdw", rdw: "big-first-data", views: ["A:KIND=A", "C:KIND=C"] },
    data: ebcdic("<0005 0000>AJo  <0003 0000>C07<0005 0000>C08  "),
    records: [
      { KIND: "A", $case: "A", A: { NAME: "Jo" }, FILLER_1: "" },
      { KIND: "C", $case: "C", C: 7, FILLER_1: "" },
      { KIND: "C", $case: "C", C: 8, FILLER_1: "  " },
    ],
  },
  "several records, told apart by a field of their own": {
    source: kinds,
    options: {
      views: ["HEAD:KIND=H", "LINE:KIND=L", "FOOT:HEAD.KIND=F"],
      filler: "skip",
      recordLength: 5,
    },
    data: ebcdic("H365 L<FFFF>  "),
    records: [
      { $case: "HEAD", HEAD: { KIND: "H", DAY: 365 } },
      { $case: "LINE", LINE: { KIND: "L", SUM: -1 } },
    ],
  },
  "a header and a trailer that are records": {
    source: kinds,
    options: { header: "HEAD", trailer: "FOOT" },
    data: ebcdic("H365L<0001> F1  "),
    records: [{ KIND: "L", SUM: 1, FILLER_1: "" }],
  },
  "blocks between a header and a trailer": {
    source: table,
    options: { framing: "bdw", header: 1, trailer: 2 },
    data: ebcdic("H<0012 0000 0008 0000>1ABZ<0006 0000>0Y<000A 0000 0006 0000>0YTT"),
    records: [...tableRecords, tableRecords[1]],
  },
  "lines of ASCII": {
    source: fields("PIC S99", "PIC X(3)"),
    options: { framing: "lines", encoding: "US-ASCII", newline: "crlf", asciiSigns: "native" },
    data: Buffer.from("1qAB \r\n07   \r\n"),
    records: [...values(-11, "AB"), ...values(7, "")],
  },
  "lines of EBCDIC before a trailer": {
    source: kinds,
    options: { framing: "lines", trailer: "FOOT", views: ["HEAD"] },
    data: ebcdic("A001<15>B002<15>F2<15>"),
    records: [
      { KIND: "A", DAY: 1 },
      { KIND: "B", DAY: 2 },
    ],
  },
  ...Object.fromEntries(rdwCases),
};
