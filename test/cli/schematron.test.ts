import { describe, expect, it } from "vitest";
import { fields, textSchema } from "../compatibility/daffodil-projects.js";
import { folderWith, simpleType } from "../schema/schema-text.js";
import { runIn } from "./in-process.js";

const sch = 'xmlns:sch="http://purl.oclc.org/dsdl/schematron"';
const embedded = `<xs:annotation><xs:appinfo><sch:pattern ${sch}><sch:rule context="n">
  <sch:assert test=". != 4">not <sch:value-of select="."/></sch:assert>
</sch:rule></sch:pattern></xs:appinfo></xs:annotation>`;
const numbers = textSchema(fields('<xs:element name="n" type="xs:int" maxOccurs="9"/>') + embedded);
const digit = textSchema(
  simpleType("small", "xs:int", "maxInclusive=5") +
    `<xs:element name="n" type="small" dfdl:lengthKind="explicit" dfdl:length="1"></xs:element>${embedded}`,
);
const rules = (body: string, attributes = "") =>
  `<schema xmlns="http://purl.oclc.org/dsdl/schematron" ${attributes}>${body}</schema>`;

async function check(text: string, data: string, more: Record<string, string> = {}) {
  const folder = folderWith({ "s.xsd": numbers, "r.sch": text, ...more });
  return runIn(folder, "parse -s s.xsd -I null -V schematron=r.sch", data);
}

describe("-V schematron", () => {
  it("runs the rules in the schema, names the element, and writes the infoset", async () => {
    const folder = folderWith({ "s.xsd": numbers });
    const { status, stdout, stderr } = await runIn(folder, "parse -s s.xsd -V schematron", "3|4");
    expect(status).toBe(8);
    expect(stdout).toContain("<n>4</n>");
    expect(stderr).toMatch(/^validation error at \/r\/n\[2\]: not 4 .*s\.xsd:6.*\n$/);
    expect((await runIn(folder, "parse -s s.xsd -V schematron", "3")).status).toBe(0);
    expect((await runIn(folder, "parse -s s.xsd -V schematron -I csv", "3")).status).toBe(2);
  });

  it("has variables, phases, includes, abstract rules and patterns, and first matches", async () => {
    const text = rules(
      `<let name="sum" value="sum(/r/n)"/>
      <phase id="some"><active pattern="a"/><active pattern="b"/></phase>
      <pattern id="a">
        <rule abstract="true" id="unique">
          <assert test="count(../n[. = current()]) = 1" diagnostics="d"><name/> repeats</assert>
        </rule>
        <rule context="none | r/n[1]"><report test="true()">sum <value-of select="$sum"/></report></rule>
        <rule context="n"><let name="own" value=". * 2"/><extends rule="unique"/></rule>
      </pattern>
      <include href="most.sch"/>
      <pattern id="b" is-a="most"><param name="limit" value="6"/></pattern>
      <pattern id="c"><rule context="/"><assert test="false()"/></rule></pattern>
      <diagnostics><diagnostic id="d">(<value-of select="$own"/>)</diagnostic></diagnostics>`,
      'defaultPhase="some"',
    );
    const most = `<sch:pattern ${sch} abstract="true" id="most">
      <sch:rule context="n"><sch:assert test=". le string($limit)"/></sch:rule></sch:pattern>`;
    const { stderr } = await check(text, "2|2|7", { "most.sch": most });
    expect(stderr.replace(/ \(\w+\.sch:\d+\)/g, "").split("\n")).toEqual([
      "warning: report at /r/n[1]: sum 11",
      "validation error at /r/n[2]: n repeats (4)",
      "validation error at /r/n[3]: . le string($limit) is false",
      "",
    ]);
  });

  it("refuses a wrong rule before it parses, and tells where one cannot be evaluated", async () => {
    const asserting = (test: string) =>
      rules(`<pattern><rule context="n">\n<assert test="${test}"/></rule></pattern>`);
    for (const test of ["1 +", "$none", "none()", "p:x"]) {
      const { status, stderr } = await check(asserting(test), "x");
      expect([status, stderr]).toEqual([4, expect.stringMatching(/^r\.sch:2:.*XPST/)]);
    }
    const { stderr } = await check(asserting("1 idiv xs:integer(.)"), "1|0|2");
    expect(stderr).toMatch(/n\[2\]: the rule cannot be evaluated: FOAR0001.*\n.*n\[3\]/);
    expect((await check(rules(""), "1")).stderr).toContain("r.sch has no Schematron rules");
  });
});

it.each([
  ["schematron", "1491", [1, 4]],
  ["daffodil", "1491", [1, 4, 9]],
  ["on", "1491", [1, 4, 9, 1]],
])("ends --stream with -V %s where it should", async (mode, data, written) => {
  const line = `parse -s s.xsd --stream -I jsonl -V ${mode}`;
  const { status, stdout } = await runIn(folderWith({ "s.xsd": digit }), line, data);
  expect([status, stdout]).toEqual([8, written.map((n) => `{"n":${n}}\n`).join("")]);
});

it.each([
  ["parse -s s.xsd", "1", 0],
  ["parse -s s.xsd", "x", 20],
  ["parse -s s.xsd", "12", 31],
  ["parse -s s.xsd -V on", "9", 20],
  ["unparse -s s.xsd", "<m/>", 21],
  ["parse -s s.xsd -r m", "", 35],
  ["parse -s none.xsd", "", 2],
  ["parse --none", "", 64],
])("gives Daffodil's exit code for %s of %s", async (line, data, code) => {
  const folder = folderWith({ "s.xsd": digit });
  expect((await runIn(folder, `${line} --daffodil-exit-codes`, data)).status).toBe(code);
});
