import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import { annotation } from "../schema/schema-text.js";
import { byPrefix, digits, framings, sift, sized, sizeType, statement } from "./framings.js";
import { binary, bytesOf, element, group, line, many, moduleOf, readAll } from "./schemas.js";

const moduleFor = (name: string) => moduleOf(framings[name]!.schema, framings[name]!.records);
const rows = (members: string, attributes = line, sequence = "") =>
  group("row", members, sequence, `${many} ${attributes}`);
const computed = (name: string, value: string) =>
  element(name, "xs:int", `dfdl:inputValueCalc="{ ${value} }"`);
const v = element("v", "xs:int");
const onBadRecord = () => {};

/** The good values, the bad texts, and the path of an error that ends the job. */
function summary(module, data: string | Uint8Array, options = {}) {
  const { records, bad, error } = sift(module, data, undefined, options);
  expect(sift(module, data, 1, options)).toMatchObject({ records, bad });
  const parts = [records.map((each) => each.v), bad.map(({ text }) => text)];
  return error ? [...parts, error.path] : parts;
}

describe("a record that no separator follows", async () => {
  const module = await moduleFor("infix separators");

  it.each([undefined, 1])("is not delivered before the error, in chunks of %s", (size) => {
    const data = bytesOf("1,22\n3,4455\n5,66");
    const { kind, path, byteOffset, expected } = module.safeParse(data).error;
    expect(readAll(module, data, size)).toMatchObject({
      records: [{ v: 1, w: 22 }],
      error: { record: 2, kind, path, byteOffset, expected },
    });
  });

  it("waits for the byte after it", () => {
    const cursor = module.cursor();
    cursor.push(bytesOf("1,22"));
    expect(cursor.advance()).toBe(false);
    cursor.push(bytesOf("\n"));
    expect(cursor.advance()).toBe(true);
  });

  it("is good if the trailer starts there", async () => {
    const body = group("body", rows(digits("v", 1), ""), 'dfdl:separator=","');
    const test = '<dfdl:assert test="{ . eq fn:count(../body/row) }"/>';
    const total = statement("total", "xs:int", 'dfdl:initiator="="', test);
    const counted = await moduleOf(group("r", body + total), "body/row");
    expect(readAll(counted, bytesOf("1,2=2"), 1).records).toEqual([{ v: 1 }, { v: 2 }]);
    expect(summary(counted, "1,2=2,3=3")).toEqual([[1, 3], [",2=2"]]);
  });

  it("is not delivered from an unordered sequence", async () => {
    const members = digits("v", 1, `${many} dfdl:occursCountKind="parsed" dfdl:initiator="V"`);
    const sequence = 'dfdl:sequenceKind="unordered" dfdl:separator=","';
    const unordered = await moduleOf(group("r", members, sequence), "v");
    expect(readAll(unordered, bytesOf("V1,V23,V4"), 1)).toMatchObject({
      records: [1],
      error: { record: 2 },
    });
    expect(() => unordered.cursor(undefined, { onBadRecord })).toThrow(/any order/);
  });
});

describe("the error of a bad record", () => {
  it("has its path through the blocks, and its place in the input", async () => {
    const { bad } = sift(await moduleFor("blocks with a header"), "H1\n1,22\nH2\n2,22\n3,2x\n", 2);
    expect(bad).toMatchObject([
      { start: 16, record: 3, path: "/r/batch[2]/row[2]/w", byteOffset: 18, leftOver: false },
    ]);
  });

  it("is the failure that got furthest, though a choice has suppressed it", async () => {
    const { bad } = sift(await moduleFor("a choice of lines"), "V1\nVx\n");
    expect(bad).toMatchObject([{ path: "/r/row[2]/v", found: '"x"' }]);
  });
});

