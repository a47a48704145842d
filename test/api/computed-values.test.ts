import { expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import { delimited, element, many, parent, schemaFile, sequence } from "../explain/formats.js";

/** Each size looks forward, and its digits vary, so that a row is written more than once. */
const row = sequence(
  `<xs:element name="size" dfdl:outputValueCalc="{ dfdl:valueLength(../text, 'bytes') }">
    <xs:simpleType><xs:restriction base="xs:int"><xs:maxInclusive value="2"/></xs:restriction></xs:simpleType>
  </xs:element>${element("text", "string")}`,
  'dfdl:separator=","',
);
const rows = [{ size: 9, text: "ab" }, { size: 1, text: "abc" }, { text: "a" }];
const load = () =>
  compile({
    schema: schemaFile(delimited, sequence(parent("row", row, many), 'dfdl:separator=";"')),
    records: "row",
  });
const violation = { path: "/r/row[2]/size", reason: expect.stringContaining("maxInclusive") };

it("validates each computed value once, and not the one that it replaces", async () => {
  const format = await load();
  const [invalid, valid] = [{ row: rows }, { row: [rows[0]] }];
  expect(format.safeUnparse(invalid, { validate: true })).toMatchObject({
    validationErrors: [violation],
  });
  expect(format.safeUnparse(invalid)).toMatchObject({ validationErrors: [] });
  expect(format.safeUnparse(valid, { validate: true })).toMatchObject({ validationErrors: [] });
  expect(() => format.unparseInto(invalid, new Uint8Array(99), 0, { validate: true })).toThrow(
    "row[2]/size",
  );
  expect(format.validate(invalid)).toMatchObject([{ path: "/r/row[1]/size" }]);
});

it("does the same record by record", async () => {
  const errors: unknown[] = [];
  const writer = (await load()).writer({
    validate: true,
    onInvalid: (error) => errors.push(error),
  });
  const pieces = [...rows.map((each) => writer.write(each)), writer.end()];
  expect(Buffer.concat(pieces).toString()).toBe("2,ab;3,abc;1,a");
  expect(errors).toMatchObject([violation]);
});
