import fc from "fast-check";
import { expect, it } from "vitest";
import { group, moduleOf } from "../streaming/schemas.js";
import { expectAgreement } from "./agreement.js";
import { bits, calculated, scoped, variables } from "./schemas.js";

const padded = (path) => `if (${path} le 9) then fn:concat('0', ${path}) else xs:string(${path})`;
const fields = bits("a", 4) + bits("b", 4) + bits("c", 8);
const twoBytes = fc.uint8Array({ minLength: 2, maxLength: 2 });

it("builds a time from padded numbers", async () => {
  const time = calculated("time", "xs:time(fn:concat($h, ':', $m, ':', '00'))", "xs:time");
  const members = fields + scoped({ h: padded("a"), m: padded("b") }, time);
  const { parse } = await moduleOf(variables("h", "m") + group("r", members));
  const times = [0x9a, 0xf0, 0x9a].map((byte) => parse(Uint8Array.of(byte, 0)).time);
  expect(times).toEqual(["09:10:00", "15:00:00", "09:10:00"]);
});

it.each([
  `fn:concat(${padded("../a")}, '😀', ${padded("../b")}, '.')`,
  `fn:concat(${padded("../a")}, '-', ${padded("../c")}, '-', ${padded("../b")})`,
  "fn:concat(../a, '.', ../b, '.', ../c, '.', ../a + ../b)",
  "fn:concat('[', if (../a gt ../b) then 'up' else 'no', '', fn:substring('abc', ../a), ']')",
  "fn:concat('x', 100 idiv (../a - 1))",
  "fn:concat(../a, ../inner/a, '/', ../inner/a - 1)",
])("gives the same for %s with fast paths", (value) => {
  const inner = group("inner", calculated("a", "../../b", "xs:unsignedByte"));
  return expectAgreement(group("r", fields + inner + calculated("s", value)), twoBytes);
});
