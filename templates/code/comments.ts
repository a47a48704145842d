import { verbatim, type Code } from "./code.js";

const width = 90;

function wrap(paragraph: string): string[] {
  const lines: string[] = [];
  for (const word of paragraph.trim().split(/\s+/)) {
    const last = lines.at(-1);
    if (last === undefined || last.length + word.length >= width) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines;
}

/** Any text as the lines of a JSDoc comment. They can neither end the comment nor hold a tag. */
export function docLines(text: string | undefined): string[] {
  const safe = text
    ?.replace(/(?![\t\n])[\p{Cc}\p{Cf}\p{Cs}]/gu, " ")
    .replaceAll("*/", "*\\/")
    .replace(/(?<![\p{L}\d])@|[@#](?=__)/gu, (sign) => `&#${sign.charCodeAt(0)};`)
    .trim();
  if (!safe) return [];
  return safe.split(/\n\s*\n/).flatMap((each, at) => [...(at ? [""] : []), ...wrap(each)]);
}

/** The whole comment, and a line break. */
export function docComment(text: string | undefined): Code | undefined {
  const lines = docLines(text);
  if (lines.length === 0) return undefined;
  if (lines.length === 1) return verbatim(`/** ${lines[0]} */\n`);
  return verbatim(`/**\n${lines.map((line) => `* ${line}\n`).join("")}*/\n`);
}
