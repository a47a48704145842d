/** Characters that an editor would hide, join to a neighbour, normalise or show right to left. */
const unprintable = /(?! )[\p{C}\p{M}\p{Z}\u0590-\u06ff\uf900-\ufdff\ufe70-\ufeff\ufffd"\\]/gu;

function escape(character) {
  if (character === '"' || character === "\\") return `\\${character}`;
  const digits = character.codePointAt(0).toString(16);
  return digits.length > 4 ? `\\u{${digits}}` : `\\u${digits.padStart(4, "0")}`;
}

export function escaped(text) {
  return text.replace(unprintable, escape);
}

/** A string in source code, as a sum of short lines. */
export function literal(text) {
  const joined = [""];
  for (const line of escaped(text).match(/(?:\\u.{4}|\\?.){1,16}/g) ?? []) {
    if (joined.at(-1).length + line.length > 90) joined.push("");
    joined[joined.length - 1] += line;
  }
  return (joined.length > 1 ? joined.filter(Boolean) : joined)
    .map((line) => `"${line}"`)
    .join(" + ");
}
