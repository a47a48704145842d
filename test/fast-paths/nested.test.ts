import fc from "fast-check";
import { expect, it } from "vitest";
import { bytesOf, element, group, many, moduleOf } from "../streaming/schemas.js";
import { expectAgreement } from "./agreement.js";

const segment = (name, attributes = "") =>
  group(
    name,
    element("n", "xs:int"),
    "",
    `dfdl:initiator="${name}" dfdl:terminator=";" ${attributes}`,
  );
const segments = fc
  .array(fc.constantFrom("A1;", "A1;", "B2;", "B2;C3;", "C3;", "Bx;", "B2", "D"), { maxLength: 4 })
  .map((parts) => bytesOf(`A0;${parts.join("")}`));

it.each([
  ["one level down", group("g", segment("B") + segment("C", many), "", many)],
  ["two levels down", group("g", group("h", segment("B")) + segment("C", many), "", many)],
  ["required once", group("g", segment("B") + segment("C", many), "", 'maxOccurs="2"')],
  ["optional itself", group("g", segment("B", 'minOccurs="0"') + segment("C"), "", many)],
])("a group whose first initiator is %s gives the same values and errors", (_, inner) =>
  expectAgreement(
    group("r", group("m", segment("A", 'maxOccurs="2"') + inner, "", many)),
    segments,
  ),
);

it("gives each occurrence its own length, whoever asks for it", async () => {
  const asserted = `<xs:element name="w" type="xs:string" ${many}><xs:annotation>
    <xs:appinfo source="http://www.ogf.org/dfdl/">
      <dfdl:assert test="{ dfdl:valueLength(., 'bytes') lt 4 }"/>
    </xs:appinfo></xs:annotation></xs:element>`;
  const first = element(
    "n",
    "xs:int",
    `dfdl:inputValueCalc="{ dfdl:valueLength(../w[1], 'bytes') }"`,
  );
  const own = await moduleOf(group("r", asserted, 'dfdl:separator=","'));
  expect(own.parse(bytesOf("abc,d"))).toEqual({ w: ["abc", "d"] });
  expect(own.safeParse(bytesOf("a,bcde")).ok).toBe(false);
  const later = await moduleOf(group("r", asserted + first, 'dfdl:separator=","'));
  expect(later.parse(bytesOf("abc,d"))).toEqual({ w: ["abc", "d"], n: 3 });
});
