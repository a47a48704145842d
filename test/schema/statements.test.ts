import { expect, test } from "vitest";
import { annotation, contentOf, elementsOf, load, record, text } from "./schema-text.js";

const variables = annotation(`<dfdl:defineVariable name="v"/>
  <dfdl:defineVariable name="n" type="xs:int" external="true" dfdlx:direction="parseOnly">
    4
  </dfdl:defineVariable>`);
const set = (name: string, value: string) => `<dfdl:setVariable ref="${name}" value="${value}"/>`;

test("variables are the predefined ones and those defined", () => {
  const all = load(variables + text("r")).variables;
  expect(all.map(({ name }) => name).join()).toBe(
    "encoding,byteOrder,binaryFloatRep,outputNewLine,v,n",
  );
  expect(all.slice(-2)).toMatchObject([
    { primitive: "string", defaultValue: undefined, external: false, direction: "both" },
    { primitive: "int", defaultValue: { text: "4" }, external: true, direction: "parseOnly" },
  ]);
});

test("statements run innermost first, and patterns before expressions", () => {
  const outer = annotation(`${set("v", "")}<dfdl:assert testKind="pattern"> a+ </dfdl:assert>`);
  const inner = `${set("n", "1")}<dfdl:assert test="{ 1 }" failureType="recoverableError"/>`;
  const { root } = load(
    variables + record(`<xs:element ref="e">${outer}</xs:element>`) + text("e", "", inner),
  );
  const { tests, setVariables } = elementsOf(root)[0]!.statements;
  expect(setVariables.map(({ variable }) => variable.name)).toEqual(["n", "v"]);
  expect(tests).toMatchObject([
    { testKind: "pattern", test: { text: "a+" }, recoverable: false },
    { testKind: "expression", test: { text: "{ 1 }" }, recoverable: true },
  ]);
});

test("a sequence takes new instances, and warns of a test that runs after its members", () => {
  const statements =
    '<dfdl:newVariableInstance ref="dfdl:encoding"/><dfdl:discriminator test="{1}"/>';
  const { root, warnings } = load(record(annotation(statements) + text("x")));
  expect(contentOf(root).statements.newVariables).toMatchObject([
    { variable: { name: "encoding" }, value: undefined },
  ]);
  expect(warnings).toEqual(["discouragedDiscriminatorPlacement"]);
});

test.each([
  ["<dfdl:assert/>", "needs a test"],
  ["<dfdl:assert>true</dfdl:assert>", "an expression in braces"],
  ['<dfdl:assert test="{1}">{1}</dfdl:assert>', "both the attribute test and content"],
  ['<dfdl:assert test="{1}" testPattern="a"/>', "cannot have the attribute testPattern"],
  ['<dfdl:assert testKind="pattern" testPattern=""/>', "not empty"],
  ['<dfdl:assert test="{1}"/><dfdl:discriminator test="{1}"/>', "no other"],
  ['<dfdl:newVariableInstance ref="v"/>', "only on a sequence"],
  ['<dfdl:setVariable ref="v"/>', "needs a value"],
  [set("v", "a") + set("v", "b"), "only one dfdl:setVariable"],
  [set("w", "a"), "no variable named w"],
  [set("n", "four"), "not a valid xs:int"],
])("%s is refused on an element", (statements, message) => {
  expect(() => load(variables + text("r", "", statements))).toThrow(message);
});

test.each([
  ['<dfdl:defineVariable name="v" type="t"/>', "built-in types"],
  ['<dfdl:defineVariable name="v"/>'.repeat(2), "already defined"],
  ['<dfdl:assert test="{1}"/>', "but not dfdl:assert"],
])("%s is refused on a schema", (definitions, message) => {
  expect(() => load(annotation(definitions) + text("r"))).toThrow(message);
});
