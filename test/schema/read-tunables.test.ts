import { expect, test } from "vitest";
import { readTunables } from "../../generator/schema/read-tunables.js";
import { defaultTunables } from "../../generator/schema/tunables.js";

test("settings are typed, whether given as values or as text", () => {
  const given = { maxOccursBounds: " 5 ", minValidYear: -4, requireFloatingProperty: "true" };
  expect(readTunables(given)).toEqual({
    ...defaultTunables,
    maxOccursBounds: 5,
    minValidYear: -4,
    requireFloatingProperty: true,
  });
});

test("a tunable that only paces Daffodil is accepted and has no effect", () => {
  expect(readTunables({ blobChunkSizeInBytes: 1 })).toEqual(defaultTunables);
});

test.each([
  [{ maxOccursBound: 1 }, "did you mean maxOccursBounds?"],
  [{ toString: 1 }, "there is no tunable"],
  [{ maxOccursBounds: 1.5 }, "an integer from 1"],
  [{ maxOccursBounds: 0 }, "an integer from 1"],
  [{ escalateWarningsToErrors: "yes" }, "true or false"],
  [{ parseUnparsePolicy: "parse" }, "one of: fromRoot"],
])("%j is refused", (given, message) => {
  expect(() => readTunables(given)).toThrow(message);
});