describe("faults that the data causes", () => {
  const number = (name: string) => element(name, "xs:int", 'dfdl:terminator=":"');
  const counted = `${many} dfdl:occursCountKind="expression" dfdl:occursCount="{ ../v }"`;
  const dispatch = `<xs:choice dfdl:choiceDispatchKey="{ key }">
    <xs:sequence dfdl:choiceBranchKey="a"/></xs:choice>`;
  const variable = annotation('<dfdl:defineVariable name="name" type="xs:string"/>');
  const renewed = annotation('<dfdl:newVariableInstance ref="name"/>');
  const setter = statement(
    "e",
    "xs:string",
    sized(5),
    '<dfdl:setVariable ref="name" value="{ . }"/>',
  );
  const encoded = element("s", "xs:string", `${sized(1)} dfdl:encoding="{ $name }"`);

  describe.each([
    ["a negative length", element("s", "xs:string", sized("{ ../v }")), "1:a", "-1:a", "schema"],
    ["a negative count", digits("n", 1, counted), "1:5", "-1:5", "schema"],
    ["a count beyond the limit", digits("n", 1, counted), "1:5", "999999999:5", "limit"],
    [
      "an index out of bounds",
      digits("n", 1, many) + computed("c", "../n[../v]"),
      "1:5",
      "2:5",
      "schema",
    ],
    ["an empty dispatch key", element("key", "xs:string") + dispatch, "1:a", "1:", "schema"],
    [
      "an unknown encoding",
      `<xs:sequence>${renewed}${setter}${encoded}</xs:sequence>`,
      "1:UTF-8a",
      "1:UTF-9a",
      "schema",
    ],
  ])("such as %s", (_, members, good, bad, kind) => {
    it.each(["row", undefined])("go to onBadRecord, with records at %s", async (records) => {
      const content = number("v") + members;
      const root = records ? group("r", rows(content)) : group("m", content, "", line);
      const module = await moduleOf(variable + root, records);
      for (const size of [undefined, 1]) {
        const result = sift(module, [bad, good, bad, good, ""].join("\n"), size);
        const reported = { text: `${bad}\n`, kind };
        expect(result).toMatchObject({ records: [{ v: 1 }, { v: 1 }], bad: [reported, reported] });
        expect(result.error).toBeUndefined();
      }
    });
  });

  it("do not include a bad option, which would make every record bad", async () => {
    const external = '<dfdl:defineVariable name="name" type="xs:string" external="true"/>';
    const module = await moduleOf(annotation(external) + group("r", rows(encoded)), "row");
    expect(sift(module, "a\n", 1, { variables: { name: "UTF-9" } })).toMatchObject({
      bad: [],
      error: { kind: "schema" },
    });
  });
});

describe("a bad record whose end is lost", () => {
  it("ends where records parse again, or where recordLength says, or else ends the job", async () => {
    const module = await moduleFor("a prefixed length");
    expect(summary(module, "041,22-12,22043,22")).toEqual([[1, 3], ["-12,22"]]);
    const data = "041,22-12,2204x,22";
    expect(summary(module, data)).toEqual([[1], [], "/r/row[2]"]);
    expect(summary(module, data, { recordLength: () => 6 })).toEqual([[1], ["-12,22", "04x,22"]]);
  });

  it("takes the rest of its block at most", async () => {
    const module = await moduleFor("blocks with a length");
    expect(summary(module, "18041,22-12,22043,2206044,22")).toEqual([[1, 3, 4], ["-12,22"]]);
    expect(summary(module, "18041,22-12,2204x,2206044,22")).toEqual([[1, 4], ["-12,2204x,22"]]);
    expect(summary(module, "12041,22992,2206044,22")).toEqual([[1, 4], ["992,22"]]);
  });

  it("takes the rest of the input if it is cut short, or its quote never closes", async () => {
    expect(summary(await moduleFor("a prefixed length"), "041,22042,")).toEqual([[1], ["042,"]]);
    expect(summary(await moduleFor("quotes"), '1,a\n2,"b\n3,c\n')).toEqual([[1], ['2,"b\n3,c\n']]);
  });

  it("is refused beforehand if the record's terminator may also lie inside it", async () => {
    const notes = element("note", "xs:string", `${many} dfdl:initiator="#" ${line}`);
    const module = await moduleOf(group("r", rows(notes + v)), "row");
    expect(() => module.cursor(undefined, { onBadRecord })).toThrow(
      /needs the option recordLength/,
    );
  });
});

it("finds the end of a bad line after a header that ends inside a byte", async () => {
  const module = await moduleOf(group("r", element("h", "xs:int", binary(3)) + rows(v)), "row");
  expect(summary(module, "@xx\n2\n")).toEqual([[2], ["@xx\n"]]);
});

