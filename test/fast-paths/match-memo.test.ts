import fc from "fast-check";
import { expect, it } from "vitest";
import { utf8Charset } from "../../runtime-min/charsets/utf-8.js";
import { ParseState } from "../../runtime-min/core/parse-state.js";
import { DelimiterScope } from "../../runtime-min/text/delimiter-scope.js";
import { makeDelimiter } from "../../runtime-min/text/delimiter.js";
import { bytesOf } from "../streaming/schemas.js";

const text = fc.string({ unit: fc.constantFrom(..."aA;  \r\né"), maxLength: 40 });

it.each([
  [";%WSP*; ;%NL;%WSP*;", /^;\s*/],
  ["a aé a;a", /^(a;a|aé|a)/i],
  ["%WSP*;;%WSP*;", /^\s*;\s*/],
  ["%NL;%LF;", /^(\r\n\n|\n\n)/],
])("%j matches the same however much data it has met", (literals, regex) => {
  const scope = new DelimiterScope().with(makeDelimiter("separator", literals, utf8Charset, true));
  const property = fc.property(text, fc.nat(40), (data, cut) => {
    const bytes = bytesOf(data);
    const found = regex.exec(data)?.[0];
    const expected = found === undefined ? -1 : bytesOf(found).length * 8;
    expect(scope.matchInnermost(new ParseState([], bytes, {}), 0)).toBe(expected);
    const part = Object.assign(new ParseState([], bytes.subarray(0, cut), {}), { ended: false });
    expect(scope.matchAny(part, 0) === expected || part.starved).toBe(true);
  });
  fc.assert(property, { seed: 5, numRuns: 2000 });
});
