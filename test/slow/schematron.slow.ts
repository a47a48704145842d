import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { fetchJars } from "../../bench/daffodil/install.js";
import { cacheFolder } from "../../bench/places.js";
import { runIn } from "../cli/in-process.js";
import { fields, textSchema } from "../compatibility/daffodil-projects.js";
import { folderWith } from "../schema/schema-text.js";

/* The validator of Daffodil 3.10 must fail the same asserts. */

const namespace = "http://purl.oclc.org/dsdl/schematron";
const peer = (name: string) => fileURLToPath(new URL(`schematron/${name}`, import.meta.url));
const numbers = fields('<xs:element name="n" type="xs:int" maxOccurs="9"/>');
const rule = (context: string, test: string, text = "fails", before = "") =>
  `<rule context="${context}">${before}<assert test="${test}">${text} <value-of select="."/></assert></rule>`;
const pattern = (...rules: string[]) => `<pattern>${rules.join("")}</pattern>`;
const rulesOf = (body: string, attributes = "") =>
  `<schema xmlns="${namespace}" queryBinding="xslt2" ${attributes}>${body}</schema>`;

const ruleFiles = {
  "plain.sch": rulesOf(pattern(rule("n", ". &lt; 7"))),
  "first-match.sch": rulesOf(pattern(rule("r/n[1]", "false()", "first"), rule("n", ". != 2"))),
  "two-patterns.sch": rulesOf(pattern(rule("n", ". != 2")) + pattern(rule("n", ". = 2", "other"))),
  "as-text.sch": rulesOf(pattern(rule("n[position() > 1]", ". >= preceding-sibling::n[1]"))),
  "current.sch": rulesOf(pattern(rule("n", "count(../n[. = current()]) = 1", "<name/> repeats"))),
  "variables.sch": rulesOf(
    '<let name="sum" value="sum(/r/n)"/>' +
      pattern(rule("n", "$twice &lt; $sum", "large", '<let name="twice" value=". * 2"/>')),
  ),
  "phase.sch": rulesOf(
    `<phase id="one"><active pattern="a"/></phase>
    <pattern id="a">${rule("n", ". != 7")}</pattern><pattern id="b">${rule("n", "false()")}</pattern>`,
    'defaultPhase="one"',
  ),
  "abstract.sch": rulesOf(
    `<pattern abstract="true" id="most">${rule("n", ". &lt;= $limit")}</pattern>
    <pattern is-a="most" id="six"><param name="limit" value="6"/></pattern>`,
  ),
  "embedded.xsd": textSchema(
    `${numbers}<xs:annotation><xs:appinfo><pattern xmlns="${namespace}">${rule("n", ". != 2")}</pattern></xs:appinfo></xs:annotation>`,
  ),
};

it("fails the asserts that Daffodil's validator does", async () => {
  const jars = join(cacheFolder, "schematron");
  fetchJars(peer("pom.xml"), jars);
  const folder = folderWith({ ...ruleFiles, "s.xsd": textSchema(numbers) });
  const ours: string[][] = [];
  for (const name of Object.keys(ruleFiles)) {
    const flags = name.endsWith(".xsd")
      ? `-s ${name} -V schematron`
      : `-s s.xsd -V schematron=${name}`;
    const { stderr } = await runIn(folder, `parse ${flags} -o r.xml`, "2|2|7|19");
    ours.push([...stderr.matchAll(/^validation error at \S+: (.*) \(/gm)].map(([, text]) => text!));
  }
  const pairs = Object.keys(ruleFiles).flatMap((name) => [
    join(folder, name),
    join(folder, "r.xml"),
  ]);
  const flags = ["-XX:TieredStopAtLevel=1", "-cp", join(jars, "*"), peer("Failures.java")];
  const lines = execFileSync("java", [...flags, ...pairs], { encoding: "utf8" }).match(/^=.*/gm)!;
  expect(ours.every((messages) => messages.length > 0)).toBe(true);
  expect(ours).toEqual(lines.map((line) => line.split("\t").slice(1)));
});
