import { join } from "node:path";
import { expect, it } from "vitest";
import { compile, type CompileOptions, type Diagnostic } from "../../generator/api/index.js";
import { annotation, folderWith, schema } from "../schema/schema-text.js";

const definitions = `<dfdl:format ref="GeneralFormat" lengthKind="delimited"
    prefixIncludesPrefixLength="no" nilValueDelimiterPolicy="both"/>
  <dfdl:defineFormat name="lenient">
    <dfdl:format documentFinalTerminatorCanBeMissing="yes"/></dfdl:defineFormat>
  <dfdl:defineEscapeScheme name="e"><dfdl:escapeScheme escapeKind="escapeCharacter"
    escapeCharacter="/" escapeEscapeCharacter="/" extraEscapedCharacters=""
    escapeCharacterPolicy="all"/></dfdl:defineEscapeScheme>`;
const prefixTypes = `
  <xs:simpleType name="Digit" dfdl:lengthKind="explicit" dfdl:length="1">
    <xs:restriction base="xs:int"/></xs:simpleType>
  <xs:simpleType name="Digits" dfdl:lengthKind="prefixed" dfdl:prefixLengthType="Digit">
    <xs:restriction base="xs:int"/></xs:simpleType>`;

/** Gives the prefix dfdl to the attributes that XSD lacks. */
function field(attributes: string, type = "string", name = "a"): string {
  const prefixed = attributes.replace(
    /\b(?!minOccurs|maxOccurs|nillable|default|fixed|form)(\w+=")/g,
    "dfdl:$1",
  );
  return `<xs:element name="${name}" type="xs:${type}" ${prefixed}/>`;
}

async function warningsOf(members: string, options: Partial<CompileOptions> = {}, root = "") {
  const text = schema(`
    <xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
    ${annotation(definitions)}
    <xs:element name="r" ${root}><xs:complexType><xs:sequence>
      ${members}
    </xs:sequence></xs:complexType></xs:element>${prefixTypes}`);
  const file = join(folderWith({ "s.xsd": text }), "s.xsd");
  const warnings: Diagnostic[] = [];
  const onWarning = (warning: Diagnostic) => warnings.push(warning);
  await compile({ schema: file, portable: true, onWarning, ...options });
  const lines = text.split("\n");
  return warnings
    .filter(({ id }) => id === "portable")
    .map(({ message, location }) => ({ message, line: lines[location.line - 1]!.trim() }));
}

const calendar = (pattern: string, more = "") =>
  field(`calendarPatternKind="explicit" calendarPattern="${pattern}" ${more}`, "dateTime");
const computed = (expression: string) => field(`outputValueCalc="{ ${expression} }"`, "int", "b");
const prefixed = 'lengthKind="prefixed" prefixLengthType=';
const three = 'lengthKind="explicit" length="3"';
const strict = field('encodingErrorPolicy="error"');

it.each([
  ["a prefix of its own", field(`${prefixed}"Digits"`)],
  ["varying width", field(`${prefixed}"Digit" lengthUnits="characters" encoding="UTF-8"`)],
  ["stopValue", field('maxOccurs="2" occursCountKind="stopValue" occursStopValue="0"')],
  ["floating", field('floating="yes"')],
  ["logicalValue", field('nillable="true" nilKind="logicalValue" nilValue="0"')],
  [
    "useNilForDefault",
    field('nillable="true" nilKind="literalValue" nilValue="-" useNilForDefault="yes"'),
  ],
  ["default and fixed", field('default="x"')],
  ["default and fixed", field('fixed="x"')],
  ["emptyValueDelimiterPolicy", field('initiator="#" emptyValueDelimiterPolicy="none"')],
  ["form attribute", field('form="unqualified"')],
  ["documentFinalTerminator", field('terminator=";" ref="lenient"')],
  ["escapeCharacterPolicy", field('escapeSchemeRef="e"')],
  ["byte value entity", field('terminator="%#r0A;" encoding="IBM037"')],
  ["byte value entity", field('textTrimKind="padChar" textStringPadCharacter="%#rFF;"')],
  [
    "binaryFloatRep",
    field('representation="binary" lengthKind="implicit" binaryFloatRep="ibm390Hex"', "float"),
  ],
  ["encodingErrorPolicy", strict],
  ["utf16Width", field('encoding="UTF-16BE" utf16Width="variable"')],
  ['encoding "1208"', field('encoding="1208"')],
  ['encoding "Shift_JIS"', field('encoding="Shift_JIS"')],
  ["calendarCenturyStart", calendar("yyMMdd")],
  ["Europe/Oslo", calendar("yyyy", 'calendarTimeZone="Europe/Oslo"')],
  ["symbols I", calendar("I")],
  ["valueLength in characters", computed("dfdl:valueLength(../a, 'characters')") + field("")],
  [
    "truncated",
    computed("dfdl:valueLength(../a, 'bytes')") +
      field(`${three} truncateSpecifiedLengthString="yes"`),
  ],
  ["intersect", field('maxOccurs="2"') + computed("../a except ../a[1]")],
])("warns once of %s, at its line", async (feature, members) => {
  expect(await warningsOf(members)).toEqual([
    { message: expect.stringContaining(feature), line: members },
  ]);
});

it("warns of each feature of one element", async () => {
  const members = calendar("yy", 'calendarTimeZone="Asia/Tokyo" calendarObserveDST="no"');
  expect((await warningsOf(members)).map(({ message }) => message)).toEqual([
    'Daffodil refuses calendarTimeZone "Asia/Tokyo"',
    "Daffodil ignores calendarObserveDST",
    "Daffodil ignores calendarCenturyStart",
  ]);
});

it.each([
  ["endOfParent", 'dfdl:lengthKind="endOfParent"'],
  [
    "varying width",
    'dfdl:lengthKind="explicit" dfdl:length="3" dfdl:lengthUnits="characters" dfdl:encoding="UTF-8"',
  ],
])("warns of %s on a complex element", async (feature, root) => {
  expect(await warningsOf(field(""), {}, root)).toMatchObject([
    { message: expect.stringContaining(feature) },
  ]);
});

it.each([
  field('terminator="%#r00;" encoding="utf-8"'),
  field('terminator="%#rFF;" encoding="ISO-8859-1"'),
  field('emptyValueDelimiterPolicy="none" utf16Width="variable"'),
  field(`${prefixed}"Digit" lengthUnits="characters"`),
  calendar("yyyy", 'calendarObserveDST="no" calendarTimeZone="UTC"'),
])("is silent where the feature makes no difference: %s", async (members) => {
  expect(await warningsOf(members)).toEqual([]);
});

it.each([
  { portable: false },
  { tunables: { daffodilCompatibility: true } },
  { tunables: { suppressSchemaDefinitionWarnings: "portable" } },
])("is silent with %j", async (options) => {
  expect(await warningsOf(strict, options)).toEqual([]);
});

it("fails where warnings are errors", async () => {
  const tunables = { escalateWarningsToErrors: true };
  await expect(warningsOf(strict, { tunables })).rejects.toThrow("Daffodil ignores");
});
