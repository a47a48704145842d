import fc from "fast-check";
import { expect, test } from "vitest";
import { readXml } from "../../generator/xml/read-xml.js";
import { binarySchema } from "../api/schemas.js";
import { record } from "../schema/schema-text.js";
import { compileText, runs, timeout } from "./settings.js";

const awkward = [..."\r\n\t\0\x1f\x7f\x85 <>&\"'\\]\u2028\ufeff\ufffe\uffff😀", "\ud800", "\udc00"];
const privateUse = [..."\ue000\ue00d\ue01f\ue020\ue800\uefff\uf0fe\uf0ff\uf8ff", "&#x0000E000;"];
const unit = fc.oneof(fc.constantFrom(...awkward, ...privateUse), fc.fullUnicode());

const decimals = fc
  .tuple(
    fc.bigInt({ min: -(10n ** 80n), max: 10n ** 80n }),
    fc.stringMatching(/^(\.\d{0,80}[1-9])?$/),
  )
  .map((parts) => parts.join(""));
const instants = fc
  .date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true })
  .map((date) => date.toISOString().slice(0, 19));

const values = {
  string: fc.string({ unit }),
  float: fc.float(),
  double: fc.double(),
  long: fc.bigIntN(64),
  unsignedLong: fc.bigUintN(64),
  integer: fc.bigIntN(400),
  int: fc.integer(),
  decimal: decimals,
  hexBinary: fc.uint8Array(),
  dateTime: instants,
};

const members = Object.keys(values).map(
  (
    type,
  ) => `<xs:element name="${type}" type="xs:${type}" nillable="true" minOccurs="0" maxOccurs="9"
    dfdl:representation="text" dfdl:encoding="ISO-8859-1" dfdl:lengthKind="delimited" dfdl:initiator="${type}" dfdl:terminator=";"
    dfdl:nilKind="literalValue" dfdl:nilValue="%ES;" dfdl:nilValueDelimiterPolicy="initiator"/>`,
);
const module = await compileText(binarySchema(record(members.join(""))));

const infosets = fc.record(
  Object.fromEntries(
    Object.entries(values).map(([type, each]) => [
      type,
      fc.array(fc.option(each), { maxLength: 3 }),
    ]),
  ),
);

test.for(["Xml", "Json"])("every value comes back from to%s", { timeout }, (form) => {
  const property = fc.property(infosets, (infoset) => {
    const text = module[`to${form}`](infoset);
    // Another reader shows that the text is well-formed.
    if (form === "Xml") readXml(text, "infoset.xml");
    else JSON.parse(text);
    expect(module[`from${form}`](Buffer.from(text))).toEqual(infoset);
  });
  fc.assert(property, runs(300));
});

test("a short reference to the private use area stands for a control character", () => {
  const { string } = module.fromXml("<r><string>&#xE000;\ue001<![CDATA[\ue002]]></string></r>");
  expect(string).toEqual(["\0\x01\x02"]);
});
