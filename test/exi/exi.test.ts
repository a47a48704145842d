import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compile } from "../../generator/api/compile.js";
import { SpooledValues } from "../../generator/cli/convert/exi/spooled-values.js";
import { exiCharactersOf } from "../../generator/syntax/regex-exi.js";
import { ExiBitReader } from "../../runtime-min/exi/bit-reader.js";
import { ExiBitWriter } from "../../runtime-min/exi/bit-writer.js";
import { writeExiString } from "../../runtime-min/exi/characters.js";
import { ExiDecoder } from "../../runtime-min/exi/decoder.js";
import { ExiEncoder } from "../../runtime-min/exi/encoder.js";
import { ExiStringReader } from "../../runtime-min/exi/strings.js";
import { runIn } from "../cli/in-process.js";
import { folderWith } from "../schema/schema-text.js";
import { samples, schema } from "./every-kind.js";

const module = await compile({ schema, only: "parse,exi" });
const parse = (text: string) => module.parse(Buffer.from(text));
const modes = [{ schemaInformed: false }, { schemaInformed: true }];

function written(work: (write: (bytes: Uint8Array) => void) => void): Buffer {
  const pieces: Uint8Array[] = [];
  work((bytes) => pieces.push(bytes.slice()));
  return Buffer.concat(pieces);
}

/** A stream without a schema, up to the value of its root `a`. */
function streamWith(rest: (output: ExiBitWriter) => void): Buffer {
  return written((write) => {
    const output = new ExiBitWriter(write);
    output.bits(0x80, 8);
    output.bits(1, 2);
    for (const number of [2, 0x61]) output.unsigned(number);
    output.bits(3, 2);
    rest(output);
    output.end();
  });
}

describe.each(modes)("with %o", (options) => {
  it.each(Object.entries(samples))("gives back the infoset of %s", (_name, text) => {
    const value = parse(text);
    expect(module.fromExi(module.toExi(value, options), options)).toEqual(value);
  });

  it("keeps what XML or a datatype cannot hold", () => {
    const row = { text: ["\0\r\ud800", "\ue000"], code: "\ue001\x01", ratio: [-0, 5e-324] };
    const value = { row: [{ id: 1, many: [], last: [], tag: [], ...row, big: -(10n ** 100001n) }] };
    expect(module.fromExi(module.toExi(value, options), options)).toEqual(value);
  });

  it("refuses a stream that is cut, or that goes on", () => {
    const bytes = module.toExi(parse(samples.values), options);
    for (let length = 0; length < bytes.length; length++)
      expect(() => module.fromExi(bytes.subarray(0, length), options)).toThrow(/ends before/);
    expect(() => module.fromExi(Uint8Array.of(...bytes, 0), options)).toThrow(/after the end/);
  });

  it("throws nothing but a DfdlError, whichever bit is wrong", () => {
    const bytes = module.toExi(parse(samples.values), options);
    const names = new Set<string>();
    for (let bit = 0; bit < bytes.length * 8; bit += 3) {
      try {
        module.fromExi(bytes.with(bit >> 3, bytes[bit >> 3]! ^ (1 << (bit & 7))), options);
      } catch (error) {
        names.add((error as Error).name);
      }
    }
    expect([...names]).toEqual(["DfdlError"]);
  });
});

it("writes the bytes that EXIficient writes", () => {
  const hex = modes.map((each) => Buffer.from(module.toExi(parse(samples.plain), each)));
  expect(hex.map((bytes) => bytes.toString("hex"))).toEqual([
    "80025d5c9b8e9ada5b991cc15c9bdddce208e4deef1036964c0cc510574657874c118588001083b1b7b637bab960cc4d8eacac419b195d995b160006747275658c",
    "804008004616200001a05588",
  ]);
});

it("numbers an element that the grammar does not expect as EXIficient does", () => {
  const bytes = module.toExi(parse(samples.invalid), { schemaInformed: true });
  expect(Buffer.from(bytes).toString("hex")).toBe(
    "804008003610006c4000d8c001b2015080b137c493083819c1a5b9ae070218984a004004840278199940",
  );
});

it("reads the same from single bytes, and after a cookie", () => {
  const bytes = module.toExi(parse(samples.values));
  const decoder = new ExiDecoder(undefined, {});
  for (const byte of [...Buffer.from("$EXI"), ...bytes]) decoder.write(Uint8Array.of(byte));
  expect(decoder.end()).toEqual(new ExiDecoder(undefined, {}).end(bytes));
});

