import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import { binary, element, many, parent, schemaFile, sequence } from "../explain/formats.js";
import { annotation, folderWith } from "../schema/schema-text.js";

const pluginText = (isInPlace: boolean) => `
  const resultsOf = (bytes, start) => ({ sum: bytes[start] + bytes[start + 1] + bytes[start + 2] });
  export const summed = {
    kind: "layer", namespace: "", name: "summed", parameters: [], results: ["sum"],
    inPlace: ${isInPlace} ? { lengthInBytes: 3, resultsOf } : undefined,
    decode(input) {
      if (input.length < 3) throw Object.assign(new Error("short"), { reachedEnd: true });
      return { bytes: input.subarray(0, 3), results: resultsOf(input, 0), consumed: () => 3 };
    },
    encode: (bytes) => ({ bytes, results: resultsOf(bytes, 0) }),
  };`;

/** The alignment counts from the start of the layer, and the array ends with it. */
const content = sequence(
  element("first", "unsignedByte") + element("rest", "unsignedByte", `${many} dfdl:alignment="2"`),
);
const layered = sequence(content, 'dfdlx:layer="summed"');
const block = sequence(
  annotation('<dfdl:newVariableInstance ref="sum"/>') +
    layered +
    element("sum", "int", 'dfdl:inputValueCalc="{ $sum }"'),
);

function load(isInPlace: boolean) {
  const schema = schemaFile(
    binary,
    sequence(element("tag", "unsignedByte") + parent("block", block, many)),
    annotation('<dfdl:defineVariable name="sum" type="xs:int"/>'),
  );
  const plugins = [join(folderWith({ "summed.mjs": pluginText(isInPlace) }), "summed.mjs")];
  return compile({ schema, plugins, records: "block" });
}

const data = Uint8Array.of(9, 1, 2, 3, 10, 20, 30);
const blocks = [
  { first: 1, rest: [3], sum: 6 },
  { first: 10, rest: [30], sum: 60 },
];

describe.each([true, false])("a checksum layer, in place: %s", (isInPlace) => {
  it("confines its content and sets its variable", async () => {
    const format = await load(isInPlace);
    expect(format.parse(data)).toEqual({ tag: 9, block: blocks });
  });

  it("waits for its bytes in a cursor", async () => {
    const format = await load(isInPlace);
    const cursor = format.cursor();
    const records = [];
    for (const byte of data) {
      cursor.push(Uint8Array.of(byte));
      while (cursor.advance()) records.push(cursor.copy());
    }
    expect(records).toEqual(blocks);
  });

  it("fails where the data ends inside it", async () => {
    const format = await load(isInPlace);
    expect(format.safeParse(data.subarray(0, 6))).toMatchObject({
      error: { kind: "parse", byteOffset: 4 },
    });
  });
});
