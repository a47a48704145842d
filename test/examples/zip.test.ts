import { inflateRawSync } from "node:zlib";
import { expect, it } from "vitest";
import { bytesOf, readAll, textOf } from "../streaming/schemas.js";
import { compileExample, sampleOf } from "./example.js";

/* Info-ZIP wrote the sample. test/slow/formats.slow.ts has other tools read what is unparsed. */

const zip = await compileExample("zip", "entry", true);
const sample = sampleOf("zip/sample.zip");
const numbers = Array.from({ length: 100 }, (_, at) => `${at + 1}\n`).join("");
const filesOf = (entries) =>
  entries.map(({ name, stored, deflated }) => [name, textOf((stored ?? deflated).data)]);
const files = [
  ["hello.txt", "Hello, ZIP.\n"],
  ["notes/", ""],
  ["notes/numbers.txt", numbers],
];

it("reads stored and deflated entries, whole and in chunks", () => {
  expect(filesOf(zip.parse(sample).entry)).toEqual(files);
  expect(filesOf(readAll(zip, sample, 9).records)).toEqual(files);
});

it("checks the CRC of each entry", () => {
  const damaged = sample.with(Buffer.from(sample).indexOf("Hello"), 0x4a);
  expect(zip.safeParse(damaged).error).toMatchObject({
    path: "/zip/entry[1]",
    reason: expect.stringContaining("does not match its CRC-32"),
  });
});

it("computes the CRCs, sizes and offsets of an archive that is changed", () => {
  const archive = zip.parse(sample);
  archive.entry[0].stored.data = bytesOf("123456789");
  const bytes = Buffer.from(zip.unparse(archive));
  const { entry, listing, end } = zip.parse(bytes);
  expect([entry[0].crc32, listing[0].crc32, listing[0].size]).toEqual([0xcbf43926, 0xcbf43926, 9]);
  const { offset, nameLength, compressedSize } = listing[2];
  expect(offset).toBe(bytes.lastIndexOf("PK\x03\x04"));
  expect(end.directoryOffset).toBe(offset + 30 + nameLength + compressedSize);
  expect(end.directoryOffset + end.directorySize).toBe(bytes.indexOf("PK\x05\x06"));
  expect(textOf(inflateRawSync(bytes.subarray(offset + 30 + nameLength)))).toBe(numbers);
  archive.listing.reverse();
  expect(zip.safeUnparse(archive).error.reason).toMatch(/not in the order of the entries/);
});
