import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import type { DfdlError } from "../../runtime-min/core/errors.js";
import { layOut, sizeOfArea, within, type Placed } from "../../generator/copybook/layout/places.js";
import type { CopybookOptions } from "../../generator/copybook/options.js";
import { readSource } from "../../generator/copybook/source/copy.js";
import { readEntries } from "../../generator/copybook/syntax/entries.js";
import { nodeHost } from "../../generator/api/index.js";
import { imported } from "../copybooks/imported.js";

/*
 * The public copybooks of Cobrix, against the values and offsets that it gives for them. Every
 * difference falls under one of the rules here.
 */

const folder =
  process.env.DFDLC_COPYBOOKS ??
  fileURLToPath(new URL("../../../shared/copybooks", import.meta.url));

const rules = {
  /** Cobrix adds fields that are not in the data. */
  isAdded: (key: string) => /^(File_Id|Record_Id|Record_Byte_Length|Seg_Id\d)$/.test(key),
  /** It reads all but printable ASCII as spaces, and trims both ends. We trim only the padding. */
  trimmed: (text: string) => text.replace(/[^ -~]/g, " ").trim(),
  /** It keeps the zeros at the end of a decimal. Ours are canonical. */
  canonical: (numeral: string) => numeral.replace(/(\.\d*?)0+$/, "$1").replace(/\.$/, ""),
  /** It leaves out a blank whole number, but reads a blank one with a V as zero. Ours are both null. */
  isBlankDecimal: ({ expected, found }: DfdlError) => /V/.test(expected!) && /^" +"$/.test(found!),
  /** It gives the level-01 item as a field in one set. For us that is the record. */
  unwrapped: (record: Tree) => (record.RECORD as Tree | undefined) ?? record,
};

interface PublicSet {
  readonly options?: CopybookOptions;
  /** Cobrix gives every view, and we read one. Each of these is a further reading, for the others. */
  readonly otherViews?: readonly (readonly string[])[];
  /** Cobrix leaves out a number that it cannot read. For us it is null. */
  readonly badValues?: "null";
  /** The expected records are sorted by these numerals. */
  readonly sortedBy?: readonly string[];
  /** Why the file does not unparse to the same bytes. */
  readonly uncleanBy?: string;
}

const segments = (field: string, views: Record<string, string | number>) =>
  Object.entries(views).map(([view, value]) => `${view}:${field}=${value}`);
const littleRdw = { framing: "rdw", rdw: "little-last-data", padding: "nul" } as const;
const test5Views = segments("SEGMENT-ID", { "STATIC-DETAILS": "C", CONTACTS: "P" });

const sets: Record<string, PublicSet> = {
  test1: { otherViews: [["COMPANY-ID-STR", "ACCOUNT-TYPE-X"]] },
  test3: {},
  test5: {
    options: { ...littleRdw, views: test5Views },
    otherViews: [[...test5Views, "TAXPAYER-NUM"]],
  },
  test6: {
    options: { floats: "ieee" },
    uncleanBy: "it has the sign C on unsigned packed numbers, and + where a picture has -",
  },
  test7: { sortedBy: ["AMOUNT"], otherViews: [["CONTACT_PERSON"]] },
  test13: { sortedBy: ["COMPANY_ID", "AMOUNT"], options: { header: 10, trailer: 12 } },
  test16: {
    options: { views: segments("SEGMENT-ID", { COMPANY: "C", PERSON: "P", "PO-BOX": "B" }) },
  },
  test17: {
    uncleanBy: "it pads some numbers with NULs, and we write them with zeros",
    options: {
      ...littleRdw,
      views: segments("SEGMENT-ID", {
        COMPANY: 1,
        DEPT: 2,
        EMPLOYEE: 3,
        OFFICE: 4,
        CUSTOMER: 5,
        CONTACT: 6,
        CONTRACT: 7,
      }),
    },
  },
  test19: { badValues: "null", uncleanBy: "its numbers are blank, or justified left" },
  test21: { options: { encoding: "US-ASCII", framing: "none" } },
};

type Tree = Readonly<Record<string, unknown>>;

/** Numbers become `{ $number }`, so that none loses digits. */
function expectedRecords(text: string): Tree[] {
  const exact = text.replace(/"(?:[^"\\]|\\.)*"|(-?\d[\d.E+-]*)/g, (token, number?: string) =>
    number ? `{"$number":"${number}"}` : token,
  );
  const list = /^\s*\[/.test(exact)
    ? exact
    : `[${exact.replace(/^(\{.*\}|\})\s*^(?=\{)/gm, "$1,")}]`;
  return (JSON.parse(list) as Tree[]).map(rules.unwrapped);
}

