import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { framings, sift } from "./framings.js";
import { bytesOf, moduleOf, readAll } from "./schemas.js";

/* Every byte is in a good record, in a bad one that is reported, or in the framing around them. */

describe.each(Object.entries(framings))("records with %s", async (_, framing) => {
  const { schema, records: path, good, bad, separate = (record) => record } = framing;
  const module = await moduleOf(schema, path);
  const fileOf = framing.file ?? ((records) => records.join(""));
  const chunkSize = fc.integer({ min: 1, max: 9 });
  const goodRecord = fc.integer({ min: 1, max: 9 });

  it("are each delivered or reported, with their own bytes", () => {
    const items = fc.array(fc.oneof(goodRecord, fc.constantFrom(...bad)), { maxLength: 8 });
    const property = fc.property(items, chunkSize, (given, size) => {
      const texts = given.map((each, at) =>
        separate(typeof each === "number" ? good(each) : each, at),
      );
      const file = fileOf(texts);
      const whole = sift(module, file);
      expect(whole.error).toBeUndefined();
      expect(whole.records.map(({ v }) => v)).toEqual(given.filter(Number.isInteger));
      expect(whole.bad.map(({ record, text }) => [record, text])).toEqual(
        texts.flatMap((text, at) => (typeof given[at] === "string" ? [[at + 1, text]] : [])),
      );
      for (const { text, start } of whole.bad) expect(file.startsWith(text, start)).toBe(true);
      expect(sift(module, file, size)).toEqual(whole);
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  });

  it("are read alike in any chunks after any damage, and as usual if that leaves them good", () => {
    const edit = fc.tuple(fc.nat(60), fc.nat(2), fc.constantFrom("", ...'\n,x-09"'));
    const values = fc.array(goodRecord, { minLength: 1, maxLength: 6 });
    const edits = fc.array(edit, { maxLength: 2 });
    const property = fc.property(values, edits, chunkSize, (given, changes, size) => {
      let file = fileOf(given.map((each, at) => separate(good(each), at)));
      for (const [place, cut, added] of changes) {
        const at = place % (file.length + 1);
        file = file.slice(0, at) + added + file.slice(at + cut);
      }
      const whole = sift(module, file);
      expect(sift(module, file, size)).toEqual(whole);
      expect(whole.error?.name ?? "DfdlError").toBe("DfdlError");
      whole.bad.reduce((end, { start, length }) => {
        expect(start).toBeGreaterThanOrEqual(end);
        return start + length;
      }, 0);

      const warnings = [];
      const plain = readAll(module, bytesOf(file), size, {
        onWarning: (each) => warnings.push(each),
      });
      // Only with onBadRecord is a record bad whose length covers the next, which is otherwise lost.
      const [first] = whole.bad;
      if (first?.reason.includes("belong to other records")) {
        const count = first.record - 1;
        return void expect(whole.records.slice(0, count)).toEqual(plain.records.slice(0, count));
      }
      expect(whole.records.slice(0, plain.records.length)).toEqual(
        warnings.length === 0 ? plain.records : expect.anything(),
      );
      if (!plain.error && warnings.length === 0) expect(whole).toEqual({ ...plain, bad: [] });
      else expect(whole.error ?? whole.bad[0]).toBeDefined();
    });
    fc.assert(property, { seed: 4, numRuns: 120 });
  });
});
