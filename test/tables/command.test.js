import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { expect, it } from "vitest";
import { runCommand } from "../../generator/cli/program.js";
import { captured, runIn } from "../cli/in-process.js";
import { folderWith } from "../schema/schema-text.js";
import { element, group, line, many, textSchema } from "../streaming/schemas.js";
import { arrowRows } from "./readers.js";

async function query(sql) {
  const connection = await (
    await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" })
  ).connect();
  return (await connection.runAndReadAll(sql)).getRowsJson();
}

const calendar = (pattern) =>
  `dfdl:calendarPatternKind="explicit" dfdl:calendarPattern="${pattern}" dfdl:calendarTimeZone=""`;
const members = [
  element("id", "xs:unsignedLong"),
  element("big", "xs:integer"),
  element("day", "xs:date", calendar("yyyyMMdd")),
  element("clock", "xs:time", calendar("HHmm")),
  element("moment", "xs:dateTime", calendar("yyyyMMddHH")),
  element(
    "raw",
    "xs:hexBinary",
    'dfdl:encoding="ISO-8859-1" dfdl:lengthKind="explicit" dfdl:length="1"',
  ),
  `<xs:choice>${element("n", "xs:byte")}${group("word", element("text", "xs:string"))}</xs:choice>`,
  element("more", "xs:int", many),
];
const schema = textSchema(
  group("file", group("row", members.join(""), 'dfdl:separator=","', `${many} ${line}`)),
);
const twoRows = `18446744073709551615,-${"9".repeat(38)},20240229,2359,1969123123,A,-128,1,2\n0,0,00010101,0000,2000010100,B,é\n`;
const folderOf = (data) => folderWith({ "t.xsd": schema, "t.txt": data });

it("writes Parquet that DuckDB reads with its types", async () => {
  const folder = folderOf(twoRows);
  expect(await runIn(folder, "parse -s t.xsd -I parquet -o t.parquet t.txt")).toMatchObject({
    status: 0,
    stderr: "",
  });
  const file = `'${join(folder, "t.parquet")}'`;
  expect((await query(`describe from ${file}`)).map(([, type]) => type).join("; ")).toBe(
    'UBIGINT; DECIMAL(38,0); DATE; TIME; TIMESTAMP; BLOB; TINYINT; STRUCT("text" VARCHAR); INTEGER[]',
  );
  expect(await query(`from ${file}`)).toEqual([
    [
      "18446744073709551615",
      `-${"9".repeat(38)}`,
      "2024-02-29",
      "23:59:00",
      "1969-12-31 23:00:00",
      "A",
      -128,
      null,
      [1, 2],
    ],
    ["0", "0", "0001-01-01", "00:00:00", "2000-01-01 00:00:00", "B", null, { text: "é" }, []],
  ]);
});

it("writes a long Parquet file in compressed row groups", async () => {
  const numbers = textSchema(group("file", element("n", "xs:int", `${many} ${line}`)));
  const folder = folderWith({
    "t.xsd": numbers,
    "t.txt": Array.from({ length: 140_000 }, (_, n) => `${n}\n`).join(""),
  });
  await runIn(folder, "parse -s t.xsd -I parquet -o t.parquet t.txt");
  const file = `'${join(folder, "t.parquet")}'`;
  expect(await query(`select count(distinct n), max(n) from ${file}`)).toEqual([
    ["140000", 139_999],
  ]);
  expect(await query(`select compression from parquet_metadata(${file})`)).toEqual([
    ["SNAPPY"],
    ["SNAPPY"],
  ]);
});

it("writes a table without rows", async () => {
  const folder = folderOf("");
  for (const type of ["parquet", "arrow", "csv"]) {
    expect((await runIn(folder, `parse -s t.xsd -I ${type} -o t.${type} t.txt`)).status).toBe(0);
  }
  expect(await query(`select count(id) from '${join(folder, "t.parquet")}'`)).toEqual([["0"]]);
  expect(arrowRows(readFileSync(join(folder, "t.arrow")))).toEqual([]);
  expect(readFileSync(join(folder, "t.csv"), "utf8")).toBe(
    "id,big,day,clock,moment,raw,n,word/text,more\n",
  );
});

it("passes off no table as whole after an error", async () => {
  const folder = folderOf(`${twoRows}wrong\n`);
  for (const type of ["parquet", "arrow", "csv"]) {
    const { status, stderr } = await runIn(folder, `parse -s t.xsd -I ${type} -o out t.txt`);
    expect([status, existsSync(join(folder, "out"))]).toEqual([6, false]);
    expect(stderr).toMatch(/record 3/);
  }
  const piped = (type) =>
    captured("", () =>
      runCommand(["parse", "-s", join(folder, "t.xsd"), "-I", type, join(folder, "t.txt")]),
    );
  const [arrow, parquet] = [await piped("arrow"), await piped("parquet")];
  expect(() => arrowRows(arrow.stdout)).toThrow();
  expect([parquet.status, parquet.stdout.includes("PAR1", 4)]).toEqual([6, false]);
});

it("keeps bad records aside, and only the columns that are selected", async () => {
  const folder = folderOf(`${twoRows}wrong\n${twoRows}`);
  const { status, stdout } = await runIn(
    folder,
    "parse -s t.xsd -I csv --select day,n --rejects bad t.txt",
  );
  expect([status, stdout]).toEqual([10, `day,n\n${"2024-02-29,-128\n0001-01-01,\n".repeat(2)}`]);
});

it("takes the records inside blocks for rows", async () => {
  const folder = folderWith({ "b.cpy": "       01 R.\n           05 N PIC S9(3)V99 COMP-3.\n" });
  const record = (digits) => `00070000${digits}`;
  writeFileSync(
    join(folder, "b.dat"),
    Buffer.from(`00120000${record("12345c")}${record("00001d")}000b0000${record("00100c")}`, "hex"),
  );
  for (const flags of ["", "--records record", "--select N"]) {
    expect(
      await runIn(folder, `parse -s b.cpy --framing bdw ${flags} -I parquet -o b.parquet b.dat`),
    ).toMatchObject({ status: 0, stderr: "" });
    expect(await query(`select N from '${join(folder, "b.parquet")}'`)).toEqual([
      ["123.45"],
      ["-0.01"],
      ["1.00"],
    ]);
  }
});

it("keeps the same rows when only an array in them is selected", async () => {
  const parts = group("part", element("n", "xs:int"), "", 'maxOccurs="9"');
  const body = group(
    "file",
    group("row", element("id", "xs:int") + parts, 'dfdl:separator=","', `${many} ${line}`),
  );
  const folder = folderWith({ "t.xsd": textSchema(body) });
  const { stdout } = await runIn(folder, "parse -s t.xsd -I csv --select part", "1,2,3\n");
  expect(stdout).toBe('part\n"[{""n"":2},{""n"":3}]"\n');
});

it("takes messages for rows, and says when it leaves out a header", async () => {
  const body = group(
    "file",
    element("title", "xs:string", 'dfdl:terminator=":"') +
      element("n", "xs:int", `${many} dfdl:terminator=";"`),
    "",
    line,
  );
  const folder = folderWith({ "t.xsd": textSchema(body) });
  expect((await runIn(folder, "parse -s t.xsd -I csv --stream", "a:1;2;\nb:\n")).stdout).toBe(
    'title,n\na,"[1,2]"\nb,"[]"\n',
  );
  const { stdout, stderr } = await runIn(folder, "parse -s t.xsd -I csv", "a:1;2;\n");
  expect(stdout).toBe("n\n1\n2\n");
  expect(stderr).toMatch(/warning: the table has only n/);
});
