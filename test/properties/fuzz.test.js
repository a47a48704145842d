import { expect, test } from "vitest";
import { compile } from "../../generator/api/index.js";
import { Fuzzer } from "../../scripts/fuzz/fuzzer.js";
import { exampleTargets } from "../../scripts/fuzz/targets.js";

test.for(exampleTargets())("mutations of the $name example break nothing", async (target) => {
  const fuzzer = new Fuzzer(compile);
  await fuzzer.data(target, 1, 300);
  await fuzzer.schemas(target, 1, 2);
  expect(fuzzer.findings).toEqual([]);
  expect(fuzzer.counts.accepted).toBeGreaterThan(1);
  expect(fuzzer.counts.accepted).toBeLessThan(fuzzer.counts.data);
});
