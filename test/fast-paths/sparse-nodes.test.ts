import fc from "fast-check";
import { it } from "vitest";
import { bytesOf, element, group, many } from "../streaming/schemas.js";
import { expectAgreement } from "./agreement.js";

const one = 'dfdl:lengthKind="explicit" dfdl:length="1"';
const numbers = Array.from({ length: 60 }, (_, at) => at);
const flagged = (at) =>
  `${one} minOccurs="0" dfdl:occursCountKind="expression" dfdl:occursCount="{ ../flags/f${at} }"`;
const body = group(
  "r",
  group("flags", numbers.map((at) => element(`f${at}`, "xs:int", one)).join("")) +
    numbers.map((at) => element(`v${at}`, "xs:string", flagged(at))).join("") +
    `<xs:choice>${element("n", "xs:int", one)}${element("s", "xs:string", one)}</xs:choice>` +
    element("rest", "xs:string", `${one} ${many}`),
);

it("a node with many optional children is a plain object with only those that occur", () => {
  const flags = fc.array(fc.nat(1), { minLength: 60, maxLength: 60 });
  const data = fc.tuple(flags, fc.constantFrom("", "1", "x", "1ab"));
  return expectAgreement(
    body,
    data.map(([bits, rest]) => bytesOf(bits.join("") + bits.filter(Boolean).join("") + rest)),
  );
});
