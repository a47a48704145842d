import { expect, test } from "vitest";
import { Random } from "../../bench/data/random.js";
import { load } from "../../generator/api/compile.js";
import { SchemaError } from "../../generator/api/index.js";
import { translate } from "../../generator/api/translate.js";
import { elementsOfTerm } from "../../runtime-min/infoset/terms.js";
import { plain } from "../../scripts/fuzz/checks.js";
import { mutateData } from "../../scripts/fuzz/mutations.js";
import { randomEnvelope } from "../../scripts/fuzz/schemas/envelopes.js";
import { randomGuesswork } from "../../scripts/fuzz/schemas/guesswork.js";
import { randomSchema } from "../../scripts/fuzz/schemas/random-schema.js";
import { targetGroups } from "../../scripts/fuzz/targets.js";
import { runs, sourceOf, timeout } from "./settings.js";

/* Of any data that parses, a selection gives just those fields that the whole parse has. */

/** Unlike the package's, it does not try each bad input again with daffodilCompatibility. */
const compile = async (options) => load(await translate(options));

const keyOf = ({ key, name }) => key ?? name;
const childrenOf = ({ type }) => (type.kind === "simple" ? [] : [...elementsOfTerm(type)]);

function randomPath(random, element) {
  const child = random.pick(childrenOf(element));
  const goesOn = childrenOf(child).length > 0 && random.chance(0.7);
  return [keyOf(child), ...(goesOn ? randomPath(random, child) : [])];
}

/** What `paths` name in a value, which has all else on the way to the records. */
function project(value, route, paths, shown) {
  if (value === null || paths.some((path) => path.length === 0)) return value;
  if (Array.isArray(value))
    return value.map((each, at) => project(each, route, paths, shown?.[at]));
  const entries = Object.entries(value).flatMap(([key, inner]) => {
    const name = key.replace(/\$(?!case).*/, "");
    if (route.length > 0)
      return [
        [key, name === route[0] ? project(inner, route.slice(1), paths, shown?.[key]) : inner],
      ];
    // Which choices stay has tests of its own. Those that do must name the same branch.
    if (key.startsWith("$case")) return shown?.[key] === undefined ? [] : [[key, inner]];
    const rests = paths.filter(([first]) => first === name).map((path) => path.slice(1));
    return rests.length > 0 ? [[key, project(inner, [], rests, shown?.[key])]] : [];
  });
  return Object.fromEntries(entries);
}

function recordsOf(module, data) {
  const cursor = module.cursor();
  const records = [];
  for (let at = 0; at <= data.length; at += 3) {
    if (at < data.length) cursor.push(data.subarray(at, at + 3));
    if (at + 3 > data.length) cursor.end();
    while (cursor.advance()) records.push(plain(cursor.copy()));
  }
  return records;
}

/** Returns how many of the inputs were good. */
async function check(source, inputsOf, random, label) {
  const only = "parse,unparse,cursor,description";
  const whole = await compile({ ...source, only }).catch((error) => {
    if (!(error instanceof SchemaError)) throw error;
  });
  if (!whole) return 0;
  const route = source.records?.split("/") ?? [];
  const record = route.reduce(
    (parent, key) => childrenOf(parent).find((child) => keyOf(child) === key),
    whole.description,
  );
  if (childrenOf(record).length === 0) return 0;
  const inputs = inputsOf(whole).flatMap((data) => [
    data,
    ...Array.from({ length: 2 }, () => mutateData(random, data)),
  ]);
  const good = inputs
    .filter((data) => whole.safeParse(data).ok)
    .sort((a, b) => b.length - a.length)
    .slice(0, 80);
  if (good.length === 0) return 0;
  const paths = Array.from({ length: random.pick([1, 1, 1, 2]) }, () => randomPath(random, record));
  const select = paths.map((path) => path.join("/"));
  const fastPaths = random.chance(0.8);
  const part = await compile({ ...source, select, fastPaths, only: "parse,cursor,json" });
  for (const data of good) {
    const hint = `${label}\n${select} of ${source.records} in ${Buffer.from(data).toString("hex")}`;
    const { value, error } = part.safeParse(data);
    expect(error, hint).toBeUndefined();
    const shown = plain(value);
    expect(shown, hint).toStrictEqual(project(plain(whole.parse(data)), route, paths, shown));
    part.toJson(value);
    let records;
    try {
      records = recordsOf(whole, data);
    } catch {
      // A cursor cannot go back over a record.
      continue;
    }
    const found = recordsOf(part, data);
    expect(found, hint).toStrictEqual(project(records, [], paths, found));
  }
  return good.length;
}

async function forSeeds(count, checkOne) {
  const { numRuns, seed } = runs(count);
  let good = 0;
  for (let round = 0; round < numRuns; round++)
    good += await checkOne(new Random(seed * 1e6 + round));
  expect(good).toBeGreaterThanOrEqual(numRuns);
}

test("on random schemas", { timeout }, () =>
  forSeeds(15, async (random) => {
    const { text, records, infoset } = randomSchema(
      random,
      random.between(3, 14),
      random.chance(0.6),
    );
    const source = sourceOf(text, { records: random.chance(0.7) ? records : undefined });
    const samples = ({ safeUnparse }) =>
      [1, 2, 3, 4].flatMap(() => safeUnparse(infoset(random)).bytes ?? []);
    return check(source, samples, random, text);
  }),
);

test("where only a failed check tells the alternatives apart", { timeout }, () =>
  forSeeds(15, (random) => {
    const { text, records, data } = randomGuesswork(random);
    const tunables = { daffodilCompatibility: random.chance(0.15) };
    const source = sourceOf(text, { records: random.chance(0.8) ? records : undefined, tunables });
    return check(source, () => Array.from({ length: 150 }, data), random, text);
  }),
);

test("wherever the records lie", { timeout }, () =>
  forSeeds(6, (random) => {
    const { text, records, data } = randomEnvelope(random);
    const source = sourceOf(text, { records: random.chance(0.5) ? records : undefined });
    return check(source, () => [data(), data(), data()], random, text);
  }),
);

test("on the schemas of the conformance suite", { timeout }, async () => {
  const { numRuns, seed } = runs(1);
  const random = new Random(seed);
  let good = 0;
  for (const { name, source, samples } of await targetGroups.conformance()) {
    if (random.chance(numRuns / 20)) good += await check(source, () => samples, random, name);
  }
  expect(good).toBeGreaterThan(10);
});
