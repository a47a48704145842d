import { expect, test } from "vitest";
import { Random } from "../../bench/data/random.js";
import {
  findMainRecords,
  isFailureFinal,
  keysOfRoute,
} from "../../generator/analysis/record-routes.js";
import { compile, SchemaError } from "../../generator/api/index.js";
import { conversionOf } from "../../generator/cli/convert/conversion.js";
import { reading } from "../../generator/cli/input.js";
import { parseFiles } from "../../generator/cli/convert/parse.js";
import { reportError } from "../../generator/cli/report.js";
import { unparse } from "../../generator/cli/convert/unparse.js";
import { mutateData, mutateText } from "../../scripts/fuzz/mutations.js";
import { randomEnvelope } from "../../scripts/fuzz/schemas/envelopes.js";
import { randomSchema } from "../../scripts/fuzz/schemas/random-schema.js";
import { targetGroups } from "../../scripts/fuzz/targets.js";
import { captured } from "../cli/in-process.js";
import { runs, sourceOf, timeout } from "./settings.js";

/* By records, the command says and writes what it does with the whole tree. */

/** A limit that the user sets makes the command take the whole tree. These are the defaults. */
const wholeTree = { limit: { maxOccurrences: 1e8, maxOutputBytes: 0x7fffffff } };

function cut(random, bytes) {
  const chunks = [];
  const most = random.pick(bytes.length > 5000 ? [4000, 60_000] : [1, 9, 200, 1e6]);
  for (let at = 0; at < bytes.length;)
    chunks.push(bytes.subarray(at, (at += random.between(1, most))));
  return chunks;
}

async function run(command, conversion, flags, chunks) {
  const all = { output: "-", validate: "on", ...flags };
  const work = () =>
    command === "parse"
      ? parseFiles(conversion, ["-"], all)
      : reading("-", (input) => unparse(conversion, input, all));
  const result = await captured(chunks, () => work().catch(reportError));
  return { ...result, stdout: result.stdout.toString("latin1") };
}

/** Turns the members of each object around, which JSON allows. */
const reversed = (_key, value) =>
  typeof value === "object" && value && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).reverse())
    : value;

/** Returns how many of the inputs were good. */
async function check(source, inputs, random, label, given) {
  const conversion = await conversionOf(source);
  const route = findMainRecords(conversion.analysis, "parse");
  if (!route && !given) return 0;
  const records = given ?? keysOfRoute(conversion.analysis.document.root, route).join("/");
  const named = await conversionOf({ ...source, records });
  const module = await conversion.load(["parse"]);
  const both = async (command, flags, input) => {
    const expected = await run(command, conversion, { ...flags, ...wholeTree }, [input]);
    const hint = `${label}\n${command} ${JSON.stringify(input.toString("latin1", 0, 2000))}`;
    expect.soft(await run(command, conversion, flags, cut(random, input)), hint).toEqual(expected);
    expect(expected.status, hint).not.toBe(70);
    return { ...expected, hint };
  };
  let good = 0;
  for (const input of inputs.map((each) => Buffer.from(each))) {
    const flags = { infosetType: random.pick(["xml", "json"]) };
    const { status, stdout, hint } = await both("parse", flags, input);
    if (status !== 0 && status !== 8) continue;
    good++;
    const text = Buffer.from(stdout, "latin1").toString();
    const value = module.parse(input);
    expect(text).toBe(flags.infosetType === "xml" ? module.toXml(value) : module.toJson(value));
    const written = await both("unparse", flags, Buffer.from(text));
    await both("unparse", flags, Buffer.from(mutateText(random, text)));
    if (flags.infosetType === "json")
      await both("unparse", flags, Buffer.from(JSON.stringify(JSON.parse(text, reversed))));

    // Named records are written as they come, so a failure after one of them is not taken back.
    const live = await run("parse", named, { ...flags, records }, cut(random, input));
    if (live.status === 6) {
      expect.soft(isFailureFinal(named.analysis.document.root, named.named), hint).toBe(false);
      continue;
    }
    expect.soft([live.status, live.stdout], hint).toEqual([status, stdout]);
    const asLines = { infosetType: "jsonl", records };
    const lines = Buffer.from((await run("parse", named, asLines, [input])).stdout, "latin1");
    if (written.status === 0)
      expect
        .soft((await run("unparse", named, asLines, [lines])).stdout, hint)
        .toBe(written.stdout);
  }
  return good;
}

const withMutations = (random, samples) =>
  samples.flatMap((each) => [each, mutateData(random, each), mutateData(random, each)]);

async function forSeeds(count, checkOne) {
  const { numRuns, seed } = runs(count);
  let good = 0;
  for (let round = 0; round < numRuns; round++) {
    good += await checkOne(new Random(seed * 1e6 + round)).catch((error) => {
      if (error instanceof SchemaError) return 0;
      throw error;
    });
  }
  expect(good).toBeGreaterThanOrEqual(numRuns / 2);
}

test("wherever the records lie", { timeout }, () =>
  forSeeds(30, (random) => {
    const { text, records, data } = randomEnvelope(random);
    return check(
      sourceOf(text),
      withMutations(random, [data(), data(), data()]),
      random,
      text,
      records,
    );
  }),
);

test("across the chunks of a long input", { timeout }, () =>
  forSeeds(2, (random) => {
    const { text, records, data } = randomEnvelope(random, 25_000);
    return check(sourceOf(text), withMutations(random, [data()]), random, text, records);
  }),
);

test("whatever the records hold", { timeout }, () =>
  forSeeds(12, async (random) => {
    const { text, infoset } = randomSchema(random, random.between(2, 10), random.chance(0.5));
    const module = await compile(sourceOf(text, { only: ["unparse"] }));
    const samples = [1, 2, 3].flatMap(() => module.safeUnparse(infoset(random)).bytes ?? []);
    return check(sourceOf(text), withMutations(random, samples), random, text);
  }),
);

test("on the schemas of the conformance suite", { timeout }, async () => {
  const { numRuns, seed } = runs(1);
  const random = new Random(seed);
  let good = 0;
  for (const { name, source, samples } of await targetGroups.conformance()) {
    if (random.chance(numRuns / 4))
      good += await check(source, withMutations(random, samples), random, name);
  }
  expect(good).toBeGreaterThan(10);
});
