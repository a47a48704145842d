import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { imported, offsetsIn } from "../copybooks/imported.js";
import {
  copybookOf,
  randomRecords,
  valuesOf,
  withoutFiller,
  type RandomItem,
} from "../copybooks/random-copybook.js";
import { folderWith } from "../schema/schema-text.js";

/*
 * GnuCOBOL fills the records of random copybooks, and tells their offsets. dfdlc must find the same
 * offsets, read the same values, and write the same bytes. SEED and COUNT choose the copybooks.
 */

const records = randomRecords(Number(process.env.COUNT ?? 300), Number(process.env.SEED ?? 1));

/** Each item with the subscripts of each of its occurrences. */
function occurrences(item: RandomItem, outer: readonly number[] = []): [RandomItem, number[]][] {
  const lists = item.occurs
    ? Array.from({ length: item.occurs }, (_, at) => [...outer, at + 1])
    : [[...outer]];
  return lists.flatMap((subscripts): [RandomItem, number[]][] => [
    [item, subscripts],
    ...item.children.flatMap((child) => occurrences(child, subscripts)),
  ]);
}

/** Groups are not shown: IBM starts one after the slack bytes of its first item, and GnuCOBOL before. */
function statementsOf(record: RandomItem): string[] {
  const statements = occurrences(record)
    .slice(1)
    .flatMap(([{ name, field }, subscripts]) => {
      const reference = subscripts.length > 0 ? `${name} (${subscripts.join(" ")})` : name;
      const move =
        field && `MOVE ${field.isText ? `"${field.value}"` : field.value} TO ${reference}`;
      const isFirst = subscripts.every((each) => each === 1);
      const show = `SET HERE TO ADDRESS OF ${reference} DISPLAY "${name} " HERE`;
      return [move ?? "", isFirst && field ? show : ""];
    });
  return [
    `SET HERE TO ADDRESS OF ${record.name} DISPLAY "record " HERE`,
    ...statements,
    `PERFORM VARYING AT-BYTE FROM 1 BY 1 UNTIL AT-BYTE > LENGTH OF ${record.name}`,
    `DISPLAY "byte " FUNCTION ORD(${record.name}(AT-BYTE:1)) END-PERFORM`,
  ];
}

function runGnuCobol(): { offsets: Record<string, number>; bytes: Buffer }[] {
  const program = [
    "IDENTIFICATION DIVISION. PROGRAM-ID. FILLS. DATA DIVISION. WORKING-STORAGE SECTION.",
    "01 HERE POINTER. 01 AT-BYTE PIC 9(9) COMP-5.",
    ...records.map((each) => copybookOf(each)),
    "PROCEDURE DIVISION.",
    ...records.flatMap(statementsOf),
    "STOP RUN.\n",
  ];
  const cwd = folderWith({ "fills.cob": program.join("\n") });
  const flags = ["-x", "-free", "-std=ibm", "-fsign=EBCDIC", "-w"];
  execFileSync("cobc", [...flags, "fills.cob"], { cwd });
  const output = execFileSync("./fills", {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    timeout: 10_000,
  });
  return output
    .split(/^record /m)
    .slice(1)
    .map((text) => {
      const start = BigInt(text.slice(0, text.indexOf("\n")));
      const offsets = Array.from(text.matchAll(/^(ITEM-\d+) (\S+)/gm), ([, name, address]) => [
        name,
        Number(BigInt(address!) - start),
      ]);
      const bytes = Array.from(
        text.matchAll(/^byte (\d+)/gm),
        ([, ordinal]) => Number(ordinal) - 1,
      );
      return { offsets: Object.fromEntries(offsets), bytes: Buffer.from(bytes) };
    });
}

it("gives random copybooks the offsets, values and bytes that GnuCOBOL does", async () => {
  const results = runGnuCobol();
  expect(results).toHaveLength(records.length);
  for (const [at, record] of records.entries()) {
    const { offsets, bytes } = results[at]!;
    const source = copybookOf(record);
    const { text, module } = await imported(
      source,
      { encoding: "ISO-8859-1", nativeOrder: "little" },
      { only: ["parse", "unparse"] },
    );
    expect.soft(offsetsIn(text), source).toMatchObject(offsets);
    const file = module.parse(bytes);
    expect.soft(withoutFiller(file), source).toEqual({ record: [valuesOf(record)] });
    expect
      .soft(Buffer.from(module.unparse(file)).toString("latin1"), source)
      .toBe(bytes.toString("latin1"));
  }
});
