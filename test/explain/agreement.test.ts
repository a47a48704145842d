import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { compile, explain, type Step } from "../../generator/api/index.js";
import { readDocument } from "../../generator/tdml/document.js";
import { embeddedSchema } from "../../generator/tdml/embedded-schema.js";
import { Resources } from "../../generator/tdml/resources.js";
import { findDefinition, readSuite } from "../../generator/tdml/suite.js";

/* A traced parser must tell of the very parse that an ordinary one does. */

const folder = fileURLToPath(new URL("../conformance", import.meta.url));
const suites = /^(choices|empty|extensions|layers|nils|occurrences|prefixed|sep|stop|unordered)/;

function leavesOf(value: unknown): string[] {
  if (typeof value !== "object" || !value || value instanceof Uint8Array) return [String(value)];
  return Object.entries(value).flatMap(([key, child]) => (key[0] === "$" ? [] : leavesOf(child)));
}

function valuesOf(step: Step): string[] {
  if (step.outcome !== "parsed" || step.isHidden || step.kind === "prefix") return [];
  return step.value === undefined ? step.children.flatMap(valuesOf) : [String(step.value)];
}

function causesIn({ failure, children }: Step): string[] {
  return [...(failure?.isCause ? [failure.error.reason] : []), ...children.flatMap(causesIn)];
}

it.each(readdirSync(folder).filter((file) => suites.test(file)))("agrees on %s", async (file) => {
  const suite = readSuite(join(folder, file));
  const resources = new Resources(suite.file, []);
  const cases = suite.cases.filter(
    (each) => each.direction === "parse" && each.setting("model") !== "invalid",
  );
  let compared = 0;
  for (const testCase of cases) {
    const schema = embeddedSchema(
      findDefinition(suite, "defineSchema", testCase.setting("model")!)!,
    );
    const options = { schema, root: testCase.setting("root") };
    const format = await compile({ ...options, only: ["parse"] }).catch(() => undefined);
    if (!format) continue;
    const { bytes, lengthInBits } = readDocument(testCase.child("document")!, resources);
    const outcome = format.safeParse(bytes, { lengthInBits });
    const { root, error } = await explain(bytes, { ...options, lengthInBits });
    compared++;
    if (outcome.ok) {
      expect(valuesOf(root).sort(), testCase.name).toEqual(leavesOf(outcome.value).sort());
      continue;
    }
    const { message, reason } = outcome.error;
    expect(error?.message, testCase.name).toBe(message);
    const cause = reason.replace(/^data is left over(, because: |:.*)/, "");
    expect(causesIn(root), testCase.name).toEqual(cause ? [cause] : []);
  }
  expect(compared).toBeGreaterThan(0);
});
