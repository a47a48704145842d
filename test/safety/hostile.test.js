import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { annotation, folderWith } from "../schema/schema-text.js";
import { runCapped } from "./command.js";
import {
  binary,
  choice,
  counted,
  element,
  group,
  many,
  recordOf,
  sequence,
  sized,
  textSchema,
  zipped,
} from "./schemas.js";

/* Small inputs that ask for much, against the default limits. */

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");
const size = element("n", "unsignedInt", binary);
const byte = (name, attributes = "") => element(name, "byte", `${binary} ${attributes}`);
const huge = Buffer.from([0xff, 0xff, 0xff, 0xff]);
const million = Buffer.from([0, 0x0f, 0, 0]);
const letters = Buffer.alloc(0x20000, "a");

/** At each byte of the data, `attempt` goes to the end and fails. */
const retrying = (attempt) => recordOf(group("item", choice(attempt, byte("b")), many));

const branchingTypes = times(
  40,
  (level) => `<xs:complexType name="t${level}"><xs:choice>
    <xs:element name="a" type="t${level + 1}"/><xs:element name="b" type="t${level + 1}"/>
  </xs:choice></xs:complexType>`,
);
const doublingGroups = times(
  40,
  (level) =>
    `<xs:group name="g${level}">${sequence(`<xs:group ref="g${level + 1}"/>`.repeat(2))}</xs:group>`,
);
const nested = (depth) => (depth === 0 ? byte("b") : group("e", sequence(nested(depth - 1))));
const computed = (expression) =>
  recordOf(byte("b"), element("n", "int", `dfdl:inputValueCalc="{ ${expression} }"`));

const parses = {
  "a length without its bytes": [
    recordOf(size, element("s", "hexBinary", sized("{ ../n }"))),
    huge,
    /^parse error/,
  ],
  "a count without its items": [
    recordOf(size, byte("b", counted("{ ../n }"))),
    million,
    /^parse error/,
  ],
  "a huge count": [recordOf(size, byte("b", counted("{ ../n }"))), huge, /maxOccurrences/],
  "arrays of arrays of nothing": [
    recordOf(
      size,
      group(
        "a",
        sequence(element("s", "string", `${sized(0)} ${counted("{ ../../n }")}`)),
        counted("{ ../n }"),
      ),
    ),
    million,
    /maxEmptyOccurrences/,
  ],
  "an endless array of nothing": [
    recordOf(element("s", "string", `${many} dfdl:lengthKind="pattern" dfdl:lengthPattern="b*"`)),
    "a",
    /^parse error/,
  ],
  "exponential backtracking": [
    textSchema(
      `<xs:element name="r" type="t0"/>${branchingTypes}<xs:complexType name="t40">${sequence(size)}</xs:complexType>`,
    ),
    "a",
    /maxFailuresPerByte/,
  ],
  "an array that is parsed again at each byte": [
    retrying(group("run", sequence(byte("c", many)), 'dfdl:terminator="!"')),
    letters,
    /maxRereads|maxFailuresPerByte/,
  ],
  "text that is scanned again at each byte": [
    retrying(element("n", "boolean", 'dfdl:textBooleanTrueRep="y" dfdl:textBooleanFalseRep="n"')),
    letters,
    /maxRereads/,
  ],
  "a pattern that is matched again at each byte": [
    recordOf(
      group(
        "item",
        sequence(
          element("s", "string", 'dfdl:lengthKind="pattern" dfdl:lengthPattern="a*!"'),
          byte("b"),
        ),
        many,
      ),
    ),
    letters,
    /maxRereads/,
  ],
  "gzip within gzip": [
    recordOf(zipped(zipped(group("item", sequence(byte("b")), many)))),
    gzipSync(gzipSync(Buffer.alloc(0x4000000))),
    /maxLayerRatio/,
  ],
  "a huge exponent": [recordOf(element("n", "decimal")), "1E999999999", /maxImpliedZeros/],
  "two million digits": [recordOf(element("n", "integer")), "7".repeat(2e6), /maxNumberDigits/],
  "groups that double": [
    textSchema(
      `${group("r", '<xs:group ref="g0"/>')}${doublingGroups}<xs:group name="g40"><xs:sequence/></xs:group>`,
    ),
    "",
    /maxSchemaTerms/,
  ],
  "deep XML in a schema": [
    textSchema(annotation("<a>".repeat(1e5), "other")),
    "",
    /maxXmlDepth \(1000\)/,
  ],
  "deep definitions": [recordOf(nested(300)), "", /250 deep/],
  "deep parentheses": [
    computed(`${"(".repeat(1e5)}1${")".repeat(1e5)}`),
    "",
    /maxExpressionDepth \(500\)/,
  ],
  "a long chain of operators": [
    computed(`../b${" + 1".repeat(1e5)}`),
    "",
    /maxExpressionDepth \(500\)/,
  ],
  "a deep pattern": [
    recordOf(
      element("s", "string", `dfdl:lengthKind="pattern" dfdl:lengthPattern="${"(".repeat(1e5)}"`),
    ),
    "",
    /200/,
  ],
  "entities that double": [
    `<!DOCTYPE x [<!ENTITY a "b"><!ENTITY c "&a;&a;">]>${recordOf(size)}`,
    "",
    /DOCTYPE/,
  ],
};

