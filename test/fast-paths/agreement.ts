import fc from "fast-check";
import { expect } from "vitest";
import { compile } from "../../generator/api/index.js";
import { readXml } from "../../generator/xml/read-xml.js";
import { readAll, textSchema } from "../streaming/schemas.js";

function outcomeOf(format, bytes, options) {
  const { ok, value, error } = format.safeParse(bytes, options);
  return ok ? value : error.message;
}

/** Checks that fast paths change no value and no error, and that a good share of `data` parses. */
export async function expectAgreement(body, data, options = {}) {
  const schema = readXml(textSchema(body), "test.xsd");
  const [fast, general] = await Promise.all(
    [true, false].map((fastPaths) => compile({ schema, fastPaths })),
  );
  let parsed = 0;
  const property = fc.property(data, (bytes) => {
    const expected = outcomeOf(general, bytes, options);
    expect(outcomeOf(fast, bytes, options)).toStrictEqual(expected);
    for (const chunkBytes of [undefined, 7]) {
      const records = readAll(general, bytes, chunkBytes, options);
      expect(readAll(fast, bytes, chunkBytes, options)).toEqual(records);
    }
    if (typeof expected !== "string") parsed++;
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
  expect(parsed).toBeGreaterThan(15);
}