describe("blocks", () => {
  it("may end in fill", async () => {
    const block = group(
      "batch",
      rows(digits("v", 2), ""),
      "",
      `${many} ${sized(6)} dfdl:fillByte="_"`,
    );
    const module = await moduleOf(group("r", block), "batch/row");
    expect(summary(module, "11____22xx__")).toEqual([[11, 22], ["xx"]]);
  });

  it("may follow each other with nothing between", async () => {
    const pair = group("row", digits("v", 1), "", 'minOccurs="0" maxOccurs="2"');
    const module = await moduleOf(
      group("r", group("batch", pair, 'dfdl:separator=","', many)),
      "batch/row",
    );
    expect(summary(module, "1,23,x")).toEqual([[1, 2, 3], [",x"]]);
    expect(readAll(module, bytesOf("1,23,4"), 1).records).toHaveLength(4);
  });

  it("may be absent between separators, which makes no record bad", async () => {
    const body = group(
      "body",
      group("row", digits("v", 1), "", 'maxOccurs="unbounded"'),
      'dfdl:separator=","',
      'minOccurs="0"',
    );
    const positional = 'dfdl:separator=";" dfdl:separatorSuppressionPolicy="trailingEmpty"';
    const members = element("h", "xs:int") + body + element("t", "xs:int");
    const module = await moduleOf(group("r", members, positional), "body/row");
    expect(summary(module, "1;;2")).toEqual([[], []]);
    expect(summary(module, "1;x,3;2")).toEqual([[3], ["x"]]);
  });

  it("end a bad record at their own delimiter", async () => {
    const block = group("batch", rows(v, ""), 'dfdl:separator=","', `${many} ${line}`);
    const module = await moduleOf(group("r", block), "batch/row");
    expect(summary(module, "1,x\ny,2\n3\n")).toEqual([
      [1, 2, 3],
      [",x", "y"],
    ]);
  });

  it("do not pass off a bad header as a bad record, once it is known to be one", async () => {
    const batch = group(
      "batch",
      element("h", "xs:int", line) + rows(v),
      "",
      `${many} dfdl:initiator="H"`,
    );
    const module = await moduleOf(group("r", batch, 'dfdl:initiatedContent="yes"'), "batch/row");
    expect(summary(module, "H1\n1\nx\nHx\n2\n")).toEqual([[1], ["x\n"], "/r/batch[2]/h"]);
  });

  it("are reported where a bad one would make DFDL discard the rest", async () => {
    const batch = group("batch", rows(digits("v", 1), ""), "", `${many} ${byPrefix}`);
    const module = await moduleOf(sizeType + group("r", batch, "", byPrefix), "batch/row");
    expect(summary(module, "070212xx3")).toEqual([[1, 2], ["xx3"]]);
  });

  it("are one bad record each if they have a length, and fail before their records", async () => {
    const members = digits("h", 1) + rows(digits("v", 1), "");
    const batch = group("batch", members, "", `${many} ${byPrefix}`);
    const module = await moduleOf(sizeType + group("r", batch), "batch/row");
    expect(summary(module, "0301202x30204090567")).toEqual([
      [1, 2, 4],
      ["02x3", "090567"],
    ]);
    expect(sift(module, "0301202x3").bad).toMatchObject([{ record: 3, path: "/r/batch[2]/h" }]);
    expect(summary(module, "03012-10204")).toEqual([[1, 2], [], "/r/batch[2]"]);
  });

  it("are read in memory that does not grow", async () => {
    const cursor = (await moduleFor("blocks with a length")).cursor(undefined, {
      onBadRecord,
      recordLength(bytes) {
        mostBytes = Math.max(mostBytes, bytes.buffer.byteLength);
        return 6;
      },
    });
    let mostBytes = 0;
    const chunk = bytesOf(`${`96${"041,22".repeat(16)}`.repeat(300)}0604x,22`);
    for (let turn = 0; turn < 40; turn++) {
      cursor.push(chunk);
      while (cursor.advance());
    }
    expect(cursor.count).toBe(40 * 4801);
    expect(mostBytes).toBeLessThan(chunk.length * 10);
  });
});

it("passes over a bad record inside a layer", async () => {
  const layer = `xmlns:dfdlx="http://www.ogf.org/dfdl/dfdl-1.0/extensions"
    xmlns:gz="urn:org.apache.daffodil.layers.gzip" dfdlx:layer="gz:gzip"`;
  const gzip = `<xs:import namespace="urn:org.apache.daffodil.layers.gzip"
    schemaLocation="/org/apache/daffodil/layers/xsd/gzipLayer.dfdl.xsd"/>`;
  const content = `<xs:sequence ${layer}>${rows(v)}</xs:sequence>`;
  const module = await moduleOf(group("r", content), "row", gzip);
  expect(summary(module, gzipSync("1\nx\n3\ny\n"))).toEqual([
    [1, 3],
    ["x\n", "y\n"],
  ]);
});

