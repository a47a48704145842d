import { expect, it } from "vitest";
import { readAll, textOf } from "../streaming/schemas.js";
import { compileExample, sampleOf, wholeLengths } from "./example.js";

/* FFmpeg wrote the sample: two red frames of 4 by 2 pixels, with 16 samples of sound between. */

const riff = await compileExample("riff", "chunk", true);
const sample = sampleOf("riff/sample.avi");

const outline = ({ type, chunk }): string =>
  `${type}(${chunk.map(({ id, list }) => (list ? outline(list) : id)).join(" ")})`;

it("takes an AVI file apart, and puts it together again", () => {
  const file = riff.parse(sample);
  expect(outline(file)).toBe(
    "AVI (hdrl(avih strl(strh strf JUNK vprp) strl(strh strf JUNK) JUNK) INFO(INAM ISFT) JUNK movi(00dc 01wb 00dc) idx1)",
  );
  const listOf = (type: string) => file.chunk.find(({ list }) => list?.type === type).list.chunk;
  expect(listOf("movi").map(({ data }) => data.length)).toEqual([24, 16, 24]);
  expect(textOf(listOf("INFO")[0].data)).toBe("Red\0");
  expect(riff.unparse(riff.fromXml(riff.toXml(file)))).toEqual(sample);
  expect(readAll(riff, sample, 50).records).toEqual(file.chunk);
});

it("computes every size, and pads a chunk whose size is odd", () => {
  const list = { type: "INFO", chunk: [{ id: "INAM", data: new Uint8Array([65]) }] };
  const bytes = riff.unparse({ type: "WAVE", chunk: [{ id: "LIST", list }] });
  expect(textOf(bytes)).toBe("RIFF\x1a\0\0\0WAVELIST\x0e\0\0\0INFOINAM\x01\0\0\0A\0");
  expect(wholeLengths(riff, bytes)).toEqual([bytes.length]);
  expect(riff.safeParse(bytes.with(28, 3)).error.path).toBe("/riff/chunk[1]/list/chunk[1]/data");
});
