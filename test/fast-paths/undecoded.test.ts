import fc from "fast-check";
import { expect, it } from "vitest";
import { findBuiltInCharset } from "../../runtime-min/charsets/index.js";
import { bytesOf, element, group, moduleOf } from "../streaming/schemas.js";
import { expectAgreement } from "./agreement.js";

const fixed = (length) => `dfdl:lengthKind="explicit" dfdl:length="${length}"`;
const zoned = (pattern) =>
  `dfdl:textNumberRep="zoned" dfdl:textZonedSignStyle="asciiTranslatedEBCDIC"
   dfdl:textNumberPattern="${pattern}"`;
const padded = `dfdl:textTrimKind="padChar" dfdl:textNumberPadCharacter="%SP;"
  dfdl:textNumberJustification="right"`;
const calendar = (pattern) =>
  `dfdl:calendarPatternKind="explicit" dfdl:calendarPattern="${pattern}"
   dfdl:calendarCheckPolicy="strict"`;

const characters = fc.oneof(
  { arbitrary: fc.constantFrom(..."0011129"), weight: 12 },
  fc.constantFrom(..." -.:}Jé"),
);

const fields = [
  ["xs:string", 'dfdl:encodingErrorPolicy="error"'],
  ["xs:short", ""],
  ["xs:decimal", `${padded} dfdl:textNumberPattern="0.0"`],
  ["xs:int", zoned("000000+")],
  ["xs:decimal", zoned("+0000V00")],
  ["xs:date", calendar("MMddyy")],
  ["xs:time", calendar("HHmmss")],
];

it.each(["US-ASCII", "IBM037"].flatMap((name) => fields.map((field) => [name, ...field])))(
  "in %s, an %s is the same from its bytes as from its text",
  (name, type, attributes) => {
    const charset = findBuiltInCharset(name, "fixed");
    const byteOf = (character) => charset.byteTable.indexOf(character.charCodeAt(0)) & 0xff;
    const data = fc.array(characters.map(byteOf), { minLength: 6, maxLength: 6 });
    const body = element("v", type, `${fixed(6)} dfdl:encoding="${name}" ${attributes}`);
    return expectAgreement(
      group("r", body),
      data.map((bytes) => Uint8Array.from(bytes)),
    );
  },
);

it.each([
  ["xs:int", ""],
  ["xs:integer", ""],
  ["xs:double", ""],
  ["xs:decimal", zoned("+0")],
])("an %s of one byte is the same from a table", (type, attributes) => {
  const data = characters.map((character) => Uint8Array.of(character.charCodeAt(0)));
  const body = element("v", type, `${fixed(1)} dfdl:encoding="US-ASCII" ${attributes}`);
  return expectAgreement(group("r", body), data);
});

it("reads the same packed numbers by the byte as by the nibble", () => {
  const packed = `${fixed(3)} dfdl:representation="binary" dfdl:binaryNumberRep="packed"
    dfdl:binaryPackedSignCodes="C D F 0" dfdl:binaryNumberCheckPolicy="strict"
    dfdl:binaryDecimalVirtualPoint="2"`;
  const digits = fc.string({ unit: fc.constantFrom(..."0001259a"), minLength: 5, maxLength: 5 });
  const data = fc.tuple(digits, fc.constantFrom(..."cdf0a"));
  return expectAgreement(
    group("r", element("v", "xs:decimal", packed)),
    data.map((parts) => Uint8Array.from(Buffer.from(parts.join(""), "hex"))),
  );
});

it("takes no malformed byte for a sign or a point", async () => {
  const format = await moduleOf(element("v", "xs:decimal", 'dfdl:textNumberPattern="0;(0)"'));
  expect(format.parse(bytesOf("12"))).toBe("12");
  expect(format.safeParse(Uint8Array.of(0xff, 0x31)).ok).toBe(false);
  expect(format.safeParse(Uint8Array.of(0x31, 0xff, 0x31)).ok).toBe(false);
});
