import { expect, test } from "vitest";
import { Random } from "../../bench/data/random.js";
import { compile, SchemaError } from "../../generator/api/index.js";
import { mutateData } from "../../scripts/fuzz/mutations.js";
import { randomSchema } from "../../scripts/fuzz/schemas/random-schema.js";
import { targetGroups } from "../../scripts/fuzz/targets.js";
import { arrowRows, csvLines, expectedCell, expectedCsvCells } from "../tables/readers.js";
import { runs, sourceOf, timeout } from "./settings.js";

/* A table has the records that `parse` and `cursor` give, and ends with the same error. */

const options = { onWarning() {} };

function failureOf(work) {
  try {
    work();
  } catch (error) {
    if (error.name !== "DfdlError") throw error;
    return error;
  }
}

/** Pushes the data in random pieces. */
function feed(random, data, target, drain = () => {}) {
  const most = random.pick([3, 40, Infinity, Infinity]);
  return failureOf(() => {
    for (let at = 0; at < data.length; drain()) {
      target.push(data.subarray(at, (at += random.between(1, Math.min(most, data.length * 4)))));
    }
    target.end();
    drain();
  });
}

/** Returns how many rows it has compared. */
function check(module, data, random, label, parsed) {
  const hint = `${label}\n${Buffer.from(data).toString("hex", 0, 500)}`;
  const records = [];
  const plain = module.cursor(data, options);
  const failure = failureOf(() => {
    while (plain.advance()) records.push(plain.copy());
  });
  if (parsed) expect(records, hint).toEqual(parsed);
  const cursor = module.columns(undefined, {
    ...options,
    batchSize: random.pick([1, 3, 100]),
    fillsBatches: random.chance(0.5),
  });
  const { fields } = cursor;
  // A record without children is the one column.
  const isBare = (record) =>
    Object.keys(record).length === 0 && fields[0].type === "boolean" && !fields[0].nullable;
  const isNode = (record) => record?.constructor === Object && !isBare(record);
  const nodeOf = (record) => (isNode(record) ? record : { [fields[0].name]: record });
  const whole = { type: "struct", fields };

  const pieces = [cursor.toArrow("schema")];
  const error = feed(random, data, cursor, () => {
    while (cursor.advance()) pieces.push(cursor.toArrow("batch"));
  });
  const rows = arrowRows(Buffer.concat([...pieces, cursor.toArrow("end")]));
  const isMisfit = error?.kind === "validation";
  if (isMisfit) expect(error.reason, hint).toMatch(/its column|surrogate/);
  else expect([error?.kind, error?.record], hint).toEqual([failure?.kind, failure?.record]);
  const kept = isMisfit ? records.slice(0, error.record - 1) : records;
  expect(rows, hint).toEqual(kept.map((record) => expectedCell(whole, nodeOf(record))));

  const chunks = [];
  feed(
    random,
    data,
    module.csvConverter((bytes) => chunks.push(bytes.slice()), options),
  );
  const lines = csvLines(Buffer.concat(chunks).toString()).slice(1, kept.length + 1);
  expect(lines, hint).toEqual(kept.map((record) => expectedCsvCells(whole, nodeOf(record))));
  return rows.length;
}

const only = "parse,unparse,cursor,columns,csv";

test("on random schemas", { timeout }, async () => {
  const { numRuns, seed } = runs(25);
  let rows = 0;
  for (let round = 0; round < numRuns; round++) {
    const random = new Random(seed * 1e6 + round);
    const { text, records, infoset } = randomSchema(
      random,
      random.between(2, 14),
      random.chance(0.4),
    );
    const module = await compile(sourceOf(text, { only, records })).catch((error) => {
      if (!(error instanceof SchemaError)) throw error;
    });
    const samples = module
      ? [1, 2, 3].flatMap(() => module.safeUnparse(infoset(random)).bytes ?? [])
      : [];
    for (const data of records ? samples : [Buffer.concat(samples)].filter(() => module)) {
      const parsed = records && module.safeParse(data, options).value?.[records];
      rows += check(module, data, random, text, parsed);
      rows += check(module, mutateData(random, data), random, text);
    }
  }
  expect(rows).toBeGreaterThan(numRuns * 2);
});

test("on the schemas of the conformance suite", { timeout }, async () => {
  const { numRuns, seed } = runs(1);
  const random = new Random(seed);
  let rows = 0;
  for (const { name, source, samples } of await targetGroups.conformance()) {
    if (!random.chance(numRuns / 12)) continue;
    const module = await compile({ ...source, only });
    for (const data of samples)
      rows +=
        check(module, Buffer.concat([data, data]), random, name) +
        check(module, data, random, name);
  }
  expect(rows).toBeGreaterThan(10);
});