const padded = recordOf(
  element("n", "unsignedLong", binary),
  element("s", "string", `${sized("{ ../n }")} dfdl:textPadKind="padChar"`),
);

const unparses = {
  "deep XML": ["xml", "<r>".repeat(5e6), /maxInfosetDepth \(1000\)/],
  "deep JSON": ["json", '{"r":'.repeat(5e6), /maxInfosetDepth \(1000\)/],
  "a DOCTYPE": ["xml", '<!DOCTYPE r SYSTEM "r.dtd"><r/>', /DOCTYPE/],
  "a huge length to pad": ["json", '{"r":{"n":9000000000,"s":""}}', /maxOutputBytes/],
};

function expectRefusal(schema, args, input, message) {
  const folder = folderWith({ "s.xsd": schema });
  const { status, signal, stdout, stderr } = runCapped(folder, [...args, "-s", "s.xsd"], input);
  expect({ signal, stdout }).toEqual({ signal: null, stdout: "" });
  expect(stderr.slice(0, 2000)).toMatch(message);
  expect(stderr).not.toMatch(/internal error|RangeError/);
  expect(status).toBeGreaterThan(0);
}

test.for(Object.entries(parses))("parse refuses %s", ([, [schema, data, message]]) => {
  expectRefusal(schema, ["parse"], data, message);
});

test.for(Object.entries(unparses))("unparse refuses %s", ([, [type, infoset, message]]) => {
  expectRefusal(padded, ["unparse", "-I", type], infoset, message);
});

test("--limit sets a limit", () => {
  expectRefusal(
    recordOf(byte("b", many)),
    ["parse", "--limit", "maxOccurrences=2"],
    "abc",
    /maxOccurrences/,
  );
  expectRefusal(recordOf(size), ["parse", "--limit", "maxOccurs=2"], "", /one of the names/);
});

test("the depths can be set", () => {
  const chain = computed(`../b${" + 1".repeat(600)}`);
  const folder = folderWith({ "s.xsd": chain });
  const raised = runCapped(folder, ["parse", "-s", "s.xsd", "-TmaxExpressionDepth=700"], "a");
  expect(raised).toMatchObject({ status: 0, stderr: "" });
  expectRefusal(recordOf(size), ["parse", "-TmaxXmlDepth=3"], "", /maxXmlDepth \(3\)/);
  const infosets = { xml: "<r><n>0</n><s/></r>", json: '{"r":{"n":0,"s":""}}' };
  for (const [type, infoset] of [...Object.entries(infosets), ["jsonl", infosets.json]]) {
    const args = ["unparse", "-I", type, "--limit", "maxInfosetDepth=1"];
    expectRefusal(padded, args, infoset, /maxInfosetDepth \(1\)/);
  }
});

test("a depth beyond the stack is refused all the same", () => {
  const deep = computed(`${"(".repeat(1e5)}1${")".repeat(1e5)}`);
  expectRefusal(deep, ["parse", "-TmaxExpressionDepth=1000000"], "", /too deeply for the stack/);
});

test("schemas just within the fixed limits compile", () => {
  const folder = folderWith({
    "deep.xsd": recordOf(nested(80)),
    "long.xsd": computed(`../b${" + ../b".repeat(480)}`),
  });
  for (const schema of ["deep.xsd", "long.xsd"]) {
    expect(runCapped(folder, ["parse", "-s", schema], "a")).toMatchObject({
      status: 0,
      stderr: "",
    });
  }
});

test("the XML of a large infoset takes little more memory than its text", () => {
  const folder = folderWith({
    "s.xsd": recordOf(zipped(group("item", sequence(byte("b")), many))),
  });
  const { status, stderr } = runCapped(
    folder,
    ["parse", "-s", "s.xsd", "-o", "out"],
    gzipSync(Buffer.alloc(1.2e6)),
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

test("a pattern that can take exponential time gets a warning", () => {
  const schema = recordOf(
    element("s", "string", 'dfdl:lengthKind="pattern" dfdl:lengthPattern="(a+)+b"'),
  );
  const { stderr } = runCapped(folderWith({ "s.xsd": schema }), ["parse", "-s", "s.xsd"], "ab");
  expect(stderr).toMatch(/warning.*exponential/);
});
