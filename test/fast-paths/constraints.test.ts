import { expect, it } from "vitest";
import { binary, element, group, moduleOf } from "../streaming/schemas.js";
import { calculated } from "./schemas.js";

const everyByte = Array.from({ length: 256 }, (_, byte) => byte);
const listed = (values) => values.map((each) => `<xs:enumeration value="${each}"/>`).join("");
const odd = everyByte.filter((each) => each % 2 === 1);

it.each([
  ["no facet", "", everyByte],
  ["an enumeration", listed([9, 3, 4, 5, 255]), [3, 4, 5, 9, 255]],
  ["a long enumeration", listed(odd), odd],
  ["bounds too", `${listed([1, 2, 3])}<xs:maxExclusive value="4"/>`, [1, 2, 3]],
])("dfdl:checkConstraints of an integer with %s", async (_, facets, expected) => {
  const type = `<xs:simpleType name="T"><xs:restriction base="xs:unsignedLong">${facets}</xs:restriction></xs:simpleType>`;
  const holds = calculated("holds", "dfdl:checkConstraints(../n)", "xs:boolean");
  const { parse } = await moduleOf(group("r", element("n", "T", binary(8)) + holds) + type);
  expect(everyByte.filter((byte) => parse(Uint8Array.of(byte)).holds)).toEqual(expected);
});
