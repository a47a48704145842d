import { quote } from "../../runtime-min/core/errors.js";
import { splitList } from "../../runtime-min/text/literal.js";
import type { TermReader } from "./reader.js";
import type { ChoiceTerm, Term } from "./term.js";

/* Warnings of what DFDL allows, but reads otherwise than a programming language would. */

const escapes: Readonly<Record<string, string>> = { n: "%NL;", r: "%CR;", t: "%HT;", 0: "%NUL;" };

const misnamed: Readonly<Record<string, string>> = {
  TAB: "%HT;",
  SPACE: "%SP;",
  NULL: "%NUL;",
  CRLF: "%CR;%LF;",
};

function byteEntities(digits: string): string {
  return digits.toUpperCase().replace(/../g, "%#r$&;");
}

/** How DFDL writes a literal that is spelled as in C, if it is. */
function respelled(literal: string): string | undefined {
  const digits = /^0x((?:[\da-f]{2})+)$/i.exec(literal)?.[1];
  if (digits) return byteEntities(digits);
  if (!/^(\\([nrt0]|x[\da-fA-F]{2}))+$/.test(literal)) return undefined;
  return literal
    .replaceAll("\\r\\n", "%CR;%LF;")
    .replace(/\\(?:x(..)|(.))/g, (_all, hex?: string, letter = "") =>
      hex ? byteEntities(hex) : escapes[letter]!,
    );
}

export function checkSpelling(reader: TermReader, property: string, text: string): void {
  const { location } = reader.properties.source(property);
  const warn = (complaint: string) =>
    reader.warn("delimiterSpelling", `${property} ${complaint}`, {
      ...reader.location,
      ...location,
    });
  if (text !== "" && text.trim() === "")
    return warn("is only white space, which means none; write %SP; for a space");
  if (/^\S+ $/.test(text)) warn(`${quote(text)} loses its space; write %SP; if the data has one`);
  for (const literal of splitList(text)) {
    const entity = /^%(NL|WSP[*+]?|SP|HT|CR|LF|NUL|ES|#[rx]\w+)$|^%(TAB|SPACE|NULL|CRLF);$/.exec(
      literal,
    );
    if (entity) {
      const cure = entity[1] ? `${literal};` : misnamed[entity[2]!];
      reader.properties.fail(property, `${quote(literal)} holds an invalid entity; write ${cure}`);
    }
    const cure = respelled(literal);
    if (cure) warn(`${literal} matches those very characters; did you mean ${cure}?`);
  }
}

/** A key that is computed from an integer is in decimal, and no key stands for all others. */
export function warnOfBranchKeys(reader: TermReader, { dispatch, children }: ChoiceTerm): void {
  dispatch?.keys.forEach(({ texts }, index) => {
    const warn = (key: string, complaint: string) =>
      reader.warn("branchKeySpelling", `choiceBranchKey ${quote(key)} ${complaint}`, {
        ...reader.location,
        ...children[index]!.location,
      });
    for (const key of texts) {
      if (dispatch.key.source.text.includes(key)) continue;
      if (/^0x[\da-f]+$/i.test(key))
        warn(key, `is compared as text; for a number, write it in decimal, as ${BigInt(key)}`);
      else if (key === "default" && index === children.length - 1)
        warn(key, `matches only that text; ${howToWriteDefault}`);
    }
  });
}

export const howToWriteDefault =
  "for a default branch, put this choice inside another xs:choice, as its first branch, and make the default the second";

function endsInsideByte(term: Term): boolean {
  if (term.kind !== "element" || term.content.kind !== "simple") return false;
  const { length } = term.content;
  return length.kind === "fixed" && length.unitInBits === 1 && length.count % 8 !== 0;
}

/** The general format aligns to bytes, which parts neighbouring bit fields. */
export function warnOfPartedBits(reader: TermReader, children: readonly Term[]): void {
  // Fields that are packed elsewhere in the sequence show that the author knows how.
  if (children.some((each) => each.kind === "element" && each.framing.alignmentInBits < 8)) return;
  const parted = children.find(
    (each, at) =>
      at > 0 &&
      each.framing.alignmentInBits === 8 &&
      endsInsideByte(each) &&
      endsInsideByte(children[at - 1]!),
  );
  if (!parted) return;
  const message = `${parted.name} starts on the next byte, and not at the bit after the field before it; to pack bit fields, write dfdl:alignmentUnits="bits" on each`;
  reader.warn("partedBitFields", message, parted.location);
}
