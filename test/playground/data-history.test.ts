import fc from "fast-check";
import { expect, it } from "vitest";
import { DataHistory } from "../../generator/playground/page/data-history.js";

it("undoes and redoes any changes of the data", () => {
  const file = fc.record({ name: fc.constantFrom("a", "b"), bytes: fc.uint8Array({ max: 1 }) });
  const property = fc.property(fc.array(file, { minLength: 1 }), (files) => {
    const history = new DataHistory();
    files.slice(1).forEach((after, at) => history.record(files[at]!, after));
    const walk = (direction: "undo" | "redo", start: (typeof files)[number]) => {
      const seen = [start];
      while (history.can(direction)) seen.push(history.go(direction, seen.at(-1)!)!);
      return seen;
    };
    expect(walk("undo", files.at(-1)!)).toEqual(files.toReversed());
    expect(walk("redo", files[0]!)).toEqual(files);
  });
  fc.assert(property, { seed: 1 });
});
