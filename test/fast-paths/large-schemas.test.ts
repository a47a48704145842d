import fc from "fast-check";
import { it } from "vitest";
import { bytesOf, element, group, line, many } from "../streaming/schemas.js";
import { expectAgreement } from "./agreement.js";

const optional = 'minOccurs="0"';
const trailing = 'dfdl:separator="," dfdl:separatorSuppressionPolicy="trailingEmpty"';
const fields = (count) =>
  Array.from({ length: count }, (_, at) =>
    element(`f${at}`, at % 3 === 2 ? "xs:int" : "xs:string", at > 0 ? optional : ""),
  ).join("");

const values = (most) =>
  fc
    .array(fc.oneof({ arbitrary: fc.constantFrom("1", "22", ""), weight: 60 }, fc.constant("x")), {
      maxLength: most,
      size: "max",
    })
    .map((each) => ["7", ...each, "8"].join());

it("keeps the rules of separators in a sequence that is cut into several functions", () =>
  expectAgreement(
    group("rows", group("row", fields(40), trailing, `${many} ${line}`)),
    fc
      .array(values(40), { minLength: 1, maxLength: 2 })
      .map((rows) => bytesOf(`${rows.join("\n")}\n`)),
  ));

it("gives the same values and errors where elements share a function", () => {
  const segments = Array.from({ length: 60 }, (_, at) =>
    group(`s${at}`, fields(9), trailing, `${optional} dfdl:initiator="S${at}:" ${line}`),
  );
  const data = fc
    .uniqueArray(fc.tuple(fc.nat(59), values(7)), {
      selector: ([at]) => at,
      minLength: 1,
      maxLength: 4,
    })
    .map((found) => found.sort(([a], [b]) => a - b).map(([at, text]) => `S${at}:${text}\n`))
    .map((lines) => bytesOf(lines.join("")));
  return expectAgreement(group("file", segments.join("")), data);
});
