import fc from "fast-check";
import { expect, it } from "vitest";
import { bytesOf, element, group, line, many, moduleOf } from "../streaming/schemas.js";
import { expectAgreement } from "./agreement.js";

const field = fc.oneof(
  { arbitrary: fc.constantFrom("a", "bc", "some words", "no"), weight: 5 },
  fc.constantFrom("", "nil", "é", '"x,y"', 'a"b', "a/,b", "a;b", "a;;b"),
  fc.constantFrom('""', '""""', '"a""b"""', '"a"b', '"é\n"', '"nil"', '"a/"', "a\x7fb"),
);
const rows = (lead) =>
  fc
    .array(fc.array(field, { minLength: 1, maxLength: 6 }), { minLength: 1, maxLength: 3 })
    .map((all) => bytesOf(all.map((row) => `${lead}${row.join()}\n`).join("")));

const policy = (name) => `dfdl:separatorSuppressionPolicy="${name}"`;
const nillable = 'nillable="true" dfdl:nilKind="literalValue" dfdl:nilValue="nil %ES;"';

function table(item, sequence = "", separator = ",") {
  const fields = element("f", "xs:string", item) + element("last", "xs:string", 'minOccurs="0"');
  return group(
    "t",
    group("row", fields, `dfdl:separator="${separator}" ${sequence}`, `${many} ${line}`),
  );
}

it.each([
  ["no bound", table(many)],
  ["a bound", table('minOccurs="2" maxOccurs="4"')],
  ["a bound and absent items", table('minOccurs="0" maxOccurs="4"', policy("trailingEmptyStrict"))],
  ["a count that is parsed", table('maxOccurs="2" dfdl:occursCountKind="parsed"')],
  ["nils", table(`${many} ${nillable}`)],
  ["escape blocks", table(`${many} dfdl:escapeSchemeRef="Quotes"`)],
  ["escape characters", table(`${many} dfdl:escapeSchemeRef="Slash"`)],
  ["a longer separator too", table(many, "", ", ;;")],
  ["a strict encoding", table(`${many} dfdl:encoding="ASCII" dfdl:encodingErrorPolicy="error"`)],
])("an array of strings with %s is the same with fast paths", (_, body) =>
  expectAgreement(body, rows("")),
);

it("so is one with prefix separators", () =>
  expectAgreement(table(many, 'dfdl:separatorPosition="prefix"'), rows(",")));

it("so is one that meets maxOccurrences", () =>
  expectAgreement(table(many), rows(""), { limits: { maxOccurrences: 4 } }));

it("keeps a field whole where it spans two blocks of text", async () => {
  const fields = Array.from({ length: 20_000 }, (_, at) => (at % 500 ? `n${at}` : `é${at}`));
  const format = await moduleOf(table(many));
  expect(format.parse(bytesOf(`${fields.join()}\n`))).toEqual({ row: [{ f: fields }] });
});

it.each([
  ['"', '"a""b","""",""",""","c""""d"', ['a"b', '"', '","', 'c""d']],
  ["/", '"a/"b","/"","c/d","e//"f"', ['a"b', '"', "c/d", 'e/"f']],
  ["", '"a/","b,c"', ["a/", "b,c"]],
])("reads blocks whose escapeEscapeCharacter is '%s'", async (escape, text, fields) => {
  const scheme = `<xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
    <dfdl:defineEscapeScheme name="Own">
      <dfdl:escapeScheme escapeKind="escapeBlock" escapeBlockStart='"' escapeBlockEnd='"'
        escapeEscapeCharacter='${escape}' extraEscapedCharacters="" generateEscapeBlock="whenNeeded"/>
    </dfdl:defineEscapeScheme></xs:appinfo></xs:annotation>`;
  const format = await moduleOf(scheme + table(`${many} dfdl:escapeSchemeRef="Own"`));
  expect(format.parse(bytesOf(`${text}\n${text}\n`))).toEqual({
    row: [{ f: fields }, { f: fields }],
  });
});
