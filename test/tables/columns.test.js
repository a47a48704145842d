import { describe, expect, it } from "vitest";
import { compileText } from "../properties/settings.js";
import { simpleType } from "../schema/schema-text.js";
import { binary, bytesOf, element, group, line, many, textSchema } from "../streaming/schemas.js";
import { arrowRows } from "./readers.js";

/** A module for a file of records. */
function tableOf(members, { framing = line, types = "", sequence = 'dfdl:separator=","' } = {}) {
  const body = group("file", group("row", members, sequence, `${many} ${framing}`)) + types;
  return compileText(textSchema(body), { records: "row", only: "columns,csv" });
}

const binaryTableOf = (members) => tableOf(members, { framing: "", sequence: "" });

function rowsOf(cursor) {
  const rows = [];
  while (cursor.advance()) rows.push(...arrowRows(cursor.toArrow()));
  return rows;
}

const packed = (bytes, point) => `dfdl:representation="binary" dfdl:binaryNumberRep="packed"
  dfdl:lengthKind="explicit" dfdl:length="${bytes}"
  dfdl:binaryPackedSignCodes="C D F C" dfdl:binaryDecimalVirtualPoint="${point}"`;

const calendar = (name, type, pattern, zone) =>
  element(
    name,
    type,
    `dfdl:calendarPatternKind="explicit" dfdl:calendarPattern="${pattern}" dfdl:calendarTimeZone="${zone}"`,
  );

describe("numbers", () => {
  it("have the precision and the scale that their bytes prove", async () => {
    const { columns } = await binaryTableOf(
      element("price", "xs:decimal", packed(5, 2)) +
        element("tiny", "xs:decimal", packed(1, 4)) +
        element("round", "xs:decimal", packed(1, -3)) +
        element("wide", "xs:decimal", packed(16, 3)) +
        element("huge", "xs:decimal", packed(20, 1)) +
        element("count", "xs:integer", binary(64)) +
        element("most", "xs:unsignedLong", binary(64)) +
        element("more", "xs:nonNegativeInteger", binary(64)),
    );
    const record = `999999999d7c7d${"9".repeat(31)}d${"9".repeat(39)}c8000000000000000${"ff".repeat(16)}`;
    const cursor = columns(Buffer.from(record.repeat(3), "hex"));
    expect(
      cursor.fields.map(({ type, precision, scale }) => (precision ? [precision, scale] : type)),
    ).toEqual([[9, 2], [4, 4], [4, 0], [31, 3], "string", "int64", "uint64", [20, 0]]);
    const row = {
      price: "-9999999.99",
      tiny: "0.0007",
      round: "-7000",
      wide: `-${"9".repeat(28)}.999`,
      huge: `${"9".repeat(38)}.9`,
      count: "-9223372036854775808",
      most: "18446744073709551615",
      more: "18446744073709551615",
    };
    expect(rowsOf(cursor)).toEqual([row, row, row]);
  });

  it("are text unless facets declare a scale, and fail rather than round", async () => {
    const pattern = 'dfdl:textNumberPattern="0.##"';
    const { columns } = await tableOf(
      element("free", "xs:decimal", pattern) + element("money", "Money", pattern),
      {
        types: simpleType("Money", "xs:decimal", "totalDigits=4 fractionDigits=2"),
      },
    );
    for (const bad of ["1.005", "12345"]) {
      const cursor = columns(bytesOf(`1.23456,9999\n-0.5,-0.50\n1E3,0.1\n1,${bad}\n1,1\n`));
      expect(cursor.advance()).toBe(true);
      expect(arrowRows(cursor.toArrow())).toEqual([
        { free: "1.23456", money: "9999" },
        { free: "-0.5", money: "-0.5" },
        { free: "1000", money: "0.1" },
      ]);
      const message = `validation error in record 4 at /file/row/money: "${bad}" does not fit its column, decimal(6, 2)`;
      expect(() => cursor.advance()).toThrow(message);
      expect(() => cursor.advance()).toThrow(message);
    }
  });

  it("do not fail for a branch that is given up", async () => {
    const amount = element("amount", "Whole", 'dfdl:textNumberPattern="0.#" dfdl:terminator=";"');
    const { columns } = await tableOf(
      `<xs:choice>${group("sum", amount + element("unit", "xs:int"))}${element("note", "xs:string")}</xs:choice>`,
      { types: simpleType("Whole", "xs:decimal", "fractionDigits=0") },
    );
    expect(rowsOf(columns(bytesOf("1;2\n1.5;x\n3;4\n")))).toEqual([
      { sum: { amount: "1", unit: "2" }, note: null },
      { sum: null, note: "1.5;x" },
      { sum: { amount: "3", unit: "4" }, note: null },
    ]);
  });
});

