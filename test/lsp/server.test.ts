import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import type { CompletionItem, Diagnostic, Location, MarkupContent } from "vscode-languageserver";
import { Editor, positionOf } from "./editor.js";

const workspace = realpathSync(mkdtempSync(join(tmpdir(), "dfdlc-lsp-")));
let editor: Editor;
let folder: string;

beforeAll(async () => void (editor = await Editor.start(workspace)));
beforeEach(async () => {
  await editor.closeAll();
  folder = mkdtempSync(join(workspace, "case-"));
});
afterAll(async () => {
  expect(await editor.stop()).toBe(0);
  rmSync(workspace, { recursive: true });
});

const annotated = (content: string) =>
  `<xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">${content}</xs:appinfo></xs:annotation>`;
const include = (location: string) => `<xs:include schemaLocation="${location}"/>`;
const bare = (content: string, attributes = "") =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/" ${attributes}>\n${content}\n</xs:schema>\n`;
const schema = (content: string, includes = "", attributes = "") =>
  bare(
    `${include("/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd")}${includes}
${annotated(`
<dfdl:defineFormat name="Wire"><dfdl:format ref="GeneralFormat" byteOrder="littleEndian"/></dfdl:defineFormat>
<dfdl:defineVariable name="version" type="xs:int"/>
<dfdl:format ref="Wire" representation="binary"/>`)}
${content}`,
    attributes,
  );
const sequence = (members: string) => `<xs:sequence>\n    ${members}\n  </xs:sequence>`;
const type = (name: string, members: string) =>
  `<xs:complexType name="${name}">${sequence(members)}</xs:complexType>`;
const root = (members: string) =>
  `<xs:element name="packet"><xs:complexType>${sequence(members)}</xs:complexType></xs:element>`;
const size = '<xs:element name="size" type="xs:unsignedShort"/>';
const body = (length: string) =>
  `<xs:element name="body" type="xs:hexBinary" dfdl:lengthKind="explicit" dfdl:length="${length}"/>`;

function save(name: string, text: string): string {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
  return text;
}

/** Each diagnostic as the text that it marks, and its message. */
function marked(text: string, diagnostics: readonly Diagnostic[]): string[] {
  const lines = text.split(/\r?\n/);
  return diagnostics.map(({ range: { start, end }, message, severity }) => {
    const part = lines[start.line]!.slice(
      start.character,
      end.line === start.line ? end.character : undefined,
    );
    return `${severity === 1 ? "" : "warning "}${part} => ${String(message)}`;
  });
}

const check = async (text: string, name = "a.dfdl.xsd") =>
  marked(text, await editor.check(join(folder, name), text));

/** "|" is the caret. */
async function ask(
  method: "completion" | "hover" | "definition",
  text: string,
  name = "a.dfdl.xsd",
) {
  await editor.type(join(folder, name), text.replace("|", ""));
  return editor.ask(method, join(folder, name), positionOf(text, text.indexOf("|")));
}

const items = async (text: string, name?: string) =>
  ((await ask("completion", text, name)) ?? []) as CompletionItem[];
const labels = async (text: string, name?: string) =>
  (await items(text, name)).map(({ label }) => label);
const hover = async (text: string) =>
  ((await ask("hover", text)) as { contents: MarkupContent }).contents.value;
const targets = async (text: string, name?: string) =>
  ((await ask("definition", text, name)) as Location[]).map(
    ({ uri, range }) => `${basename(uri)}:${range.start.line + 1}`,
  );
const lineOf = (text: string, part: string) => positionOf(text, text.indexOf(part)).line + 1;