it.each([undefined, 1])(
  "passes over the bad rows of the CSV example, in chunks of %s",
  async (size) => {
    const schema = fileURLToPath(new URL("../../examples/csv/csv.dfdl.xsd", import.meta.url));
    const bad = ['b,"\xff\r\nc,d"\r\n\r\n', '"f"g,"\nh"\n', 'j,"k\nl\n'];
    const data = Buffer.from(`a\r\n${bad[0]}e\n${bad[1]}i\n${bad[2]}`, "latin1");
    const result = sift(await compile({ schema, records: "row" }), data, size);
    expect(result.records).toEqual([{ field: ["a"] }, { field: ["e"] }, { field: ["i"] }]);
    expect(result.bad.map(({ length }) => length)).toEqual(bad.map(({ length }) => length));
  },
);

it.each(["row", undefined])(
  "ends the job when bad records take too much work, at %s",
  async (records) => {
    const never = statement("e", "xs:string", sized(0), '<dfdl:assert test="{ fn:false() }"/>');
    const counted = `${many} dfdl:occursCountKind="expression" dfdl:occursCount="{ ../v }"`;
    const tries = `<xs:element name="try" ${counted}><xs:complexType>
    <xs:choice>${never}<xs:sequence/></xs:choice></xs:complexType></xs:element>`;
    const content = digits("v", 6) + tries;
    const root = records ? group("r", rows(content)) : group("m", content, "", line);
    const limits = { maxEmptyOccurrences: Infinity };
    const { bad, error } = sift(await moduleOf(root, records), "300000x\n".repeat(20), undefined, {
      limits,
    });
    expect(error.message).toMatch(/maxFailuresPerByte/);
    expect(bad.length).toBeLessThan(5);
  },
);

describe("what a bad record leaves behind", () => {
  const earlier = "../../row[dfdl:occursIndex() - 1]/sum";
  const sum = computed("sum", `if (dfdl:occursIndex() eq 1) then ../v else ../v + ${earlier}`);

  it("is nothing that a later record could read", async () => {
    const module = await moduleOf(group("r", rows(v + sum)), "row");
    const { records, bad } = sift(module, "1\n2\nx\n4\ny\n5\n", 1);
    expect(records.map((each) => each.sum)).toEqual([1, 3, 7, 12]);
    expect(bad.map(({ path }) => path)).toEqual(["/r/row[3]/v", "/r/row[5]/v"]);
  });

  it("is its index, where no expression reads other records", async () => {
    const module = await moduleOf(
      group("r", rows(v + computed("at", "dfdl:occursIndex()"))),
      "row",
    );
    expect(sift(module, "1\nx\n3\n").records.map(({ at }) => at)).toEqual([1, 3]);
  });

  it("cannot be both", async () => {
    const weights = element("weight", "xs:int", `${many} dfdl:initiator="#" ${line}`);
    const weight = computed("own", "../../weight[dfdl:occursIndex()]");
    const module = await moduleOf(group("r", weights + rows(v + sum + weight)), "row");
    const options = { onBadRecord, recordLength: () => 2 };
    expect(() => module.cursor(undefined, options)).toThrow(/cannot be used/);
  });

  it("is no variable that it set", async () => {
    const variable = '<dfdl:defineVariable name="last" type="xs:int" defaultValue="0"/>';
    const setter = statement(
      "e",
      "xs:int",
      'dfdl:initiator="!" dfdl:terminator=":" minOccurs="0"',
      '<dfdl:setVariable ref="last" value="{ . }"/>',
    );
    const root = group("r", rows(setter + v + computed("seen", "$last")));
    const { records } = sift(await moduleOf(annotation(variable) + root, "row"), "!7:x\n1\n!8:2\n");
    expect(records.map(({ seen }) => seen)).toEqual([0, 8]);
  });

  it("is nothing in the trailer, which it may have looked like", async () => {
    const note = element("note", "xs:string", `minOccurs="0" dfdl:initiator="#" ${line}`);
    const module = await moduleOf(group("r", rows(v) + note), "row");
    expect(sift(module, "1\n#a\n2\n").document).toEqual({ row: [] });
  });
});