class Comparison {
  /** The paths that Cobrix gives, and those of them that some reading has given too. */
  readonly expected = new Set<string>();
  readonly compared = new Set<string>();
  count = 0;

  compare(ours: unknown, theirs: unknown, path: string): void {
    const numeral = (theirs as { $number?: string }).$number;
    if (typeof theirs === "object" && numeral === undefined) {
      if (Array.isArray(theirs) && ours !== undefined)
        expect(ours, path).toHaveLength(theirs.length);
      for (const [key, value] of Object.entries(theirs as Tree)) {
        const inner = Array.isArray(theirs) ? path : `${path}/${key}`;
        if (!rules.isAdded(key)) this.compare((ours as Tree | undefined)?.[key], value, inner);
      }
      return;
    }
    this.expected.add(path);
    if (ours === undefined) return;
    this.compared.add(path);
    this.count++;
    if (numeral === undefined) expect(rules.trimmed(ours as string), path).toBe(theirs);
    else if (/FLOAT/.test(path))
      expect(Math.fround(ours as number), path).toBe(Math.fround(Number(numeral)));
    else if (/DOUBLE/.test(path)) expect(ours, path).toBe(Number(numeral));
    else expect(String(ours), path).toBe(rules.canonical(numeral));
  }
}

/** As in layout.txt, where a view has the length of the longest. */
function layoutRows(copybook: string): string[] {
  const library = { host: nodeHost, paths: [], sourceFormat: undefined };
  const start = { file: copybook, line: 1, column: 1 };
  const { records } = readEntries(readSource({ name: copybook }, library), start);
  const lengthOf = (placed: Placed) =>
    sizeOfArea(placed.parent?.areas.find((views) => views.includes(placed)) ?? [placed]);
  return within(layOut(records[0]!, false)).map((each) =>
    [each.item.name?.replaceAll("-", "_") ?? "FILLER", each.offset + 1, lengthOf(each)].join(" "),
  );
}

describe.each(Object.entries(sets))("%s", (name, set) => {
  const { options = {}, otherViews = [], badValues, sortedBy = [], uncleanBy } = set;
  const file = (base: string) => join(folder, name, base);
  const [source, data] = ["copybook.cob", "data.dat"].map((base) => readFileSync(file(base))) as [
    Buffer,
    Buffer,
  ];

  it("gives the expected values", async () => {
    const expected = expectedRecords(readFileSync(file("expected.txt"), "utf8"));
    const comparison = new Comparison();
    for (const views of [options.views, ...otherViews]) {
      const { module } = await imported(source, { ...options, views }, { badValues });
      const records: unknown[] = [];
      const nulls: DfdlError[] = [];
      const onInvalid = (error: DfdlError) => void nulls.push(error);
      for await (const record of module.stream([data], { onInvalid })) records.push(record);
      for (const error of nulls) {
        const [at, key] = [error.record! - 1, error.path!.split("/").at(-1)!];
        const { [key]: theirs, ...others } = expected[at]!;
        expect((records[at] as Tree)[key]).toBeNull();
        expect(theirs).toEqual(rules.isBlankDecimal(error) ? { $number: "0.00" } : undefined);
        expected[at] = others;
      }
      expect(records.length).toBeGreaterThanOrEqual(expected.length);
      for (const key of sortedBy.toReversed())
        (records as Tree[]).sort((a, b) => Number(a[key]) - Number(b[key]));
      expected.forEach((each, at) => comparison.compare(records[at], each, ""));
    }
    expect([...comparison.compared].sort()).toEqual([...comparison.expected].sort());
    console.log(`${name}: ${comparison.count} values in ${expected.length} records`);
  });

  it.runIf(existsSync(file("layout.txt")))("gives the expected offsets", () => {
    const rows = readFileSync(file("layout.txt"), "utf8").matchAll(
      /^ *(?:\d+ )?(\w+).* (\d+) +\d+ +(\d+)\s*$/gm,
    );
    expect(layoutRows(file("copybook.cob"))).toEqual(
      Array.from(rows, (row) => row.slice(1).join(" ")),
    );
  });

  it.skipIf(uncleanBy)("unparses to the same bytes", async () => {
    const { module } = await imported(source, options);
    expect(data.equals(module.unparse(module.parse(data)))).toBe(true);
  });
});
