import { Fault, quote } from "../core/errors.js";

export type CharacterClass = "NL" | "WSP" | "WSP*" | "WSP+" | "ES";

/** One piece of a DFDL string literal (section 6.3.1). */
export type LiteralPart =
  | { readonly kind: "character"; readonly codePoint: number }
  | { readonly kind: "byte"; readonly value: number }
  | { readonly kind: "class"; readonly name: CharacterClass };

const controlNames =
  "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP";
const otherNames: Record<string, number> = { DEL: 0x7f, NBSP: 0xa0, NEL: 0x85, LS: 0x2028 };

function parseEntity(name: string): LiteralPart | undefined {
  if (/^(NL|WSP[*+]?|ES)$/.test(name)) return { kind: "class", name: name as CharacterClass };
  if (/^#r[0-9a-fA-F]{2}$/.test(name)) return { kind: "byte", value: parseInt(name.slice(2), 16) };
  let codePoint = controlNames.split(" ").indexOf(name);
  if (Object.hasOwn(otherNames, name)) codePoint = otherNames[name]!;
  if (/^#x[0-9a-fA-F]+$/.test(name)) codePoint = parseInt(name.slice(2), 16);
  if (/^#[0-9]+$/.test(name)) codePoint = Number(name.slice(1));
  return codePoint < 0 || codePoint > 0x10ffff ? undefined : { kind: "character", codePoint };
}

/** Parses one literal. White space in it must be written as an entity. */
export function parseLiteral(text: string): LiteralPart[] {
  if (/[ \t\r\n]/.test(text)) {
    throw new Fault(`${quote(text)} holds white space; use an entity such as %SP;`, "schema");
  }
  return Array.from(text.matchAll(/%%|%([^%;]*);|[^]/gu), ([match, name]): LiteralPart => {
    if (match === "%%" || match[0] !== "%") {
      return { kind: "character", codePoint: match.codePointAt(0)! };
    }
    const entity = name === undefined ? undefined : parseEntity(name);
    if (entity) return entity;
    throw new Fault(`${quote(text)} holds an invalid entity; write a percent sign as %%`, "schema");
  });
}

export function splitList(text: string): string[] {
  return text.split(/[ \t\r\n]+/).filter((item) => item !== "");
}

/** The characters of a literal in which byte values and character classes are not allowed. */
export function literalText(text: string): string {
  const characters = parseLiteral(text).map((part) => {
    if (part.kind === "character") return String.fromCodePoint(part.codePoint);
    const what = part.kind === "byte" ? "a byte value entity" : `the class %${part.name};`;
    throw new Fault(`${what} is not allowed in ${quote(text)}`, "schema");
  });
  return characters.join("");
}

/** A literal that must be exactly one character. */
export function literalCharacter(text: string): string {
  const character = literalText(text);
  if ([...character].length === 1) return character;
  throw new Fault(`${quote(text)} must be exactly one character`, "schema");
}

/** The characters of %WSP; (section 6.3.1.3). */
export function isWhiteSpace(codePoint: number): boolean {
  if (codePoint <= 0x20) return codePoint === 0x20 || (codePoint >= 9 && codePoint <= 13);
  if (codePoint < 0x85) return false;
  return (
    (codePoint >= 0x2000 && codePoint <= 0x200a) ||
    [0x85, 0xa0, 0x1680, 0x180e, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000].includes(codePoint)
  );
}

/** The single characters of %NL;, which also matches CR LF. */
export function isNewLine(codePoint: number): boolean {
  return codePoint === 10 || codePoint === 13 || codePoint === 0x85 || codePoint === 0x2028;
}
