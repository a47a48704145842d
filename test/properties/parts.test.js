import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Random } from "../../bench/data/random.js";
import { planRecords } from "../../generator/analysis/plan/records.js";
import { findMainRecords, keysOfRoute } from "../../generator/analysis/record-routes.js";
import { compile, SchemaError } from "../../generator/api/index.js";
import { conversionOf } from "../../generator/cli/convert/conversion.js";
import { parseFiles } from "../../generator/cli/convert/parse.js";
import { parseByParts } from "../../generator/cli/convert/parts/parse-parts.js";
import { loadPartJob } from "../../generator/cli/convert/parts/part-job.js";
import { runTask } from "../../generator/cli/convert/parts/task.js";
import { keepingRejects } from "../../generator/cli/convert/rejects.js";
import { reportError } from "../../generator/cli/report.js";
import { partOfFile, splitFile } from "../../runtime-min/parts/split.js";
import { mutateData } from "../../scripts/fuzz/mutations.js";
import { randomEnvelope } from "../../scripts/fuzz/schemas/envelopes.js";
import { randomSchema } from "../../scripts/fuzz/schemas/random-schema.js";
import { randomRecordFile } from "../../scripts/fuzz/schemas/record-files.js";
import { captured } from "../cli/in-process.js";
import { runs, sourceOf, timeout } from "./settings.js";

/* However a file is cut, its parts give the records, the rejects and the first error of the whole. */

const folder = mkdtempSync(join(tmpdir(), "dfdlc-parts-"));
const [dataFile, rejectsFile] = ["data", "rejects"].map((name) => join(folder, name));
afterAll(() => rmSync(folder, { recursive: true }));

/** Each record with its number, or undefined if the data is bad. */
function recordsOf(cursor) {
  const records = [];
  try {
    while (cursor.advance()) records.push([cursor.count, cursor.copy()]);
  } catch (error) {
    if (error.name !== "DfdlError") throw error;
    return undefined;
  }
  return records;
}

/** Returns whether more than one part had records. */
async function checkRanges(conversion, data, random, hint) {
  const options = { packed: true, isSplit: true };
  const { cursor } = await conversion.load(["cursor"], options);
  const { splitFormat } = await conversion.load(["scanner"], options);
  let hasDropped = false;
  const whole = recordsOf(cursor(data, { onWarning: () => (hasDropped = true) }));
  if (!whole) return false;
  const count = random.pick([2, 3, 5, 40]);
  const ranges = splitFile(splitFormat, data, count);
  expect(ranges, hint).toHaveLength(data.length > 0 ? count : 1);
  expect([...ranges.map(({ from }) => from), data.length]).toEqual([
    0,
    ...ranges.map(({ to }) => to),
  ]);
  const parts = ranges.map(({ from, to, before }) => {
    const range = random.chance(0.5) ? { from, to } : { from, to, before };
    return recordsOf(cursor(undefined, { part: partOfFile(splitFormat, data, range) }));
  });
  const [found, expected] = [parts.flat(), whole].map((all) => all.map((each) => each?.[1]));
  expect(found, hint).toEqual(expected);
  // The scanner also counts the bad records that a block drops unread, as docs/scale.md says.
  if (!hasDropped) expect(parts.flat(), hint).toEqual(whole);
  return parts.filter(({ length }) => length > 0).length > 1;
}

/** Like a thread, it answers later, and never with an error. */
function helperFor(job, random) {
  const helper = {
    load: 0,
    async run(task) {
      helper.load++;
      const outcome = runTask(job, task);
      for (let turns = random.between(0, 3); turns > 0; turns--) await new Promise(setImmediate);
      helper.load--;
      return outcome.failure ? undefined : outcome;
    },
  };
  return helper;
}

