import fc from "fast-check";
import { expect, it } from "vitest";
import { mannerOf } from "../../generator/analysis/plan/formats/backtracking.js";
import { translate } from "../../generator/api/translate.js";
import { readXml } from "../../generator/xml/read-xml.js";
import { annotation } from "../schema/schema-text.js";
import { binary, element, group, many, textSchema } from "../streaming/schemas.js";
import { expectAgreement } from "./agreement.js";
import { bits } from "./schemas.js";

const implicit = 'dfdl:lengthKind="implicit"';
const checked = `<xs:element name="kind" type="xs:unsignedByte" ${binary(8)}>
  ${annotation('<dfdl:assert test="{ . lt 3 }"/>')}</xs:element>`;
const fields =
  bits("a", 4) +
  bits("length", 4) +
  checked +
  element("rest", "xs:hexBinary", 'dfdl:lengthKind="explicit" dfdl:length="{ 2 idiv ../length }"');
const records = (occurs: string) => group("record", fields, "", `${implicit} ${occurs}`);

it.each([
  ["straightThrough", bits("head", 8) + records("")],
  ["untilFailure", bits("head", 8) + records(many)],
  ["untilFailure", group("body", records('maxOccurs="2"'), "", implicit)],
  ["backtracking", records(many) + bits("tail", 8)],
])("a parser that runs as %s gives the errors of the general one", async (manner, members) => {
  const body = group("root", members, "", implicit);
  const { document } = await translate({ schema: readXml(textSchema(body), "test.xsd") });
  expect(mannerOf(document.root)).toBe(manner);
  const data = fc.array(fc.constantFrom(0, 1, 2, 2, 2, 2, 2, 2, 3), { maxLength: 8 });
  await expectAgreement(
    body,
    data.map((bytes) => Uint8Array.from(bytes)),
  );
});
