import fc from "fast-check";
import { describe, it } from "vitest";
import { element, group, many } from "../streaming/schemas.js";
import { expectAgreement } from "./agreement.js";

const latin1 = (text: string) => [...Buffer.from(text, "latin1")];

function dataOf(pieces: string[], bytesOf = latin1) {
  const row = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((each) => each.join(""));
  return fc.array(row, { maxLength: 3 }).map((rows) => Uint8Array.from(bytesOf(rows.join("\n"))));
}

function rows(fields: string, separator: string, encoding: string) {
  const own = `dfdl:encoding="${encoding}"`;
  const row = group(
    "row",
    fields.replaceAll("/>", ` ${own}/>`),
    `${own} dfdl:separator="${separator}"`,
    many,
  );
  return group("rows", row, `${own} dfdl:separator="%NL;"`);
}

describe("a parser of plain text agrees with the general one", () => {
  const quoted = 'dfdl:escapeSchemeRef="Quotes"';

  it.each(["UTF-8", "windows-1252"])("in escape blocks, in %s", async (encoding) => {
    const fields =
      element("a", "xs:string", quoted) + element("b", "xs:string", `${quoted} ${many}`);
    const pieces = ['"', '""', '"x"', '"x,\n"', ",", ",", "y", "\xc3\xa9", "\xc3", "\r"];
    await expectAgreement(rows(fields, ",", encoding), dataOf(pieces));
  });

  it.each(["US-ASCII", "UTF-16LE"])("in delimiters, nils and padding, in %s", async (encoding) => {
    const nil =
      'nillable="true" dfdl:nilKind="literalValue" dfdl:nilValue="%ES; NA" dfdl:ignoreCase="yes"';
    const padded = 'dfdl:textTrimKind="padChar" dfdl:textStringJustification="center"';
    const fields =
      element("a", "xs:string", `${nil} ${padded}`) +
      element("b", "xs:string", `${many} dfdl:initiator="( (( %ES;" dfdl:terminator="|) )"`);
    const pieces = ["|", "||", "|)", ")", "(", "nA", "N", " ", "x", "\x85", "\r"];
    const bytesOf = encoding === "UTF-16LE" ? (text) => [...Buffer.from(text, "utf16le")] : latin1;
    await expectAgreement(rows(fields, "| ||", encoding), dataOf(pieces, bytesOf));
  });
});