it("keeps instants, and keeps as text the zones that a date would lose", async () => {
  const { columns } = await tableOf(
    calendar("day", "xs:date", "yyyyMMdd", "UTC+09:00") +
      calendar("zonedDay", "xs:date", "yyyyMMddZ", "") +
      calendar("clock", "xs:time", "HHmmssSSS", "") +
      calendar("local", "xs:dateTime", "yyyyMMddHH", "") +
      calendar("instant", "xs:dateTime", "yyyyMMddHHZ", "") +
      calendar("assumed", "xs:dateTime", "yyyyMMddHH", "Europe/Berlin"),
  );
  const cursor = columns(
    bytesOf("19691231,20240229-0500,235959999,1900010105,2024010100+0530,2024070112\n".repeat(2)),
  );
  expect(cursor.fields.map(({ type, zone = "" }) => type + zone).join(" ")).toBe(
    "date+09:00 string time timestamp timestampUTC timestampUTC",
  );
  const row = {
    day: -86_400_000,
    zonedDay: "2024-02-29-05:00",
    clock: 86_399_999,
    local: Date.UTC(1900, 0, 1, 5),
    instant: Date.UTC(2023, 11, 31, 18, 30),
    assumed: Date.UTC(2024, 6, 1, 10),
  };
  expect(rowsOf(cursor)).toEqual([row, row]);
});

it("takes counts from an epoch, wide fields and nils straight from their bytes", async () => {
  const epoch = (name, rep) =>
    element(
      name,
      "xs:dateTime",
      `dfdl:representation="binary" dfdl:lengthKind="implicit" dfdl:binaryCalendarRep="${rep}"
      dfdl:binaryCalendarEpoch="1970-01-01T00:00:00+01:00"`,
    );
  const nil =
    'nillable="true" dfdl:nilKind="literalCharacter" dfdl:nilValue="%#r40;" dfdl:encoding="ISO-8859-1"';
  const { columns } = await binaryTableOf(
    epoch("seconds", "binarySeconds") +
      epoch("milliseconds", "binaryMilliseconds") +
      element("packed", "xs:decimal", `${packed(10, 2)} ${nil}`) +
      element("binary", "xs:decimal", `${binary(64)} dfdl:binaryDecimalVirtualPoint="1"`),
  );
  const records = [
    "ffffffff 0000018c80000001 0000000000000012345d fffffffffffffff1",
    "7fffffff ffffffff00000000 0009007199254740993c 7fffffffffffffff",
    `00000000 0000000000000000 ${"40".repeat(10)} 0000000100000000`,
  ].join("");
  const hour = 3_600_000;
  const rows = [
    {
      seconds: -1000 - hour,
      milliseconds: 0x18c80000001 - hour,
      packed: "-123.45",
      binary: "-1.5",
    },
    {
      seconds: 0x7fffffff * 1000 - hour,
      milliseconds: -(2 ** 32) - hour,
      packed: "90071992547409.93",
      binary: "922337203685477580.7",
    },
    { seconds: -hour, milliseconds: -hour, packed: null, binary: "429496729.6" },
  ];
  expect(rowsOf(columns(Buffer.from(records.replaceAll(" ", "").repeat(2), "hex")))).toEqual([
    ...rows,
    ...rows,
  ]);
});

it("refuses a second occurrence of an element that has one cell", async () => {
  const kinds = [
    'dfdl:occursCountKind="parsed"',
    'dfdl:occursCountKind="expression" dfdl:occursCount="{ ../n }"',
  ];
  for (const kind of kinds) {
    const { columns } = await tableOf(
      element("n", "xs:int") + element("x", "xs:int", `minOccurs="0" ${kind}`),
    );
    expect(rowsOf(columns(bytesOf("0\n1,5\n0\n"))).map(({ x }) => x)).toEqual([null, "5", null]);
    expect(() => rowsOf(columns(bytesOf("0\n2,5,6\n")))).toThrow(
      /record 2 at \/file\/row\/x: .* more than once/,
    );
  }
});

it("copies UTF-8 only if it is well-formed", async () => {
  const { columns } = await tableOf(
    element("text", "xs:string", 'dfdl:encodingErrorPolicy="replace"'),
  );
  const texts = [
    "61",
    "c3a9e282acf09f9880",
    "c080",
    "e08080",
    "eda080",
    "f4908080",
    "e282",
    "80",
    "efbbbf61",
  ];
  const data = Buffer.from(`${texts.join("0a")}0a`.replace("e2820a", "e282610a"), "hex");
  const cursor = columns(data);
  cursor.advance();
  const { values, offsets } = cursor.current.columns.text;
  expect(() =>
    new TextDecoder("utf-8", { fatal: true }).decode(values.subarray(0, offsets[texts.length])),
  ).not.toThrow();
  expect(arrowRows(cursor.toArrow())[1].text).toBe("é€😀");
});