it("numbers the strings that the writer has forgotten, and reads them from a spool", () => {
  const texts = Array.from({ length: 70000 }, (_, at) => `v${at % 66000}`).concat("v0", "v3999");
  const bytes = written((write) => {
    const encoder = new ExiEncoder(undefined, write);
    encoder.start("", "all");
    for (const text of texts) {
      encoder.start("", "one");
      encoder.text(text);
      encoder.end();
    }
    encoder.end();
  });
  const values = new SpooledValues();
  const [root] = new ExiDecoder(undefined, {}, undefined, values).end(bytes);
  values.close();
  expect(root!.children!.map(({ text }) => text).join()).toBe(texts.join());
});

it("allocates nothing for a length that the stream does not have", () => {
  const bytes = streamWith((output) => output.unsigned(2 ** 40));
  expect(() => module.fromExi(bytes)).toThrow(/ends before/);
});

it("bounds what references to a long value stand for", () => {
  const [input, strings] = [new ExiBitReader(), new ExiStringReader(["x".repeat(5000)], 20000)];
  // Each byte refers to the one value of the global table.
  input.append([new Uint8Array(100).fill(1)]);
  for (let count = 0; count < 5; count++) expect(strings.read(input, "a")).toHaveLength(5000);
  expect(() => strings.read(input, "a")).toThrow(/repeats long values/);
});

it("refuses names that are too long, and too many", () => {
  const streamOf = (names: readonly string[]) =>
    streamWith((output) => {
      output.unsigned(2);
      for (const [learnt, name] of names.entries()) {
        // An element that is not yet known, in no namespace, which ends at once.
        output.index(learnt + 1, learnt + 2);
        output.bits(0b001, 3);
        writeExiString(output, name, 1);
        output.bits(0, 2);
      }
    });
  expect(() => module.fromExi(streamOf(["n".repeat(1025)]))).toThrow(/more than 1024/);
  const many = Array.from({ length: 50001 }, (_, at) => `n${at}`);
  expect(() => module.fromExi(streamOf(many))).toThrow(/more kinds of elements/);
});

it("refuses options in the header, and deep nesting", () => {
  expect(() => module.fromExi(Uint8Array.of(0xa0, 0))).toThrow(/default options/);
  const bytes = module.toExi(parse(samples.plain));
  expect(() => module.fromExi(bytes, { limits: { maxInfosetDepth: 2 } })).toThrow(/nested/);
});

it.each([
  [["[a-d-[b]]+", "\\s$^"], "\t\n\r $^acd"],
  [["[\ue000-\ue001]"], "\ue000\ue001"],
  [["a", "\\d"], undefined],
  [["[^a]"], undefined],
  [["."], undefined],
  [["[\u0100-\u01ff]"], undefined],
])("finds the restricted characters of %j", (patterns, characters) => {
  expect(exiCharactersOf(patterns)).toBe(characters);
});

describe("the command", () => {
  it.each(["exi", "exisa"])("writes what toExi does with -I %s, and unparses it", async (type) => {
    const folder = folderWith({});
    const text = samples.choices + samples.plain + samples.invalid;
    const bytes = module.toExi(parse(text), { schemaInformed: type === "exisa" });
    const flags = `-s ${schema} -I ${type}`;
    expect(await runIn(folder, `parse ${flags} -o out`, text)).toMatchObject({ status: 0 });
    expect(readFileSync(join(folder, "out"))).toEqual(Buffer.from(bytes));
    const byParts = await runIn(folder, `parse ${flags} -j 2 -o parts`, text);
    expect(byParts).toMatchObject({ status: 0 });
    expect(readFileSync(join(folder, "parts"))).toEqual(Buffer.from(bytes));
    expect(await runIn(folder, `unparse ${flags} out`)).toMatchObject({ status: 0, stdout: text });
    writeFileSync(join(folder, "cut"), bytes.subarray(0, -2));
    const cut = await runIn(folder, `unparse ${flags} cut`);
    expect(cut).toMatchObject({ stdout: "", stderr: expect.stringContaining("malformed EXI") });
  });

  it.each(["parse --range 0:9", "parse --resume", "parse a b", "unparse --stream"])(
    "refuses %s",
    async (line) => {
      const result = await runIn(folderWith({}), `${line} -s ${schema} -I exi`);
      expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("-I exi cannot") });
    },
  );
});
