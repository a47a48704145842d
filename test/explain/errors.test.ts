import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import { binary, delimited, element, schemaFile, sequence, table } from "./formats.js";

const sized = (attributes: string, path = "../size") =>
  sequence(
    element("size", "unsignedByte") +
      element(
        "body",
        "string",
        `dfdl:lengthKind="explicit" dfdl:length="{ ${path} }" ${attributes}`,
      ),
  );
const dispatched = sequence(
  element("tag", "byte") +
    `<xs:choice dfdl:choiceDispatchKey="{ xs:string(tag) }">
      ${element("a", "byte", 'dfdl:choiceBranchKey="1 2"')}
      ${element("b", "byte", 'dfdlx:choiceBranchKeyRanges="5 9"')}</xs:choice>`,
);
const asserted = sequence(element("a", "byte", "", '<dfdl:assert test="{ . eq 0 }"/>'));

describe("an error in data", () => {
  it.each([
    [
      binary,
      sized(""),
      "\x09ab",
      "/r/body",
      /^the data is cut short: expected 9 byte\(s\), found 2 byte\(s\)/,
    ],
    [
      binary,
      sized('dfdl:encoding="UTF-8" dfdl:lengthUnits="characters"'),
      "\x09ab",
      "/r/body",
      /^the data is cut short: expected 9 character\(s\), found 2/,
    ],
    [binary, dispatched, "\x03a", "/r", /has \("1", "2", 5 to 9\), found "3"$/],
    [binary, asserted, "ab", "/r/a", /^expected the assert \{ \. eq 0 \} to hold$/],
    [
      delimited,
      table,
      "a,1,2\nb,1,2",
      "/r/row[2]",
      /the separator "%NL;" after row, found the end/,
    ],
    [delimited, table, "a,1\n", "/r/row[1]/last", /the separator "," before last, found 1 byte/],
    [delimited, table, "a,?,2\n", "/r/row[1]", /branches of the choice \(count, word\), found/],
  ])("names the place and what was needed (%#)", async (format, content, data, path, reason) => {
    const { safeParse } = await compile({ schema: schemaFile(format, content), only: ["parse"] });
    const error = { path, reason: expect.stringMatching(reason) };
    expect(safeParse(Buffer.from(data))).toMatchObject({ error });
  });
});

describe("an error in a schema", () => {
  it.each([
    [element("a", "int", 'dfdl:lenghtKind="implicit"'), "lengthKind"],
    [element("a", "int", 'dfdl:lengthKind="implict"'), "implicit"],
    [element("a", "int", 'byteOrder="bigEndian"'), "dfdl:byteOrder"],
    [element("a", "unsignedint"), "xs:unsignedInt"],
    [element("a", "int", "", '<dfdl:asert test="{ . eq 1 }"/>'), "dfdl:assert"],
    [element("a", "int", "", "<dfdl:assert test=\"{ xs:strng(.) eq '' }\"/>"), "xs:string"],
    [sized("", "../sise"), "size"],
  ])("suggests what was meant (%#)", async (content, meant) => {
    const schema = schemaFile(binary, sequence(content));
    await expect(compile({ schema })).rejects.toThrow(`; did you mean ${meant}?`);
  });
});

/* These run the built command, so `npm run build` comes first. */
describe("the command line", () => {
  const bin = fileURLToPath(new URL("../../bin/dfdlc.js", import.meta.url));
  function dfdlc(schema: string, line: string, data = "") {
    const cwd = dirname(schema);
    writeFileSync(join(cwd, "data"), data);
    const args = [bin, ...line.split(" "), "-s", "r.xsd", "data"];
    return spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  }

  it("points into the schema", () => {
    const schema = schemaFile(binary, sequence(element("a", "int", 'dfdl:lenght="1"')));
    const [, source, caret] = dfdlc(schema, "parse").stderr.split("\n");
    expect(source!.slice(caret!.indexOf("^"))).toMatch(/^dfdl:lenght=/);
  });

  it.each(["parse", "parse --records row", "explain"])("%s shows schema and bytes", (line) => {
    const { status, stderr } = dfdlc(schemaFile(delimited, table), line, "a,1,2\nb,1,x\n");
    const [message, source, bytes, caret] = stderr.split("\n");
    expect(status).toBe(6);
    expect(message).toContain("/r/row[2]/last, byte 10");
    expect(source).toMatch(/line \d+ \| <xs:element name="last"/);
    expect(bytes!.slice(caret!.indexOf("^^"))).toMatch(/^78 0a +\| a,1,2\.b,1,x\.$/);
  });

  it("explains good data as text or as a page", () => {
    const schema = schemaFile(delimited, table);
    expect(dfdlc(schema, "explain", "a,1,2\n")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^ +4 +1 +32 +last = 2$/m),
    });
    expect(dfdlc(schema, "explain --html -o page.html", "a,1,2\n").status).toBe(0);
    expect(readFileSync(join(dirname(schema), "page.html"), "utf8")).toMatch(/^<!doctype html>/);
  });
});
