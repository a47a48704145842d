/* eslint-disable no-control-regex -- control characters are the subject */

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
export const XSI_NAMESPACE = "http://www.w3.org/2001/XMLSchema-instance";
export const XSD_NAMESPACE = "http://www.w3.org/2001/XMLSchema";

export const illegalXmlCharacter = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const entities: Readonly<Record<string, string>> = {
  "&lt;": "<",
  "&gt;": ">",
  "&amp;": "&",
  "&quot;": '"',
  "&apos;": "'",
};

const mayNeedEscape = /[\0-\x08\x0b-\x1f<>&"\ud800-\udfff\ufffe\uffff]/;
const mayNeedCare = /[\0-\x08\x0b-\x1f<>&"\ud800-\uf0ff\ufffe\uffff]/;
// With the u flag, the range of surrogates matches only unpaired ones.
const needsEscape = /[\0-\x08\x0b-\x1f<>&"\ud800-\udfff\ufffe\uffff]/gu;
const mapped = /([\ue000-\ue01f\ue800-\uefff\uf0fe\uf0ff])/g;

function escapeCharacter(character: string): string {
  switch (character) {
    case "<":
      return "&lt;";
    case ">":
      return "&gt;";
    case "&":
      return "&amp;";
    case '"':
      return "&quot;";
    case "\r":
      return "&#xD;";
  }
  const code = character.charCodeAt(0);
  return String.fromCharCode(code + (code < 0x20 ? 0xe000 : code < 0xe000 ? 0x1000 : -0xf00));
}

function unmapCharacter(character: string): string {
  const code = character.charCodeAt(0);
  return String.fromCharCode(code - (code < 0xe020 ? 0xe000 : code < 0xf000 ? 0x1000 : -0xf00));
}

/**
 * Escapes markup, and moves the characters that XML forbids to the private use area, as Daffodil
 * does. CR becomes a reference, which survives reading; Daffodil writes LF for it.
 */
export function escapeXmlText(text: string): string {
  return mayNeedEscape.test(text) ? text.replace(needsEscape, escapeCharacter) : text;
}

/** Restores the characters that were moved to the private use area. */
export function unmapXmlText(text: string): string {
  return text.replace(mapped, unmapCharacter);
}

/**
 * Escapes a value. A character that the value itself has in the part of the private use area that
 * stands for others becomes a reference of eight digits, which any reader takes as that character.
 */
export function escapeXmlValue(text: string): string {
  if (!mayNeedCare.test(text)) return text;
  const pin = (character: string) =>
    `&#x0000${character.charCodeAt(0).toString(16).toUpperCase()};`;
  return text
    .split(mapped)
    .map((part, index) => (index % 2 === 0 ? escapeXmlText(part) : pin(part)))
    .join("");
}

/** Whether `escapeXmlValue` wrote the reference, so that it stands for no other character. */
function isPinnedReference(reference: string): boolean {
  return /^&#x0000[EF][\dA-F]{3};$/.test(reference);
}

export function expandXmlReferences(text: string, refuse: (reference: string) => never): string {
  if (!text.includes("&")) return text;
  return text.replace(/&[#\w]*;?/g, (reference) => {
    const entity = entities[reference];
    if (entity !== undefined) return entity;
    const numeral = /^&#(x[\dA-Fa-f]+|\d+);$/.exec(reference)?.[1];
    const code = numeral === undefined ? NaN : Number(`0${numeral}`);
    const character = String.fromCodePoint(code <= 0x10ffff ? code : 0);
    if (illegalXmlCharacter.test(character)) refuse(reference);
    return isPinnedReference(reference) ? character : unmapXmlText(character);
  });
}

export function normaliseLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

export function isBlankXmlText(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}
