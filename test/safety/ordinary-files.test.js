import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { readConfigFile } from "../../generator/api/config-file.js";
import { compile } from "../../generator/api/index.js";
import { findMisreadings, guessCause } from "../../generator/cli/misreadings.js";
import { readSuite } from "../../generator/tdml/suite.js";
import { compileText } from "../properties/settings.js";
import { folderWith } from "../schema/schema-text.js";
import { bin, runCapped } from "./command.js";
import { element, many, recordOf } from "./schemas.js";

const declared = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?>\n${text}`;
const wide = (text) => Buffer.from(text, "utf16le");

const anyText = {
  "a UTF-8 mark": (text) => `\ufeff${text}`,
  "UTF-16LE": (text) => wide(`\ufeff${text}`),
  "UTF-16BE": (text) => wide(`\ufeff${text}`).swap16(),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
};
const anyXml = {
  ...anyText,
  "declared UTF-16 without a mark": (text) => wide(declared("UTF-16", text)),
  "ISO-8859-1": (text) => Buffer.from(declared("ISO-8859-1", text), "latin1"),
  "windows-1252": (text) => Buffer.from(declared("windows-1252", text), "latin1"),
  comments: (text) => text.replaceAll("><", "><!-- é --><"),
  CDATA: (text) => text.replaceAll(">é<", "><![CDATA[é]]><"),
};
const anySchema = {
  ...anyXml,
  "other prefixes": (text) => text.replace(/\b(xs|dfdl)(?=[:=])/g, "$1-2"),
  "a default namespace": (text) =>
    text
      .replaceAll("xs:", "")
      .replace("xmlns:xs=", "xmlns=")
      .replace("<dfdl:format ref", '<dfdl:format xmlns="" ref'),
};

const schema = recordOf(
  element("größe", "string", 'dfdl:initiator="é"\n dfdl:terminator=";"'),
  element("n", "int"),
);
const value = { größe: "é", n: 1 };
const saved = (content) => join(folderWith({ "mes données/é 1": content }), "mes données/é 1");

test.for(Object.entries(anySchema))("a schema with %s", async ([, save]) => {
  const module = await compile({ schema: saved(save(schema)), only: ["parse"] });
  expect(module.parse(Buffer.from("éé;1"))).toEqual(value);
});

describe("an infoset", async () => {
  const module = await compileText(schema);

  test.for(Object.entries(anyXml))("in XML with %s", ([, save]) => {
    expect(module.fromXml(Buffer.from(save("<r>\n<größe>é</größe><n>1</n>\n</r>")))).toEqual(value);
  });

  test.for(Object.entries(anyText))("in JSON with %s", ([, save]) => {
    expect(module.fromJson(Buffer.from(save('{"r":\n{"n":1,"größe":"é"}}')))).toEqual(value);
  });
});

test.for(Object.entries(anyXml))("a configuration and a TDML file with %s", ([, save]) => {
  const config =
    '<dfdlConfig>\n<externalVariableBindings><bind name="v">é</bind></externalVariableBindings></dfdlConfig>';
  expect(readConfigFile(saved(save(config))).variables).toEqual({ v: "é" });
  const suite = '<testSuite>\n<parserTestCase name="é"/></testSuite>';
  expect(readSuite(saved(save(suite))).cases.map(({ name }) => name)).toEqual(["é"]);
});

describe("data that is saved in another way than its schema says", () => {
  const lines = (type) =>
    recordOf(
      element(
        "line",
        type,
        `${many} dfdl:terminator="%LF;"${type === "int" ? ' dfdl:textNumberCheckPolicy="strict"' : ""}`,
      ),
    );

  test.for([
    ["byte-order mark", "\ufeff1\n2\n"],
    ["UTF-16", wide("1234\n5678\n")],
    ["CRLF", "1\r\n2\r\n"],
    ["encoding", Buffer.from("1\n\xe92\n", "latin1")],
  ])("has its %s named, whether it parses or not", async ([cause, content]) => {
    const data = Buffer.from(content);
    const { error } = (await compileText(lines("int"))).safeParse(data);
    expect(`${error.message} ${guessCause(data, error)}`).toContain(cause);
    const texts = await compileText(
      recordOf(
        `<xs:sequence dfdl:separator="%LF;">${element("line", "string", many)}</xs:sequence>`,
      ),
    );
    expect(findMisreadings(texts.parse(data))).toEqual([expect.stringContaining(cause)]);
  });

  test("but not data that is merely wrong", () => {
    const error = { message: 'expected a number, found "x"', byteOffset: 3 };
    expect(guessCause(Buffer.from("é\nx\n"), error)).toBeUndefined();
    expect(findMisreadings({ line: ["é", "a\r\nb"], n: 1n, bytes: Uint8Array.of(13) })).toEqual([]);
  });

  test.for([
    ["int", "xml", "note: the data's lines end in CRLF"],
    ["string", "xml", "warning: values end in CR"],
    ["string", "jsonl", "warning: values end in CR"],
  ])("by the command, for xs:%s as %s", ([type, form, message]) => {
    const folder = folderWith({ "s.xsd": lines(type), data: "1\r\n" });
    expect(runCapped(folder, ["parse", "-s", "s.xsd", "-I", form, "data"]).stderr).toContain(
      message,
    );
  });
});

describe("earlier output stays whole", () => {
  const files = { "s.xsd": recordOf(element("n", "int", 'dfdl:terminator=";"')), out: "earlier" };
  const expectUntouched = (folder) => {
    expect(readdirSync(folder).sort()).toEqual(["out", "s.xsd"]);
    expect(readFileSync(join(folder, "out"), "utf8")).toBe("earlier");
  };

  test.for([
    ["parse -I jsonl", "1;x;", 6],
    ["unparse -I xml", "<r><n>x</n></r>", 7],
    ["unparse -I jsonl", '{"r":{"n":1}}\n{"r":{"n":"x"}}\n', 7],
  ])("when %s fails", ([command, input, status]) => {
    const folder = folderWith(files);
    expect(runCapped(folder, `${command} -s s.xsd -o out`.split(" "), input).status).toBe(status);
    expectUntouched(folder);
  });

  test.skipIf(process.platform === "win32")("when parse is interrupted", async () => {
    const cwd = folderWith(files);
    const child = spawn(process.execPath, [bin, ..."parse -I jsonl -s s.xsd -o out".split(" ")], {
      cwd,
    });
    child.stdin.write("1;");
    const written = () => readdirSync(cwd).map((name) => readFileSync(join(cwd, name), "utf8"));
    await vi.waitFor(() => expect(written()).toContain('{"r":{"n":1}}\n'), { timeout: 90_000 });
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
    expectUntouched(cwd);
  });
});
