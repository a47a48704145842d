import { describe, expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import { memoryHost } from "../../generator/host/memory-host.js";
import { runIn } from "../cli/in-process.js";
import { folderWith } from "../schema/schema-text.js";
import { counting, holder, markups, notMarkups } from "./daffodil-projects.js";

const compiled = (text: string, tunables = {}) =>
  compile({ schema: "s.xsd", host: memoryHost({ "s.xsd": text }), tunables, with: "convert" });

describe("stringAsXml", async () => {
  const module = await compiled(holder);
  const declaration = "<?xml version='1.0' encoding='UTF-8'?>";

  it("writes the string as markup, and reads that back", () => {
    const xml = module.toXml({ x: ["<a  b='&#49;'>&lt;</a>"] });
    const markup = '<a b="1">&lt;</a>';
    expect(xml).toContain(`<x>\n    <stringAsXml xmlns="">\n${markup}\n    </stringAsXml>\n  </x>`);
    expect(module.fromXml(xml)).toEqual({ x: [`${declaration}\n${markup}`] });
    expect(module.fromXml("<r><x>&lt;a/></x></r>")).toEqual({ x: ["<a/>"] });
  });

  it.each(notMarkups)("refuses %s in both directions", (text) => {
    expect(() => module.toXml({ x: [text] })).toThrow(/\/r\/x\[1\].*is no XML/);
    const xml = `<r><x><stringAsXml>${text}</stringAsXml></x></r>`;
    expect(() => module.fromXml(xml)).toThrow("malformed XML");
  });

  it("gives the same from a converter, and from a command that reads byte by byte", async () => {
    const data = Buffer.from(markups.join("|"));
    const xml = module.toXml(module.parse(data));
    expect(Buffer.from(module.convert(data, "xml")).toString()).toBe(xml);
    const folder = folderWith({ "s.xsd": holder });
    expect((await runIn(folder, "parse -s s.xsd", [data])).stdout).toBe(xml);
    const bytes = [...Buffer.from(xml)].map((byte) => Uint8Array.of(byte));
    const unparsed = Buffer.from(module.unparse(module.fromXml(xml))).toString();
    expect(await runIn(folder, "unparse -s s.xsd", bytes)).toMatchObject({ stdout: unparsed });
    const bad = await runIn(folder, "parse -s s.xsd", "<a/>|<a>");
    expect(bad).toMatchObject({
      status: 6,
      stdout: "",
      stderr: expect.stringContaining("/r/x[2]"),
    });
  });
});

it("gives every value an xsi:type with infosetIncludeDataType", async () => {
  const module = await compiled(counting("1"), { infosetIncludeDataType: true });
  const data = Buffer.from("1|2");
  const xml = module.toXml(module.parse(data));
  expect(xml).toContain('<v xsi:type="xs:int">2</v>');
  expect(Buffer.from(module.convert(data, "xml")).toString()).toBe(xml);
});

it("refuses a last step of .. to an array without allowLastUpStepToResolveToArray", async () => {
  const tunables = { allowLastUpStepToResolveToArray: false };
  await expect(compiled(counting("fn:exists(..)"), tunables)).rejects.toThrow("with ../../a");
  const module = await compiled(counting("../v"), tunables);
  expect(module.parse(Buffer.from("4"))).toEqual({ a: [{ v: 4, n: "4" }] });
});
