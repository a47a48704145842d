import { describe, expect, it } from "vitest";
import { check, memoryHost } from "../../generator/api/index.js";
import { pluginExportsOf } from "../../generator/modules/plugin-exports.js";
import { binarySchema, byte } from "../api/schemas.js";
import { annotation, schema } from "./schema-text.js";

/* A newcomer's mistakes. Each message must say what to write instead. */

const root = (fields: string) =>
  `<xs:element name="r"><xs:complexType><xs:sequence>${fields}</xs:sequence></xs:complexType></xs:element>`;
const field = (type: string, attributes = "", name = "a") =>
  `<xs:element name="${name}" type="${type}" ${attributes}/>`;
const sized = (length: string) =>
  byte("n") + field("xs:hexBinary", `dfdl:lengthKind="explicit" dfdl:length="${length}"`);
const ended = (terminator: string) =>
  field("xs:string", `dfdl:lengthKind="delimited" dfdl:terminator="${terminator}"`);
const nibble = (name: string) =>
  byte(name, 'dfdl:lengthKind="explicit" dfdl:length="4" dfdl:lengthUnits="bits"');
const keyed = (attributes: string, key = "./n") =>
  `${byte("n")}<xs:choice dfdl:choiceDispatchKey="{ xs:string(${key}) }">${byte("a", 'dfdl:choiceBranchKey="1"')}${byte("b", attributes)}</xs:choice>`;

async function messagesOf(text: string): Promise<string> {
  const found = await check({ schema: "s.xsd", host: memoryHost({ "s.xsd": text }) });
  return found.map(({ message }) => message).join("\n");
}

describe("a message names the cure", () => {
  it.each([
    [field("xs:int", 'dfdl:length="2"'), 'is ignored here; it needs dfdl:lengthKind="explicit"'],
    [field("xs:string", 'dfdl:length="2"'), 'write dfdl:lengthKind="explicit" for dfdl:length'],
    [field("xs:string", 'dfdl:terminator=";"'), 'write dfdl:lengthKind="delimited"'],
    [field("xs:int", 'maxOccurs="9" dfdl:occursCount="{ 1 }"'), 'occursCountKind="expression"'],
    [field("xs:int", 'dfdl:occursCount="{ 1 }"'), 'maxOccurs="unbounded"'],
    [field("xs:boolean"), 'write dfdl:binaryBooleanTrueRep="1"'],
    [field("uint16"), "did you mean xs:unsignedShort?"],
    [field("xs:int", 'dfdl:endian="little"'), "did you mean byteOrder?"],
    [keyed(""), "for a default branch, put this choice inside another xs:choice"],
    [keyed('dfdl:choiceBranchKey="default"'), "for a default branch"],
    [keyed('dfdl:choiceBranchKey="0x10"'), "write it in decimal, as 16"],
    [keyed('dfdl:choiceBranchKey="2"', "../n"), "from here, write ./n"],
    [sized("{ n }"), "from here, write ../n"],
    [sized("{ ../n-1 }"), "to subtract, write spaces, as in ../n - 1"],
    [nibble("a") + nibble("b"), 'to pack bit fields, write dfdl:alignmentUnits="bits"'],
    [sized("{ ../n % 2 }"), 'write "mod"'],
    [sized("{ ../n / 2 }"), 'write "idiv"'],
    [sized("{ 0xFF }"), "in decimal, as 255"],
    [sized("{ fn:abs(../n) }"), 'add xmlns:fn="http://www.w3.org/2005/xpath-functions"'],
    [ended("\\r\\n"), "did you mean %CR;%LF;?"],
    [ended("0x0d0a"), "did you mean %#r0D;%#r0A;?"],
    [ended(" "), "write %SP;"],
    [ended("%NL"), "write %NL;"],
    ['<xs:element name="a"><xs:sequence/></xs:element>', "wrap it in xs:complexType"],
    [`<xs:sequence maxOccurs="2">${byte("a")}</xs:sequence>`, "wrap the group in one"],
  ])("%s", async (fields, cure) => {
    expect(await messagesOf(binarySchema(root(fields)))).toContain(cure);
  });

  it("for a schema without the general format", async () => {
    const include =
      '<xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>';
    const bare = await messagesOf(schema(root(byte("a"))));
    expect(bare).toMatch(/^property lengthKind is needed.*general format.*ref="GeneralFormat"/);
    expect(bare).toContain(include);
    const referring = annotation('<dfdl:format ref="GeneralFormat"/>') + root(byte("a"));
    expect(await messagesOf(schema(referring))).toContain(include);
  });

  it("for a plug-in that lacks its kind, also beside one that has it", () => {
    const twice = { namespace: "n", name: "twice", parameters: [], result: "int", evaluate() {} };
    const load = (exports: object) => pluginExportsOf(exports, "p.js", (why) => new Error(why));
    const cure = 'exports twice, which lacks kind; write kind: "function"';
    expect(() => load({ twice })).toThrow(cure);
    expect(() => load({ twice, other: { ...twice, name: "other", kind: "function" } })).toThrow(
      cure,
    );
    expect(load({ base: twice, twice: { ...twice, kind: "function" } })).toHaveLength(1);
  });
});