describe("diagnostics", () => {
  test("follow unsaved text, with any line ends", async () => {
    const good = save("a.dfdl.xsd", schema(root(size + body("{ ../size }"))));
    expect(await check(good.replace("../size", "../sise").replaceAll("\n", "\r\n"))).toEqual([
      expect.stringMatching(/^dfdl:length="\{ ..\/sise \}" => .*did you mean size/),
    ]);
    expect(await check(good)).toEqual([]);
  });

  test("mark a value in each of the three forms", async () => {
    const forms = [
      '<xs:element name="a" type="xs:int" dfdl:byteOrder="big"/>',
      `<xs:element name="b" type="xs:int">${annotated('<dfdl:element byteOrder="big"/>')}</xs:element>`,
      `<xs:element name="c" type="xs:int">${annotated('<dfdl:element><dfdl:property name="byteOrder">big</dfdl:property></dfdl:element>')}</xs:element>`,
    ];
    const found = await check(schema(root(forms.join("\n"))));
    expect(found.map((each) => each.split(" => ")[0])).toEqual([
      'dfdl:byteOrder="big"',
      'byteOrder="big"',
      '<dfdl:property name="byteOrder">big</dfdl:property>',
    ]);
  });

  test("reach the definitions that no root does, at every stage", async () => {
    const found = await check(
      schema(`${root(size)}
${type("Named", '<xs:element name="a" type="Nowhere"/>')}
${type("Lacking", '<xs:element name="b" type="xs:string" dfdl:lengthKind="explicit"/>')}
<xs:group name="Wrong">${sequence(size + body("{ ../size + }"))}</xs:group>
${type("Astray", size + body("{ ../sise }"))}
<xs:simpleType name="Coded" dfdl:encoding="EBCDICK"><xs:restriction base="xs:string"/></xs:simpleType>
<xs:element name="second" type="xs:string" dfdl:lengthKind="explicit"/>`),
    );
    expect(found.map((each) => each.split(" => ")[0]).sort()).toEqual([
      '<xs:element name="b" type="xs:string" dfdl:lengthKind="explicit"/>',
      '<xs:element name="second" type="xs:string" dfdl:lengthKind="explicit"/>',
      'dfdl:encoding="EBCDICK"',
      'dfdl:length="{ ../sise }"',
      'dfdl:length="{ ../size + }"',
      'type="Nowhere"',
    ]);
  });

  test("do not blame a path for the error of the element that it names", async () => {
    const text = schema(root(size.replace("xs:unsignedShort", "Short") + body("{ ../size }")));
    expect(await check(text)).toEqual([expect.stringMatching(/^type="Short"/)]);
  });

  test("leave to a library's user what only the user can give", async () => {
    const library = schema(`
<xs:element name="field" type="xs:string" dfdl:lengthKind="explicit"/>
${body("{ ../size }")}
<xs:simpleType name="Text"><xs:restriction base="xs:string"/></xs:simpleType>
<xs:simpleType name="Four" dfdl:length="4"><xs:restriction base="xs:int"/></xs:simpleType>
${type("Far", body("{ ../../size }") + body("{ /file/size }").replace("body", "tail"))}
${type("Rest", '<xs:element name="rest" type="xs:hexBinary" dfdl:lengthKind="endOfParent"/>')}
<xs:group name="Beside">${sequence(body("{ ../size }"))}</xs:group>
<xs:group name="Keyed"><xs:choice><xs:element name="a" type="xs:int" dfdl:choiceBranchKey="1"/></xs:choice></xs:group>`);
    expect(await check(library)).toEqual([]);
    const formatless = bare('<xs:element name="count" type="xs:int"/>');
    expect(await check(formatless, "b.dfdl.xsd")).toEqual([]);
  });

  test("take a library's format, types and namespace from the file that includes it", async () => {
    const members = `${size}<xs:element name="part" type="Part"/>`;
    const shared = '<xs:simpleType name="Byte"><xs:restriction base="xs:byte"/></xs:simpleType>';
    const namespace = 'targetNamespace="urn:t" xmlns="urn:t"';
    save("main.dfdl.xsd", schema(root(members) + shared, include("/org/x/part.xsd"), namespace));
    const part = (length: string) =>
      bare(
        annotated('<dfdl:format ref="Wire"/>') +
          type(
            "Part",
            `<xs:element name="a" type="Byte" dfdl:representation="binary"/>${body(length)}`,
          ),
      );
    const name = "resources/org/x/part.xsd";
    expect(await check(save(name, part("{ ../../size }")), name)).toEqual([]);
    expect(await check(part("{ ../../sise }"), name)).toEqual([expect.stringContaining("sise")]);
  });

  test("show in one file what an unsaved edit of another breaks", async () => {
    const library = save("b.dfdl.xsd", schema(type("Header", size)).replace(/<dfdl:define.*/g, ""));
    const main = schema(root('<xs:element name="h" type="Header"/>'), include("b.dfdl.xsd"));
    const ofMain = () =>
      marked(main, editor.published.get(join(folder, "a.dfdl.xsd"))!.diagnostics);
    expect(await check(main)).toEqual([]);
    await check(library.replace("Header", "Heading"), "b.dfdl.xsd");
    expect(ofMain()).toEqual([expect.stringMatching(/^type="Header"/)]);
    await check(library, "b.dfdl.xsd");
    expect(ofMain()).toEqual([]);
  });

  test("point from an include to the error of a file that is not open", async () => {
    const header = type("Header", '<xs:element name="a" type="Nowhere"/>');
    save("b.dfdl.xsd", bare(annotated('<dfdl:format ref="Wire"/>') + header));
    const main = schema(root('<xs:element name="h" type="Header"/>'), include("b.dfdl.xsd"));
    expect(await check(main)).toEqual([
      `${include("b.dfdl.xsd")} => b.dfdl.xsd:3 has an error: there is no type named Nowhere`,
    ]);
    expect(editor.published.get(join(folder, "b.dfdl.xsd"))?.diagnostics).toHaveLength(1);
  });

  test("give one error for half-typed text, and keep those of other definitions", async () => {
    const before = type("Before", '<xs:element name="a" type="xs:int" dfdl:lenght="1"/>');
    const after = type("After", '<xs:element name="a" type="xs:int" dfdl:alignment="x"/>');
    const text = schema(`${before}\n${root('<xs:element name="a" dfdl:lengthKind="ex')}\n${after}`);
    expect(await check(text)).toEqual([
      expect.stringContaining("malformed XML"),
      expect.stringMatching(/^dfdl:lenght="1"/),
      expect.stringMatching(/^dfdl:alignment="x"/),
    ]);
  });

  test("say nothing of plain XML Schema", async () => {
    expect(await check('<schema xmlns="http://www.w3.org/2001/XMLSchema"/>', "a.xsd")).toEqual([]);
  });

  test("load a code page, and heed the project's configuration", async () => {
    const text =
      '<xs:element name="t" type="xs:string" dfdl:lengthKind="delimited" dfdl:encoding="IBM290"/>';
    const main = save(
      "a.dfdl.xsd",
      schema(
        root(text) + `<xs:element name="other" type="Far"/>` + type("Far", body("{ ../../size }")),
      ),
    );
    expect(await check(main)).toEqual([]);
    const schemas = [{ schema: "a.dfdl.xsd", out: "out", root: "other" }];
    save(
      "dfdlc.config.mjs",
      `console.log("noise"); export default ${JSON.stringify({ schemas })};`,
    );
    expect(await check(main)).toEqual([expect.stringContaining("above the root")]);
  });
});

