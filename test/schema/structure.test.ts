import { expect, test } from "vitest";
import {
  complex,
  contentOf,
  elementsOf,
  errorsOf,
  load,
  loadSource,
  record,
  schema,
  text,
} from "./schema-text.js";

const group = (name: string, content: string) => `<xs:group name="${name}">${content}</xs:group>`;
const sequence = (content: string) => `<xs:sequence>${content}</xs:sequence>`;
const hidden = (attributes = "") => `<xs:sequence dfdl:hiddenGroupRef="g" ${attributes}/>`;
const g = group("g", `<xs:choice>${text("x")}</xs:choice>`);

test("elements take their namespace, bounds and values from their declarations", () => {
  const members =
    text("plain", 'minOccurs="0" maxOccurs="0"') +
    text("formed", 'form="qualified" nillable="true" maxOccurs="unbounded"') +
    '<xs:element ref="a:n" minOccurs="2" maxOccurs="3"/>';
  const global = `<xs:element name="n" type="xs:long" fixed="07">
    <xs:annotation><xs:documentation> Seven. </xs:documentation></xs:annotation></xs:element>`;
  const { root } = loadSource(schema(record(members) + global, 'targetNamespace="urn:a"'));
  expect(elementsOf(root)).toMatchObject([
    { name: "plain", namespace: "", prefix: "", maxOccurs: 0, nillable: false },
    { name: "formed", namespace: "urn:a", maxOccurs: Infinity, nillable: true },
    { name: "n", minOccurs: 2, defaultValue: 7n, fixed: true, documentation: "Seven." },
  ]);
});

test("a type that is used twice is built once, so that doubling at each level is cheap", () => {
  const types = Array.from({ length: 60 }, (_, level) => {
    const type = level === 59 ? "xs:int" : `t${level + 1}`;
    const members = `<xs:element name="x" type="${type}"/><xs:element name="y" type="${type}"/>`;
    return `<xs:complexType name="t${level}">${sequence(members)}</xs:complexType>`;
  });
  const [x, y] = elementsOf(load(`<xs:element name="r" type="t0"/>${types.join("")}`).root);
  expect(x!.type === y!.type).toBe(true);
});

test("a hidden reference becomes the group, with the members of any other reference", () => {
  const members = `${hidden('dfdl:choiceBranchKey="k" dfdl:initiator="!"')}<xs:group ref="g"/>`;
  const { root, warnings } = load(record(members) + g);
  const [first, second] = contentOf(root).children.filter((child) => child.kind !== "element");
  expect(first).toMatchObject({ kind: "choice", name: "g", hidden: true });
  expect(second!.hidden).toBe(false);
  expect(first!.children).toBe(second!.children);
  expect(first!.properties.text("choiceBranchKey")).toBe("k");
  expect(first!.properties.find("initiator")).toBeUndefined();
  expect(warnings).toEqual(["ignoreDFDLProperty"]);
});

test.each([
  [record("<xs:any/>"), "no xs:any"],
  [complex("<xs:all/>"), "no xs:all"],
  [complex('<xs:sequence/><xs:attribute name="x"/>'), "no xs:attribute"],
  [complex(""), "must hold one of"],
  [complex("<xs:choice/>"), "at least one branch"],
  [complex('<xs:sequence maxOccurs="2"/>'), "must be 1"],
  [record("stray"), "cannot hold text"],
  [text("r", 'substitutionGroup="x"'), "no attribute substitutionGroup"],
  [record(text("x", 'maxOcurs="2"')), "did you mean maxOccurs?"],
  [record(text("x", 'minOccurs="2"')), "greater than maxOccurs"],
  [record(text("1x")), "an XML name"],
  [record('<xs:element ref="r" name="x"/>'), "no attribute name"],
  ['<xs:element name="r"/>', "needs either"],
  ['<xs:element name="r" type="xs:token"/>', "not among the simple types"],
  ['<xs:element name="r" type="no:t"/>', "prefix is declared"],
  [record('<xs:element ref="r" minOccurs="0"/>'), "no recursion"],
  [record(hidden()) + group("g", sequence('<xs:group ref="g"/>')), "no recursion"],
  [complex(hidden()) + g, "put it inside another sequence"],
  [
    record(`<xs:sequence dfdl:hiddenGroupRef="g">${text("y")}</xs:sequence>`) + g,
    "cannot have members",
  ],
  [text("r", 'dfdl:choiceBranchKey="k"'), "not allowed on a global element"],
  [complex(`<xs:choice>${text("x") + text("x")}</xs:choice>`), "Unique Particle"],
  [record(text("x", 'maxOccurs="2"') + text("y", 'minOccurs="0"') + text("x")), "Unique Particle"],
  [record(`${text("x")}<xs:element name="x" type="xs:int"/>`), "same named type"],
])("%s is refused", (body, message) => {
  expect(() => load(body)).toThrow(message);
});

test("namesakes are allowed where counts or other elements tell them apart", () => {
  const members = text("x", 'minOccurs="2" maxOccurs="2"') + text("x", 'minOccurs="0"');
  expect(load(record(members + text("y") + text("x"))).warnings).toEqual([]);
});

test("branches whose groups begin alike earn a warning", () => {
  const { warnings } = load(complex(`<xs:choice>${sequence(text("x")).repeat(2)}</xs:choice>`));
  expect(warnings).toEqual(["ambiguousContentModel"]);
});

test("all errors are reported together", () => {
  const members = '<xs:element name="x" type="one"/><xs:group ref="two"/><xs:element ref="three"/>';
  expect(errorsOf(() => load(record(members)))).toEqual([
    "there is no type named one",
    "there is no group named two",
    "there is no element named three",
  ]);
});

test("a faulty component is an error only when the root reaches it", () => {
  const body = text("good") + text("bad", 'dfdl:lengthKind="long"');
  expect(load(body).warnings).toEqual(["invalidUnusedComponent"]);
  expect(() => load(body, { root: "bad" })).toThrow('lengthKind is "long"');
});

test("a very long chain of references is refused before the stack overflows", () => {
  const elements = Array.from({ length: 2000 }, (_, level) =>
    complex(sequence(`<xs:element ref="e${level + 1}"/>`), `e${level}`),
  );
  expect(() => load(elements.join("") + text("e2000"))).toThrow("nested more than");
});
