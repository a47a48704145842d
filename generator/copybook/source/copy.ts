import type { ResolvedFile } from "../../host/host.js";
import { locate, type SearchPath } from "../../schema/locate.js";
import type { Choice } from "../options.js";
import { refuse } from "../refusals.js";
import { readLines } from "./lines.js";
import { readReplacements, replaced, type Replacement } from "./replacing.js";
import { copybookLines } from "./text.js";
import { isComment, joinTouching, keyOf, readWords, type Word } from "./words.js";

/* Reads a copybook with the members that it copies. */

export interface Library extends SearchPath {
  readonly sourceFormat: Choice<"sourceFormat"> | undefined;
  /** Gets the name of each file before it is read. */
  readonly onSource?: ((name: string) => void) | undefined;
}

const extensions = ["", ".cpy", ".CPY", ".cbl", ".CBL", ".cob", ".COB", ".copy", ".txt"];
/** Members that copy one another twice over would otherwise fill the memory. */
const maxWords = 2_000_000;

/** The words of the statement that starts at `start`, and the index after its period. */
function statementAt(words: readonly Word[], start: number): [Word[], number] {
  let isInPseudoText = false;
  for (let at = start; at < words.length; at++) {
    const { kind } = words[at]!;
    if (kind === "pseudoText") isInPseudoText = !isInPseudoText;
    if (kind === "period" && !isInPseudoText)
      return [words.slice(start + 1, at).filter((each) => !isComment(each)), at + 1];
  }
  const lack = isInPseudoText ? "the == that closes its text" : "its period";
  return refuse(`${keyOf(words[start])} lacks ${lack}`, words[start]!.location);
}

function isKeyword(word: Word | undefined, keyword: string): boolean {
  return word?.kind === "word" && !word.touches && keyOf(word) === keyword;
}

function findMember(names: readonly Word[], statement: Word, library: Library): ResolvedFile {
  const [member, of, folder] = names.map(({ text }) => text.replace(/^['"]|['"]$/g, ""));
  const { location } = statement;
  if (member === undefined) refuse("COPY needs the name of a member", location);
  if (of !== undefined && !(/^(OF|IN)$/i.test(of) && names.length === 3))
    refuse(`expected a period or REPLACING after COPY ${member}`, names[1]!.location);
  for (const stem of folder === undefined ? [member] : [`${folder}/${member}`, member]) {
    for (const spelling of new Set([stem, stem.toUpperCase(), stem.toLowerCase()])) {
      for (const extension of extensions) {
        const found = locate(spelling + extension, location.file, library);
        if (found) return found;
      }
    }
  }
  const places = ["beside this file", ...library.paths.map((path) => `in ${path}`)].join(" or ");
  return refuse(
    `cannot find the member ${member} ${places}; name its folder with --path`,
    location,
  );
}

function wordsOfFile(file: string, library: Library): Word[] {
  library.onSource?.(file);
  let content: string | Uint8Array;
  try {
    content = library.host.read(file);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    return refuse(`the file cannot be read (${reason})`, { file, line: 1, column: 1 });
  }
  const lines = readLines(copybookLines(content), library.sourceFormat);
  const end = lines.findIndex(
    ({ kind, text }) => kind === "code" && /^\s*PROCEDURE\s+DIVISION\b/i.test(text),
  );
  // The paragraphs that identify a program are prose, whose quotes need not pair.
  const start = lines.findIndex(
    ({ kind, text }) => kind === "code" && /^\s*(ENVIRONMENT|DATA)\s+DIVISION\b/i.test(text),
  );
  return readWords(lines.slice(Math.max(start, 0), end < 0 ? undefined : end), file);
}

function expand(file: ResolvedFile, library: Library, open: readonly string[]): Word[] {
  const words = wordsOfFile(file.name, library);
  const within = [...open, file.identity ?? file.name];
  const result: Word[] = [];
  const copy = (statement: Word, names: readonly Word[], replacements: Replacement[]) => {
    const member = findMember(joinTouching(names), statement, library);
    if (within.includes(member.identity ?? member.name))
      refuse(`${member.name} copies itself`, statement.location);
    for (const each of replaced(expand(member, library, within), replacements)) result.push(each);
    if (result.length > maxWords) refuse("the copied text is too long", statement.location);
  };
  for (let at = 0; at < words.length;) {
    const word = words[at]!;
    if (isKeyword(word, "COPY")) {
      const [operands, end] = statementAt(words, at);
      const phrase = operands.findIndex((each) => isKeyword(each, "REPLACING"));
      const names = phrase < 0 ? operands : operands.slice(0, phrase);
      copy(
        word,
        names.filter((each) => !isKeyword(each, "SUPPRESS")),
        phrase < 0 ? [] : readReplacements(operands.slice(phrase + 1), word),
      );
      at = end;
    } else if (isKeyword(word, "EXEC")) {
      const end = words.findIndex((each, index) => index > at && keyOf(each) === "END-EXEC");
      if (end < 0) refuse("EXEC lacks its END-EXEC", word.location);
      const [, verb, ...names] = words.slice(at + 1, end).filter((each) => !isComment(each));
      // The precompiler makes these two itself, and no file holds them.
      if (keyOf(verb) === "INCLUDE" && !/^SQL[CD]A$/.test(keyOf(names[0]))) copy(word, names, []);
      at = end + 1;
    } else result.push(words[at++]!);
  }
  return result;
}

/** A REPLACE statement holds until the next, and applies to what has been copied too. */
function applyReplaceStatements(words: readonly Word[]): Word[] {
  const stretches: Word[][] = [];
  let [start, replacements]: [number, Replacement[]] = [0, []];
  for (let at = 0; at < words.length; at++) {
    if (!isKeyword(words[at], "REPLACE")) continue;
    stretches.push(replaced(words.slice(start, at), replacements));
    const [operands, end] = statementAt(words, at);
    replacements = keyOf(operands[0]) === "OFF" ? [] : readReplacements(operands, words[at]!);
    [start, at] = [end, end - 1];
  }
  return [...stretches, replaced(words.slice(start), replacements)].flat();
}

export function readSource(file: ResolvedFile, library: Library): Word[] {
  return joinTouching(applyReplaceStatements(expand(file, library, [])));
}
