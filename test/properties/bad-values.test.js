import { expect, test } from "vitest";
import { Random } from "../../bench/data/random.js";
import { SchemaError } from "../../generator/api/index.js";
import { mutateData } from "../../scripts/fuzz/mutations.js";
import { randomEnvelope } from "../../scripts/fuzz/schemas/envelopes.js";
import { randomSchema } from "../../scripts/fuzz/schemas/random-schema.js";
import { readAll } from "../streaming/schemas.js";
import { compileText, runs, timeout } from "./settings.js";

/** What a read gives, unless it fails or drops data. */
function ifGood(read) {
  const warnings = [];
  const result = read({ onWarning: (each) => warnings.push(each) });
  return result.error || warnings.length > 0 ? undefined : result;
}

function ambiguousSchema(random) {
  const { infoset, ...schema } = randomSchema(random, random.between(2, 12), true);
  const data = (module) => module.safeUnparse(infoset(random)).bytes ?? random.bytes(9);
  return { ...schema, data };
}

test.each([
  ["documents", randomEnvelope],
  ["ambiguous schemas", ambiguousSchema],
])(
  "badValues changes nothing in good data, and hides no fault: %s",
  { timeout },
  async (_, make) => {
    const { numRuns, seed } = runs(8);
    const counts = { good: 0, nulled: 0 };
    for (let round = 0; round < numRuns; round++) {
      const random = new Random(seed * 1e6 + round);
      const { text, records, data } = make(random);
      const options = { records: round % 4 ? records : undefined, only: "parse,unparse,cursor" };
      const strict = await compileText(text, options).catch((error) => {
        if (!(error instanceof SchemaError)) throw error;
      });
      if (!strict) continue;
      const lenient = await compileText(text, { ...options, badValues: "null" });
      for (let turn = 0; turn < 24; turn++) {
        const input = turn % 4 ? mutateData(random, data(strict)) : data(strict);
        const hint = `${text}\n${JSON.stringify(Buffer.from(input).toString("latin1"))}`;
        const tree = lenient.safeParse(input);
        const expected = ifGood((each) => strict.safeParse(input, each));
        if (expected) expect(tree, hint).toEqual(expected);
        else if (tree.ok && !strict.safeParse(input).ok) {
          expect(tree.validationErrors, hint).not.toEqual([]);
          counts.nulled++;
        }
        const records = ifGood((each) => readAll(strict, input, undefined, each));
        const [whole, chunked] = [undefined, random.between(1, 5)].map((chunkBytes) => {
          const invalid = [];
          const onInvalid = (each) => each.bytes && invalid.push(each.message);
          return { ...readAll(lenient, input, chunkBytes, { onInvalid }), invalid };
        });
        expect(chunked, hint).toEqual(whole);
        if (records) expect(whole, hint).toEqual({ ...records, invalid: [] });
        if (expected) counts.good++;
      }
    }
    expect(counts.good).toBeGreaterThan(numRuns);
    expect(counts.nulled).toBeGreaterThan(0);
  },
);
