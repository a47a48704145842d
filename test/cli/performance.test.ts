import { expect, it } from "vitest";
import { fields, textSchema } from "../compatibility/daffodil-projects.js";
import { folderWith } from "../schema/schema-text.js";
import { runIn } from "./in-process.js";

const branch = (name: string, type: string) => `
  <xs:element name="${name}"><xs:complexType><xs:sequence>
    <xs:element name="key" type="xs:string" dfdl:lengthKind="explicit" dfdl:length="3"/>
    <xs:element name="value" type="xs:${type}" dfdl:lengthKind="explicit" dfdl:length="1"/>
  </xs:sequence></xs:complexType></xs:element>`;

const files = {
  "s.xsd": textSchema(
    fields(`<xs:element name="item" maxOccurs="3"><xs:complexType>
      <xs:choice>${branch("number", "int")}${branch("word", "string")}</xs:choice>
    </xs:complexType></xs:element>`),
  ),
  "data/a": "abc1|abcx|abcy",
  "data/b": "a",
  "good.json": '{"r":{"item":[{"word":{"key":"abc","value":"x"}}]}}',
};

it("takes the files of a folder in turn, and counts those that fail", async () => {
  const { status, stdout, stderr } = await runIn(
    folderWith(files),
    "performance -s s.xsd -N 5 data",
  );
  expect(stdout).toMatch(/^total parse time \(sec\): [\d.]+\nmin rate.*total failures: 2\n$/s);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^data.b: parse error/)]);
});

it("unparses with -u", async () => {
  const { status, stdout } = await runIn(
    folderWith(files),
    "performance -s s.xsd -u -I json good.json",
  );
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^total unparse.*failures: 0\n$/s)]);
});

it("counts each element's tries, and the bytes that were read again when it was given up", async () => {
  const { stdout } = await runIn(folderWith(files), "performance -s s.xsd --profile -N 2 data/a");
  expect(stdout).toMatch(/% +6 +16 {2}number {2}s\.xsd:7\n +misses .*choiceDispatchKey/);
  expect(stdout).toMatch(/% +4 +0 {2}word {2}s\.xsd:11\n/);
});