describe("batches", () => {
  const numbers = () => tableOf(element("n", "xs:int"));
  const lengthsOf = (cursor) => {
    const lengths = [];
    while (cursor.advance()) lengths.push(cursor.current.length);
    return lengths;
  };

  it("reuse their arrays", async () => {
    const cursor = (await numbers()).columns(bytesOf("1\n2\n3\n"), { batchSize: 2 });
    cursor.advance();
    const { values } = cursor.current.columns.n;
    expect([...values]).toEqual([1, 2]);
    cursor.advance();
    expect([cursor.current.length, values[0], cursor.count]).toEqual([1, 3, 3]);
  });

  it("wait to be full only if asked", async () => {
    const { columns } = await numbers();
    for (const [fillsBatches, expected] of [
      [false, [[2, 1], []]],
      [true, [[2], [1]]],
    ]) {
      const cursor = columns(undefined, { batchSize: 2, fillsBatches });
      cursor.push(bytesOf("1\n2\n3\n"));
      const early = lengthsOf(cursor);
      cursor.end();
      expect([early, lengthsOf(cursor)]).toEqual(expected);
    }
    expect(() => columns(undefined, { batchSize: 0 })).toThrow(/batchSize must be/);
  });

  it("gather the records of many datagrams", async () => {
    const cursor = (await numbers()).columns(undefined, { batchSize: 3, fillsBatches: true });
    const batches = ["1\n2\n", "3\n4\n", "5\n"].map((text) => {
      cursor.reset(bytesOf(text));
      return rowsOf(cursor);
    });
    cursor.end();
    expect([...batches, rowsOf(cursor)].map((rows) => rows.map(({ n }) => n).join())).toEqual([
      "",
      "1,2,3",
      "",
      "4,5",
    ]);
  });

  it("have nothing of a bad record", async () => {
    const { columns } = await tableOf(
      element("name", "xs:string") + element("n", "xs:int", 'maxOccurs="3"'),
    );
    const bad = [];
    const cursor = columns(bytesOf("a,1\nb,2\nwrong,3,4,x\nc,5,6\nd,7\n"), {
      onBadRecord: ({ byteOffset }) => bad.push(byteOffset),
    });
    expect(rowsOf(cursor).map(({ name, n }) => name + n)).toEqual(["a1", "b2", "c5,6", "d7"]);
    expect(bad).toEqual([8]);
  });
});

describe("CSV", () => {
  async function csvOf(members, text, options) {
    const chunks = [];
    const { csvConverter } = await tableOf(members, { sequence: 'dfdl:separator="|"' });
    const converter = csvConverter((bytes) => chunks.push(bytes.slice()), options);
    converter.push(bytesOf(text));
    converter.end();
    return Buffer.concat(chunks).toString();
  }

  it("flattens, quotes, and tells null from empty", async () => {
    const nil =
      'nillable="true" dfdl:nilKind="literalValue" dfdl:nilValue="-" dfdl:nilValueDelimiterPolicy="none"';
    const members =
      group("to", element("town", "xs:string", nil)) + element("tag", "xs:string", many);
    expect(await csvOf(members, 'a,"b"|x"|\\\n-\n|é\n')).toBe(
      'to/town,tag\n"a,""b""","[""x\\"""",""\\\\""]"\n,"[]"\n"","[""é""]"\n',
    );
    expect(await csvOf(members, "")).toBe("to/town,tag\n");
  });

  it("keeps strings from running as formulas if asked, and leaves numbers", async () => {
    const members = element("text", "xs:string") + element("n", "xs:decimal");
    const data = ["=1", "+1", "-1", "@a", "\tb", " =1", "＝1", "a;=1", "a=1"]
      .map((each) => `${each}|-1\n`)
      .join("");
    expect(await csvOf(members, data)).toBe(`text,n\n${data.replaceAll("|", ",")}`);
    expect((await csvOf(members, data, { escapeFormulas: true })).split(",-1\n")).toEqual([
      `text,n\n"'=1"`,
      `"'+1"`,
      `"'-1"`,
      `"'@a"`,
      `"'\tb"`,
      `"' =1"`,
      `"'＝1"`,
      '"a;=1"',
      "a=1",
      "",
    ]);
  });
});
