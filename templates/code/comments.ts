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

/** Any text as a JSDoc comment and a line break. It can neither end the comment nor hold a tag. */
export function docComment(text: string | undefined): Code | undefined {
  const safe = text
    ?.replace(/(?![\t\n])[\p{Cc}\p{Cf}\p{Cs}]/gu, " ")
    .replaceAll("*/", "*\\/")
    .replace(/(?<![\p{L}\d])@|[@#](?=__)/gu, (sign) => `&#${sign.charCodeAt(0)};`)
    .trim();
  if (!safe) return undefined;
  const lines = safe.split(/\n\s*\n/).flatMap((each, at) => [...(at ? [""] : []), ...wrap(each)]);
  if (lines.length === 1) return verbatim(`/** ${lines[0]} */\n`);
  return verbatim(`/**\n${lines.map((line) => `* ${line}\n`).join("")}*/\n`);
}
