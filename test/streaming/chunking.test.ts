import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import {
  bytesOf,
  element,
  group,
  ledger,
  ledgerText,
  list,
  many,
  moduleOf,
  readAll,
} from "./schemas.js";

const example = (file: string) => fileURLToPath(new URL(`../../examples/${file}`, import.meta.url));

describe.each([
  ["capture", "sample.pcap", "packet"],
  ["csv", "sample.csv", "row"],
  ["hl7", "sample.mllp", undefined],
])("the example %s", async (name, sample, records) => {
  const module = await compile({ schema: example(`${name}/${name}.dfdl.xsd`), records });
  const bytes = new Uint8Array(readFileSync(example(`${name}/${sample}`)));

  it("gives the same records and errors however it is cut, damaged or chunked", () => {
    const place = fc.nat(bytes.length - 1);
    const damage = fc.array(fc.tuple(place, place), { maxLength: 2 });
    const property = fc.property(
      place,
      damage,
      fc.integer({ min: 1, max: 70 }),
      (cut, moves, size) => {
        const data = bytes.slice(0, cut % 2 ? cut : undefined);
        for (const [to, from] of moves) data[to] = bytes[from]!;
        expect(readAll(module, data, size)).toEqual(readAll(module, data));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("is read where it lies in long chunks", () => {
    const headerBytes = name === "capture" ? 24 : 0;
    const data = Buffer.concat([
      bytes,
      ...Array(Math.ceil(3e5 / bytes.length)).fill(bytes.subarray(headerBytes)),
    ]);
    const whole = readAll(module, data);
    expect(whole.error).toBeUndefined();
    for (const size of [5000, 16_384, 65_537]) expect(readAll(module, data, size)).toEqual(whole);
  });
});

describe("fields that are split anywhere", () => {
  const fields = (attributes: string, separator = ",") =>
    group(
      "r",
      element("f", "xs:string", `${many} ${attributes}`),
      `dfdl:separator="${separator}"`,
      'dfdl:terminator="; ;;"',
    );

  it.each([
    ["escape blocks", fields('dfdl:escapeSchemeRef="Quotes"')],
    ["escape characters", fields('dfdl:escapeSchemeRef="Slash"')],
    ["white space", fields("", "%WSP*;,%WSP*; %NL;")],
    ["patterns", fields('dfdl:lengthKind="pattern" dfdl:lengthPattern="[a€]+(//)?"')],
    [
      "characters",
      fields('dfdl:lengthKind="explicit" dfdl:length="2" dfdl:lengthUnits="characters"'),
    ],
  ])("are read alike with %s", async (_, body) => {
    const module = await moduleOf(body);
    const text = fc.stringOf(fc.constantFrom(...'aa€,,;"/ \r\n'), { maxLength: 24 });
    const property = fc.property(text, fc.integer({ min: 1, max: 5 }), (start, size) => {
      const data = bytesOf(`${start};`);
      expect(readAll(module, data, size)).toEqual(readAll(module, data));
    });
    fc.assert(property, { seed: 2, numRuns: 1000 });
  });
});

describe.each([
  [ledger, "body/entry", ledgerText],
  [list, "n", "1,22,333,4"],
])("errors in a document", (body, records, text) => {
  it(`are those of parse, with records at ${records}`, async () => {
    const module = await moduleOf(body, records);
    const placeOf = (error) => error && [error.kind, error.path, error.byteOffset, error.expected];
    for (let at = 0; at <= text.length; at++) {
      for (const data of [text.slice(0, at), `${text.slice(0, at)}?${text.slice(at + 1)}`].map(
        bytesOf,
      )) {
        const whole = readAll(module, data);
        expect(placeOf(whole.error)).toEqual(placeOf(module.safeParse(data).error));
        expect(readAll(module, data, 1)).toEqual(whole);
      }
    }
  });
});

describe("a record of 20 MB in chunks of 1 KB", () => {
  const ended = 'dfdl:terminator="%CR;%LF;"';

  // If the work were quadratic, each of these would read 200 GB.
  it.each([
    ["delimited", ended, "", "abcdefghi\r", "\r\n", 10],
    [
      "in an escape block",
      `${ended} dfdl:escapeSchemeRef="Quotes"`,
      '"',
      `${"a".repeat(98)}""`,
      '"\r\n',
      99,
    ],
    [
      "with escape characters",
      `${ended} dfdl:escapeSchemeRef="Slash"`,
      "",
      `${"a".repeat(98)}//`,
      "\r\n",
      99,
    ],
    ["in UTF-16", `${ended} dfdl:encoding="UTF-16BE"`, "", "\0a", "\0\r\0\n", 1],
    [
      "by a pattern",
      `${ended} dfdl:lengthKind="pattern" dfdl:lengthPattern="a*"`,
      "",
      "a",
      "\r\n",
      1,
    ],
    [
      "by characters",
      'dfdl:lengthKind="explicit" dfdl:lengthUnits="characters" dfdl:length="10000000"',
      "",
      "é",
      "",
      1,
    ],
  ])("is read %s", async (_, attributes, start, unit, end, unitLength) => {
    const count = 20e6 / bytesOf(unit).length;
    const module = await moduleOf(element("s", "xs:string", attributes));
    const { records, error } = readAll(module, bytesOf(start + unit.repeat(count) + end), 1000);
    expect([error, ...records.map(({ length }) => length)]).toEqual([
      undefined,
      count * unitLength,
    ]);
  });
});