describe("completion", () => {
  test("offers the properties that apply, in a tag that is cut short", async () => {
    const onNumber = await items(
      schema(root(`<xs:element name="a" type="xs:int" dfdl:length="1" dfdl:by|\n${size}`)),
    );
    const names = onNumber.map(({ label }) => label);
    expect(names).toEqual(expect.arrayContaining(["dfdl:binaryNumberRep", "minOccurs"]));
    for (const name of ["dfdl:separator", "dfdl:calendarPattern", "dfdl:length", "type"])
      expect(names).not.toContain(name);
    const byteOrder = onNumber.find(({ label }) => label === "dfdl:byteOrder")!;
    expect(byteOrder).toMatchObject({
      detail: 'now "littleEndian"',
      textEdit: {
        newText: 'dfdl:byteOrder="$0"',
        range: { start: { character: 55 }, end: { character: 62 } },
      },
    });
    const layer = (await items(schema(root("<xs:sequence |/>")))).find(
      ({ label }) => label === "dfdlx:layer",
    );
    expect(layer?.additionalTextEdits?.[0]?.newText).toContain("xmlns:dfdlx=");
  });

  test("offers names and values in the long forms", async () => {
    const on = (content: string) =>
      labels(schema(root(`<xs:sequence>${annotated(content)}</xs:sequence>`)));
    const positions = ["infix", "prefix", "postfix"];
    expect(await on("<dfdl:sequence sep|")).toContain("separator");
    expect(await on("<dfdl:sequence |/>")).not.toContain("lengthKind");
    expect(await on('<dfdl:sequence separatorPosition="|')).toEqual(positions);
    expect(await on('<dfdl:sequence><dfdl:property name="|"/></dfdl:sequence>')).toContain(
      "separator",
    );
    expect(
      await on('<dfdl:sequence><dfdl:property name="separatorPosition">|</dfdl:sequence>'),
    ).toEqual(positions);
    expect(await on("<|")).toEqual(expect.arrayContaining(["dfdl:sequence", "dfdl:discriminator"]));
  });

  test("offers values where a quote is missing", async () => {
    const on = (attributes: string) =>
      labels(schema(root(`<xs:element name="a" ${attributes}\n${size}`)));
    expect(await on('dfdl:lengthUnits="|')).toEqual(["bytes", "characters", "bits"]);
    expect(await on('dfdl:lengthUnits="b| type="xs:int"/>')).toEqual([
      "bytes",
      "characters",
      "bits",
    ]);
    expect(await on('dfdl:encoding="|/>')).toEqual(expect.arrayContaining(["UTF-8", "IBM290"]));
    expect(await on('dfdl:terminator="%|"/>')).toContain("%NL;");
  });

  test("offers references from other files, with this file's prefixes", async () => {
    save(
      "b.dfdl.xsd",
      bare(
        `${type("Header", size)}<xs:group name="Pad">${sequence("")}</xs:group>`,
        'targetNamespace="urn:b"',
      ),
    );
    const imported = '<xs:import namespace="urn:b" schemaLocation="b.dfdl.xsd"/>';
    const on = (member: string) => labels(schema(root(member), imported, 'xmlns:b="urn:b"'));
    expect(await on('<xs:element name="a" type="|')).toEqual(
      expect.arrayContaining(["b:Header", "xs:int"]),
    );
    expect(await on('<xs:sequence dfdl:hiddenGroupRef="|"/>')).toEqual(["b:Pad"]);
    expect(await on('<xs:sequence dfdl:ref="|"/>')).toContain("Wire");
  });

  test("follows paths through types, groups and their uses", async () => {
    const definitions = `${type("Header", `${size}<xs:group ref="More"/>`)}<xs:group name="More">${sequence('<xs:element name="flags" type="xs:byte"/>')}</xs:group>`;
    const members =
      '<xs:element name="head" type="Header" maxOccurs="2"/><xs:element name="part" type="Part"/>';
    const on = (member: string) =>
      labels(schema(root(members) + definitions + type("Part", member)));
    expect(await on(body("{ ../../| }"))).toEqual(["head", "part"]);
    expect(await on(body("{ 1 + ../../head[../n]/si| }"))).toEqual(["size", "flags"]);
    expect(await on(body("{ /| }"))).toEqual(["packet"]);
    expect(await on('<xs:element name="x" dfdl:length="{ fn:count(/packet/|')).toEqual([
      "head",
      "part",
    ]);
    expect(await on(`<xs:sequence>${annotated("<dfdl:assert>{ ../head/|")}</xs:sequence>`)).toEqual(
      ["size", "flags"],
    );
    expect(await on(body("{ $| }"))).toEqual(expect.arrayContaining(["version", "dfdl:byteOrder"]));
    expect(await on(body("{ | }"))).toContain("dfdl:valueLength");
    expect(await on(body("{ '../|' }"))).toEqual([]);
  });
});

