const entities = new Map([
  ["&lt;", "<"],
  ["&gt;", ">"],
  ["&amp;", "&"],
  ["&quot;", '"'],
  ["&apos;", "'"],
]);

/** The character that a reference such as `&lt;` or `&#60;` stands for, if any. */
export function referent(reference: string): string | undefined {
  const numeral = /^&#(x[\dA-Fa-f]+|\d+);$/.exec(reference)?.[1];
  if (numeral === undefined) return entities.get(reference);
  const code = Number(`0${numeral}`);
  return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}

/** The references must have been checked. */
export function expandReferences(text: string): string {
  return text.includes("&") ? text.replace(/&[^;]+;/g, (each) => referent(each)!) : text;
}

/** XML 1.0, section 3.3.3. White space that is written as a reference stays as it is. */
export function normaliseAttribute(written: string): string {
  return expandReferences(written.replace(/[\t\n]/g, " "));
}
