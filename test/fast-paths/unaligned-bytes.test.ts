import { expect, it } from "vitest";
import { annotation } from "../schema/schema-text.js";
import { binary, element, group, many, moduleOf, readAll } from "../streaming/schemas.js";
import { bits, calculated } from "./schemas.js";

const hex = (length) => element("hex", "xs:hexBinary", binary(length));
const recordsOf = (members) => group("r", group("record", members, "", many));

it("a cursor shifts unaligned hexBinary into one buffer, and copies do not share it", async () => {
  const members = bits("n", 4) + hex("{ ../n * 8 }") + bits("pad", 4);
  const module = await moduleOf(recordsOf(members), "record");
  const bytes = Buffer.from("00" + "2abcd0" + "1ef0" + "501020304050", "hex");
  const values = readAll(module, bytes).records.map(({ hex }) => Buffer.from(hex).toString("hex"));
  expect(values).toEqual(["", "abcd", "ef", "0102030405"]);
  const cursor = module.cursor(bytes);
  const buffers = [0, 1, 2].map(() => cursor.advance() && cursor.current.hex.bytes);
  expect(buffers[2]).toBe(buffers[1]);
});

it("a variable keeps unaligned hexBinary beyond its record", async () => {
  const set = annotation('<dfdl:setVariable ref="first" value="{ ../hex }"/>');
  const once = 'minOccurs="0" dfdl:occursCountKind="expression" dfdl:occursCount="{ ../n }"';
  const keep = group("keep", set, "", once);
  const seen = calculated("seen", "xs:string($first)");
  const module = await moduleOf(
    annotation('<dfdl:defineVariable name="first" type="xs:hexBinary"/>') +
      recordsOf(bits("n", 4) + hex(8) + bits("pad", 4) + keep + seen),
    "record",
  );
  const { records } = readAll(module, Buffer.from("1ab00cd00ef0", "hex"));
  expect(records.map(({ seen }) => seen)).toEqual(["AB", "AB", "AB"]);
});
