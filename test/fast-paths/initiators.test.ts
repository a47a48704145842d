import fc from "fast-check";
import { it } from "vitest";
import { bytesOf, element, group, many } from "../streaming/schemas.js";
import { expectAgreement } from "./agreement.js";

const initiators = ["AB=", "A", "AC= ac=", "B%WSP*;=", "é=", "C=", "CD=", "D="];
const tagged = (more) =>
  initiators.map((initiator, index) =>
    element(`e${index}`, "xs:int", `dfdl:initiator="${initiator}" ${more}`),
  );
const field = fc.tuple(
  fc.constantFrom("AB=", "A", "AC=", "ac=", "B =", "é=", "C=", "CD=", "D=", "G=", "CD", ""),
  fc.constantFrom("1", "2", "34", "5", "6", "x"),
);
const fields = fc.array(field, { minLength: 1, maxLength: 3 });
const dataOf = (end) =>
  fields.map((each) => bytesOf(each.map((parts) => parts.join("")).join(";") + end));

const branches = tagged('dfdl:terminator=";"');
const nested = group("g", element("n", "xs:int", 'dfdl:initiator="G=" dfdl:terminator=";"'));
const other = element("other", "xs:string", 'dfdl:terminator=";"');
const optional = element("o", "xs:int", 'minOccurs="0" dfdl:initiator="G=" dfdl:terminator=";"');

it.each([
  ["initiated branches", [nested, ...branches], ""],
  ["initiatedContent", branches, 'dfdl:initiatedContent="yes"'],
  ["a branch without an initiator", branches.toSpliced(6, 0, other), ""],
  [
    "an array for a branch",
    branches.toSpliced(6, 0, optional.replace('"0"', '"0" maxOccurs="2"')),
    "",
  ],
])("a choice with %s takes the same branch, or fails alike", (_, members, attributes) => {
  const item = group("item", `<xs:choice ${attributes}>${members.join("")}</xs:choice>`, "", many);
  return expectAgreement(group("r", item), dataOf(";"));
});

it("an unordered sequence finds the same members, or fails alike", () => {
  const members = tagged(`${many} dfdl:occursCountKind="parsed"`).join("");
  const sequence = 'dfdl:sequenceKind="unordered" dfdl:separator=";" dfdl:terminator="!"';
  return expectAgreement(group("r", members, sequence), dataOf("!"));
});
