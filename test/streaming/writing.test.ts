import { describe, expect, it } from "vitest";
import {
  binary,
  bytesOf,
  collect,
  element,
  group,
  ledger,
  ledgerEntries,
  ledgerText,
  line,
  list,
  many,
  moduleOf,
  numbers,
  textOf,
} from "./schemas.js";

/** What each record gives, and then the end. */
function pieces(module, records, options = {}) {
  const writer = module.writer(options);
  return [...records.map((record) => writer.write(record)), writer.end()];
}

describe("writing messages", () => {
  it("gives the bytes of each, and places an error in the whole output", async () => {
    const chunks = [];
    const bytes = (await moduleOf(numbers)).unparseStream([1, 22, "x"]);
    await expect(collect(bytes, chunks)).rejects.toMatchObject({
      kind: "unparse",
      record: 3,
      byteOffset: 5,
    });
    expect(chunks.map(textOf)).toEqual(["1$", "22$"]);
  });

  it("refuses a record after the end, and a source that is none", async () => {
    const module = await moduleOf(numbers);
    const writer = module.writer();
    writer.end();
    expect(() => writer.write(1)).toThrow("the writer has ended");
    expect(() => module.unparseStream({} as never)).toThrow(/^unparse error: the source must/);
    expect(() => module.stream(Promise.resolve() as never)).toThrow(
      /^parse error: the source must/,
    );
  });
});

describe("writing the records of one document", () => {
  const header = { tag: bytesOf("AB"), width: 2 };

  it("gives each at once, and reads the trailer only at the end", async () => {
    const document = { ...header, total: 0 };
    const writer = (await moduleOf(ledger, "body/entry")).writer({ document });
    const written = ledgerEntries.map((entry) => textOf(writer.write(entry)));
    document.total = 6;
    expect([...written, textOf(writer.end())]).toEqual(["AB2\n+aa1\n", "+bb2\n", "+cc3\n", "=6\n"]);
  });

  it("is the inverse of stream", async () => {
    const module = await moduleOf(ledger, "body/entry");
    const records = module.stream([bytesOf(ledgerText)]);
    const bytes = await collect(
      module.unparseStream(records, { document: () => records.document }),
    );
    expect(textOf(Buffer.concat(bytes))).toBe(ledgerText);
  });

  it("writes a document without records", async () => {
    const document = { ...header, total: 0 };
    expect(pieces(await moduleOf(ledger, "body/entry"), [], { document }).map(textOf)).toEqual([
      "AB2\n=0\n",
    ]);
  });

  it("puts separators between them", async () => {
    expect(pieces(await moduleOf(list, "n"), [1, 2, 3]).map(textOf)).toEqual(["1", ",2", ",3", ""]);
  });

  it("writes what unparse does, far beyond its buffer", async () => {
    const aligned = element("n", "xs:unsignedInt", `${many} ${binary(13)} dfdl:alignment="32"`);
    const strings = element("n", "xs:string", many);
    const trailing = 'dfdl:separator="," dfdl:separatorSuppressionPolicy="trailingEmpty"';
    const numbers = Array.from({ length: 40_005 }, (_, at) => at % 8000);
    const sparse = numbers.map((each) => (each % 10 ? "" : String(each)));
    for (const [body, n] of [
      [group("r", aligned), numbers],
      [group("r", strings, trailing), sparse],
    ] as const) {
      const module = await moduleOf(body, "n");
      expect(Buffer.concat(pieces(module, n)).equals(module.unparse({ n }))).toBe(true);
    }
  });

  it("holds back a byte that is not yet full", async () => {
    const module = await moduleOf(
      group("r", element("n", "xs:unsignedInt", `${many} ${binary(12)}`)),
      "n",
    );
    expect(
      pieces(module, [0x123, 0x456, 0x789]).map((bytes) => Buffer.from(bytes).toString("hex")),
    ).toEqual(["12", "3456", "78", "90"]);
  });

  const lines = element("n", "xs:int", `${many} ${line}`);
  const count = element("count", "xs:int", `${line} dfdl:outputValueCalc="{ fn:count(../n) }"`);

  it("does not wait for a count in the trailer", async () => {
    expect(pieces(await moduleOf(group("r", lines + count), "n"), [7, 8]).map(textOf)).toEqual([
      "7\n",
      "8\n",
      "2\n",
    ]);
  });

  it("waits for a count in the header", async () => {
    expect(pieces(await moduleOf(group("r", count + lines), "n"), [7, 8]).map(textOf)).toEqual([
      "",
      "",
      "2\n7\n8\n",
    ]);
  });

  it("keeps a waiting record as it was, although the caller reuses it", async () => {
    const rows = group("n", element("v", "xs:int", line), "", many);
    const module = await moduleOf(group("r", count + rows), "n");
    const [cursor, writer] = [module.cursor(bytesOf("2\n7\n8\n")), module.writer()];
    while (cursor.advance()) writer.write(cursor.current);
    expect(textOf(writer.end())).toBe("2\n7\n8\n");
  });

  it("never writes records that the document brings along", async () => {
    const document = { ...header, body: { entry: ledgerEntries }, total: 0 };
    const [bytes] = pieces(await moduleOf(ledger, "body/entry"), [], { document });
    expect(textOf(bytes)).toBe("AB2\n=0\n");
  });

  it("names the record that is wrong, and then stays failed", async () => {
    const writer = (await moduleOf(list, "n")).writer();
    for (const record of [1, 2]) writer.write(record);
    expect(() => writer.write("x")).toThrow(/record 3 at \/list\/n\[3\], byte [34]/);
    expect(() => writer.end()).toThrow(/record 3/);
  });
});

describe("validating what is written", () => {
  const digits = element(
    "n",
    "Digit",
    `minOccurs="0" maxOccurs="2" dfdl:occursCountKind="parsed" ${line}`,
  );
  const computed = element("sum", "Digit", `${line} dfdl:outputValueCalc="{ fn:count(../n) * 4 }"`);

  it.each([
    ["messages", element("n", "Digit", line), undefined, "1\n20\n3\n", ["2 /n"]],
    [
      "records",
      group("r", digits + computed),
      "n",
      "1\n20\n3\n12\n",
      ["2 /r/n[2]", "- /r/n", "- /r/sum"],
    ],
    [
      "records that wait",
      group("r", computed + digits),
      "n",
      "12\n1\n20\n3\n",
      ["2 /r/n[2]", "- /r/n", "- /r/sum"],
    ],
  ])(
    "hands each violation in %s to onInvalid, or throws the first",
    async (_, body, path, text, places) => {
      const module = await moduleOf(body, path);
      const seen = [];
      const onInvalid = (error) => seen.push(`${error.record ?? "-"} ${error.path}`);
      const write = (options) => textOf(Buffer.concat(pieces(module, [1, 20, 3], options)));
      expect([write({ onInvalid }), seen]).toEqual([text, []]);
      expect([write({ validate: true, onInvalid }), seen.sort()]).toEqual([
        text,
        places.toSorted(),
      ]);
      expect(() => write({ validate: true })).toThrow(/^validation error in record 2/);
    },
  );
});
