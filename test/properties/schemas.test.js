import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../bench/data/random.js";
import { compile, SchemaError } from "../../generator/api/index.js";
import {
  checkData,
  checkInfoset,
  checkTexts,
  plain,
  subjectOf,
} from "../../scripts/fuzz/checks.js";
import { mutateData, mutateInfoset } from "../../scripts/fuzz/mutations.js";
import { randomSchema } from "../../scripts/fuzz/schemas/random-schema.js";
import { checkRecursion, recursiveSchema } from "../../scripts/fuzz/schemas/recursive.js";
import { runs, sourceOf, timeout } from "./settings.js";

/** Checks a property of random schemas. A failure shrinks in size, and shows its schema. */
function forSchemas(count, isLoose, check) {
  const seeds = fc.noShrink(fc.noBias(fc.nat()));
  const property = fc.asyncProperty(seeds, fc.nat(16), fc.context(), async (seed, size, log) => {
    const random = new Random(seed);
    const { text, records, infoset } = randomSchema(random, size, isLoose);
    log.log(text);
    const subject = await subjectOf(compile, sourceOf(text, { records })).catch((error) => {
      fc.pre(!(isLoose && error instanceof SchemaError));
      throw error;
    });
    for (let round = 0; round < 6; round++) check(subject, infoset(random), random);
  });
  return fc.assert(property, runs(count));
}

function checkMutations(subject, infoset, data, random) {
  for (let round = 0; round < 8; round++) {
    checkInfoset(subject, mutateInfoset(random, infoset));
    const { value, error } = checkData(subject, mutateData(random, data), random);
    if (error) continue;
    checkInfoset(subject, value);
    checkTexts(subject, value);
  }
}

test("unparse then parse returns the infoset, in every way to do either", { timeout }, () =>
  forSchemas(25, false, (subject, infoset, random) => {
    const data = subject.module.unparse(infoset);
    const parsed = subject.module.parse(data);
    expect(plain(parsed)).toStrictEqual(infoset);
    expect(checkInfoset(subject, parsed).value).toEqual(data);
    checkData(subject, data, random);
    const { toXml, fromXml, toJson, fromJson } = subject.module;
    expect(fromXml(toXml(parsed))).toEqual(parsed);
    expect(fromJson(toJson(parsed))).toEqual(parsed);
    checkMutations(subject, infoset, data, random);
  }),
);

test("tree, cursor, chunks and the general code agree on ambiguous schemas", { timeout }, () =>
  forSchemas(20, true, (subject, infoset, random) => {
    const data = checkInfoset(subject, infoset).value ?? random.bytes(20);
    checkData(subject, data, random);
    checkMutations(subject, infoset, data, random);
  }),
);

test("a recursive schema does what its levels do when they are written out", { timeout }, () => {
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
    const random = new Random(seed);
    const { recursive, unrolled, records, infoset } = recursiveSchema(random, 4, false);
    const source = sourceOf(recursive, { records, tunables: { allowRecursion: true } });
    const subject = await subjectOf(compile, source).catch((error) => {
      fc.pre(!(error instanceof SchemaError));
      throw error;
    });
    const levels = await compile(sourceOf(unrolled, { only: "parse,unparse,toXml" }));
    for (let round = 0; round < 4; round++)
      checkRecursion(subject, levels, infoset(random), random);
  });
  return fc.assert(property, runs(4));
});
