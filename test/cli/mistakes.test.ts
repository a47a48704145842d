import { describe, expect, it } from "vitest";
import { annotation, folderWith } from "../schema/schema-text.js";
import { element, group, many, textSchema } from "../streaming/schemas.js";
import { runIn } from "./in-process.js";

const variables = ["a", "b"].map(
  (name) =>
    `<dfdl:defineVariable name="${name}" type="xs:string" external="true" defaultValue=";"/>`,
);
const digits = group("body", element("n", "Digit", many), 'dfdl:separator="{ $a }"');
const schema = textSchema(
  annotation(variables.join("")) + group("r", digits, "", 'dfdl:terminator="{ $b }"'),
).replace('defaultValue=";"', 'defaultValue=","');

function dfdlc(line: string, input = "") {
  return runIn(folderWith({ "s.xsd": schema, "a=1": "7;" }), line, input);
}

describe("a script for Daffodil", () => {
  it.each([
    ["-v parse -s s.xsd --stream --nostream", "7;"],
    ["parse -s s.xsd -I sax -", "7;"],
    ["parse -s s.xsd -Da=+ b=! -TmaxOccursBounds=5 maxNumberDigits=30", "1+7!"],
    ["parse -D a=+ b=! -s s.xsd", "1+7!"],
    ["parse -s s.xsd -Da=+ a=1", ""],
    ["parse -s s.xsd --limit maxOccurrences=Infinity", "7;"],
  ])("may say %s", async (line, input) => {
    expect(await dfdlc(line, input)).toEqual({
      status: 0,
      stdout: expect.stringContaining("<n>7</n>"),
      stderr: "",
    });
  });

  it.each([
    ["parse -P saved.bin", "give the schema with -s"],
    ["save-parser -s s.xsd saved.bin", "dfdlc generate"],
    ["parse -s s.xsd -t", "dfdlc explain"],
  ])("is told what to do instead of %s", async (line, advice) => {
    expect(await dfdlc(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(advice) });
  });
});

it("explains with validation and limits", async () => {
  expect((await dfdlc("explain -s s.xsd", "1,20;")).status).toBe(0);
  expect((await dfdlc("explain -s s.xsd -V on", "1,20;")).status).toBe(8);
  expect((await dfdlc("explain -s s.xsd --limit maxOccurrences=1", "1,2;")).status).toBe(9);
});

const json = '{"r":{"body":{"n":[1]}}}';

it.each([
  ["parse -s absent.xsd", "", 3, "cannot read absent.xsd"],
  ["parse -s s.xsd .", "", 3, "it is a folder"],
  ["parse -s s.xsd -r root", "", 4, "the schema has r"],
  ["parse -s s.xsd --records n", "", 4, "what repeats is body/n"],
  ["parse -s s.xsd", "1;2;", 6, "add --stream"],
  ["unparse -s s.xsd", json, 7, "needs -I json\n"],
  ["unparse -s s.xsd -I json", "<r/>", 7, "needs -I xml"],
  ["unparse -s s.xsd -I json", `${json}\n${json}\n`, 7, "needs -I jsonl"],
  ["unparse -s s.xsd -I json", `${json}\0${json}`, 7, "needs --stream"],
  ["unparse -s s.xsd -I jsonl", '{"$header":{}}', 7, "--records PATH"],
])("helps with %s on %j", async (line, input, status, advice) => {
  expect(await dfdlc(line, input)).toEqual({
    status,
    stdout: "",
    stderr: expect.stringContaining(advice),
  });
});