test("definitions are found across files, in their unsaved text", async () => {
  const library = save("b.dfdl.xsd", bare(type("Header", size)));
  await editor.type(join(folder, "b.dfdl.xsd"), `\n\n${library}`);
  const main = schema(
    root(`<xs:element name="h" type="Header"/>${body("{ ../h/size + $version }")}<xs:element `),
    include("b.dfdl.xsd"),
  );
  const at = (part: string) => targets(main.replace(part, `${part[0]}|${part.slice(1)}`));
  expect(await at("Header")).toEqual(["b.dfdl.xsd:4"]);
  expect(await at("size +")).toEqual(["b.dfdl.xsd:5"]);
  expect(await at("b.dfdl")).toEqual(["b.dfdl.xsd:1"]);
  expect(await at("version }")).toEqual([`a.dfdl.xsd:${lineOf(main, "<dfdl:defineVariable")}`]);
  expect(await at('Wire" rep')).toEqual([`a.dfdl.xsd:${lineOf(main, "<dfdl:defineFormat")}`]);
});

describe("hover", () => {
  test("gives a property's meaning, its value and where that was set", async () => {
    const text = schema(root('<xs:element name="a" type="xs:int" dfdl:byte|Order/>'));
    const inherited = await hover(text);
    expect(inherited).toContain("least significant byte");
    expect(inherited).toContain(
      `\`littleEndian\`, set on the format Wire at [a.dfdl.xsd:${lineOf(text, "littleEndian")}]`,
    );
    const property =
      '<dfdl:element><dfdl:property name="byte|Order">bigEndian</dfdl:property></dfdl:element>';
    expect(
      await hover(
        schema(root(`<xs:element name="a" type="xs:int">${annotated(property)}</xs:element>`)),
      ),
    ).toContain("`bigEndian`, set on the xs:element a");
  });

  test("gives the size of a complex type", async () => {
    expect(await hover(schema(type("Hea|der", size)))).toContain("Size: 2 bytes.");
  });

  test("gives an element's type and size, though a sibling is half typed", async () => {
    const on = (member: string) =>
      hover(
        schema(
          root(`${member}\n<xs:element dfdl:`) +
            type(
              "header",
              `${size}<xs:element name="id" type="xs:long" minOccurs="2" maxOccurs="2"/>`,
            ),
        ),
      );
    const number = await on(
      '<xs:element name="a|" type="xs:int" minOccurs="0" dfdl:lengthKind="explicit" dfdl:length="3" dfdl:lengthUnits="bits"/>',
    );
    expect(number).toContain("a?: number\n```\n\nSize: 3 bits.");
    expect(number).toContain("- representation: `binary`, set by the default format");
    expect(await on('<xs:ele|ment name="h" type="header"/>')).toContain(
      "h: Header\n\ntype Header = {\n  size: number;\n  id: bigint[];\n};\n```\n\nSize: 18 bytes.",
    );
    expect(await on(body("{ ../n }").replace("body", "bo|dy"))).toContain(
      "body: Uint8Array\n```\n\nSize: variable, given by `{ ../n }`.",
    );
    expect(
      await on(
        '<xs:element name="a|" type="xs:date" nillable="true" dfdl:nilKind="literalValue" dfdl:nilValue="-" dfdl:nilValueDelimiterPolicy="none" dfdl:representation="text" dfdl:lengthKind="delimited"/>',
      ),
    ).toContain("a: DateString | null");
  });
});