async function checkThreads(conversion, plan, data, random, hint) {
  const isDirty = plan.end() && !plan.obstacle() && random.chance(0.6);
  const flags = {
    ...{ output: "-", validate: random.pick(["off", "off", "on"]), stream: !conversion.named },
    infosetType: random.pick(
      plan.splitting().unit === "block" ? ["jsonl"] : ["jsonl", "xml", "json"],
    ),
    ...(isDirty && { rejects: rejectsFile, maxRejects: random.pick([1, 1000, 1000]) }),
  };
  writeFileSync(dataFile, data);
  const run = async (work) => {
    rmSync(rejectsFile, { force: true });
    writeFileSync(rejectsFile, "");
    const { stdout, ...rest } = await captured("", () => work().catch(reportError));
    // Warnings of a likely misreading come from the first records, and may come in another order.
    const stderr = rest.stderr.replace(/^warning: (values|the data starts).*\n/gm, "");
    return { ...rest, stderr, stdout: String(stdout), rejects: readFileSync(rejectsFile, "utf8") };
  };
  const expected = await run(() =>
    keepingRejects(conversion, flags, (rejects) =>
      parseFiles(conversion, [dataFile], flags, rejects),
    ),
  );
  const given = { ...flags, jobs: 3, partSize: random.between(1, 1 + (data.length >> 2)) };
  const job = await loadPartJob(conversion, given);
  const helpers = random.list(0, 2, () => helperFor(job, random));
  const found = await run(() => parseByParts(conversion, [dataFile], given, helpers));
  expect(found, `${hint}\n${JSON.stringify(given)}`).toEqual(expected);
  expect(expected.status).not.toBe(70);
}

/** Returns how many of the samples were cut. */
async function check(text, records, samples, random) {
  const conversion = await conversionOf(sourceOf(text, { records }));
  const plan = planRecords(conversion.analysis, { records: conversion.named ?? [], packed: true });
  if (plan.splitting().obstacle) return 0;
  let cut = 0;
  for (const sample of samples) {
    const dirty = mutateData(random, sample);
    for (const data of [sample, dirty, mutateData(random, dirty)]) {
      const hint = `${text}\n${records}: ${JSON.stringify(Buffer.from(data).toString("latin1"))}`;
      if (await checkRanges(conversion, data, random, hint)) cut++;
      await checkThreads(conversion, plan, data, random, hint);
    }
  }
  return cut;
}

async function forSeeds(count, checkOne) {
  const { numRuns, seed } = runs(count);
  let cut = 0;
  for (let round = 0; round < numRuns; round++)
    cut += await checkOne(new Random(seed * 1e6 + round));
  expect(cut).toBeGreaterThanOrEqual(numRuns / 4);
}

const unlessRefused = (error) => {
  if (error instanceof SchemaError) return 0;
  throw error;
};

test("whatever frames the records", { timeout }, () =>
  forSeeds(8, (random) => {
    const { text, records, data } = randomRecordFile(random);
    return check(text, records, [data(), data()], random);
  }),
);

test("wherever the records lie", { timeout }, () =>
  forSeeds(4, (random) => {
    const { text, records, data } = randomEnvelope(random, 9);
    return check(text, records, [data(), data()], random).catch(unlessRefused);
  }),
);

test("whatever the records and messages hold", { timeout }, () =>
  forSeeds(3, (random) => {
    const { text, infoset } = randomSchema(random, random.between(2, 10), random.chance(0.5));
    const checkBoth = async () => {
      const module = await compile(sourceOf(text, { only: ["unparse"] }));
      const samples = [1, 2, 3, 4].flatMap(() => module.safeUnparse(infoset(random)).bytes ?? []);
      const { analysis } = await conversionOf(sourceOf(text));
      const route = findMainRecords(analysis, "parse");
      const records = route && keysOfRoute(analysis.document.root, route).join("/");
      const cut = await check(text, undefined, [Buffer.concat(samples)], random);
      return cut + (records ? await check(text, records, samples, random) : 0);
    };
    return checkBoth().catch(unlessRefused);
  }),
);
