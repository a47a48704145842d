import { expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import { readXml } from "../../generator/xml/read-xml.js";
import { binary, element, group, textSchema } from "../streaming/schemas.js";

it("reads five and six whole bytes as numbers, in either order and with either sign", async () => {
  const bytes = Buffer.from("f1e2d3c4b5a6", "hex");
  const fields = [5, 6].flatMap((length) =>
    [
      ["unsignedLong", "bigEndian", bytes.readUIntBE(0, length)],
      ["unsignedLong", "littleEndian", bytes.readUIntLE(0, length)],
      ["long", "bigEndian", bytes.readIntBE(0, length)],
      ["long", "littleEndian", bytes.readIntLE(0, length)],
    ].map(([type, order, value]) => ({ length, type, order, value })),
  );
  const members = fields.map(({ length, type, order }, at) =>
    element(`f${at}`, `xs:${type}`, `${binary(length * 8)} dfdl:byteOrder="${order}"`),
  );
  const schema = readXml(textSchema(group("r", members.join(""))), "test.xsd");
  const module = await compile({ schema, int64: "number" });
  const data = Buffer.concat(fields.map(({ length }) => bytes.subarray(0, length)));
  expect(Object.values(module.parse(data))).toEqual(fields.map(({ value }) => value));
});
