import { describe, expect, it } from "vitest";
import {
  bytesOf,
  element,
  group,
  ledger,
  ledgerEntries,
  ledgerText,
  line,
  list,
  many,
  moduleOf,
  readAll,
  textOf,
} from "./schemas.js";

const module = await moduleOf(ledger, "body/entry");

describe("a cursor over the records of one document", () => {
  it.each([undefined, 1, 5])("reads them with the header in scope, in chunks of %s", (size) => {
    expect(readAll(module, bytesOf(ledgerText), size)).toEqual({
      records: ledgerEntries,
      document: { tag: bytesOf("AB"), width: 2, body: { entry: [] }, total: 6 },
    });
  });

  it("delivers each with its last byte", () => {
    const cursor = module.cursor();
    const ends = [...bytesOf(ledgerText)].flatMap((byte, at) => {
      cursor.push(Uint8Array.of(byte));
      return cursor.advance() ? [[at + 1, cursor.byteOffset]] : [];
    });
    expect(ends).toEqual([
      [9, 9],
      [14, 14],
      [19, 19],
    ]);
  });

  it.each([1000, 20_000])("keeps the header after its bytes are gone, in chunks of %i", (size) => {
    const { records, document } = readAll(
      module,
      bytesOf(`AB2\n${"+aa1\n".repeat(1e5)}=1\n`),
      size,
    );
    expect([records.length, document.tag]).toEqual([1e5, bytesOf("AB")]);
  });

  it("gives the number and the absolute offset of a record that is cut short", async () => {
    const lines = await moduleOf(group("r", element("n", "xs:int", `${many} ${line}`)), "n");
    expect(readAll(lines, bytesOf(`${"1\n".repeat(1e5)}22`), 20_000).error).toMatchObject({
      record: 100_001,
      path: "/r/n[100001]",
      byteOffset: 200_002,
    });
  });

  it("counts them for a trailer", async () => {
    const count = element("count", "xs:int", 'dfdl:inputValueCalc="{ fn:count(../n) }"');
    const counted = await moduleOf(
      group("r", element("n", "xs:int", `${many} ${line}`) + count),
      "n",
    );
    expect(readAll(counted, bytesOf("5\n6\n7\n"), 1).document).toMatchObject({ count: 3 });
  });

  it("validates the records and what is around them", async () => {
    const members =
      element("h", "Digit", line) +
      element("n", "Digit", `maxOccurs="2" dfdl:occursCountKind="parsed" ${line}`);
    const invalid = [];
    const options = { validate: true, onInvalid: ({ path }) => invalid.push(path) };
    readAll(await moduleOf(group("r", members), "n"), bytesOf("10\n1\n11\n2\n"), 1, options);
    expect(invalid).toEqual(["/r/n[2]", "/r/h", "/r/n"]);
  });

  it("reads those of a repeating parent, unless that could turn out absent", async () => {
    const rows = (type) =>
      group(
        "r",
        group(
          "row",
          element("n", type, 'maxOccurs="unbounded"'),
          'dfdl:separator=","',
          `${many} ${type === "xs:int" ? line : ""}`,
        ),
        type === "xs:int" ? "" : 'dfdl:separator=";"',
      );
    expect(
      readAll(await moduleOf(rows("xs:int"), "row/n"), bytesOf("1,2\n3,4\n"), 1).records,
    ).toEqual([1, 2, 3, 4]);
    await expect(moduleOf(rows("xs:string"), "row/n")).rejects.toThrow(/in an empty row/);
  });

  it("does not disturb another", () => {
    const [one, other] = [ledgerText, "XY1\n+z9\n=9\n"].map((text) => module.cursor(bytesOf(text)));
    for (const cursor of [one, other, one]) cursor.advance();
    expect([one.current, other.current]).toEqual([ledgerEntries[1], { key: "z", value: 9 }]);
  });
});

describe.each([undefined, 1, 4])("bad records, in chunks of %s", (size) => {
  const read = (parser, text) => {
    const bad = [];
    const onBadRecord = ({ bytes, error }) => bad.push([textOf(bytes), error.path]);
    return { ...readAll(parser, bytesOf(text), size, { onBadRecord }), bad };
  };

  it("are told from the trailer", () => {
    expect(read(module, "AB2\n+aax\n+bb2\n?\n+cc3\n+ddy\n=5\n")).toMatchObject({
      records: ledgerEntries.slice(1),
      bad: [
        ["+aax\n", "/ledger/body/entry[1]/value"],
        ["?\n", expect.any(String)],
        ["+ddy\n", "/ledger/body/entry[5]/value"],
      ],
      document: { total: 5 },
    });
  });

  it("end at a separator", async () => {
    expect(read(await moduleOf(list, "n"), "x,1,y,2,z")).toMatchObject({
      records: [1, 2],
      bad: [
        ["x", "/list/n[1]"],
        [",y", "/list/n[3]"],
        [",z", "/list/n[5]"],
      ],
      document: {},
    });
  });

  it("do not excuse a bad header or a missing trailer", () => {
    expect(read(module, "ABx\n+aa1\n=1\n")).toMatchObject({
      bad: [],
      error: { path: "/ledger/width" },
    });
    expect(read(module, "AB2\n+aa1\n")).toMatchObject({
      bad: [],
      error: { path: "/ledger/total" },
    });
  });
});
