import type { SourceLocation } from "../../diagnostics/diagnostics.js";
import { refuse } from "../refusals.js";
import type { SourceLine } from "./lines.js";

/** A text word, which is what REPLACING matches. `X(10)` is four, of which the last three touch. */
export interface Word {
  readonly kind: "word" | "literal" | "period" | "pseudoText" | "comment" | "lineEndComment";
  readonly text: string;
  /** No space separates it from the word before. */
  readonly touches: boolean;
  readonly location: SourceLocation;
}

interface JoinedLine {
  text: string;
  /** Where each line's share of the text starts, and the place in the file of that. */
  readonly starts: { readonly at: number; readonly line: number; readonly column: number }[];
}

const literal = `(?:[XxNnGgZzUu]|[NnUu][Xx])?(?:'(?:[^']|'')*'|"(?:[^"]|"")*")`;
const wordPattern = new RegExp(
  [
    String.raw`(?<space>(?:\s|[,;](?=\s|$|['"])|;)+)`,
    String.raw`(?<lineEndComment>\*>.*)`,
    `(?<literal>${literal})`,
    "(?<pseudoText>==)",
    String.raw`(?<period>\.(?=\s|$|==|\*>))`,
    // A picture may end in a comma or a period of its own, before the one that ends the entry.
    String.raw`(?<word>[():]|(?:[^\s():'".,;=]|=(?!=)|[.,](?!\s|$|==|\*>))+)`,
  ].join("|"),
  "y",
);

/** The quote of the literal that a text leaves open. */
function openQuote(text: string): string | undefined {
  return /['"]/.exec(text.replace(/'[^']*'|"[^"]*"|\*>.*|(['"]).*/g, "$1"))?.[0];
}

function continueWith(joined: JoinedLine, { text, number }: SourceLine): void {
  const quote = openQuote(joined.text);
  let from = text.search(/\S|$/);
  if (quote && text[from] === quote) from++;
  // An open literal takes in the blanks up to column 72.
  const last = joined.starts.at(-1)!;
  joined.text = quote ? joined.text.padEnd(last.at + 73 - last.column) : joined.text.trimEnd();
  // A word that ends a line is as often followed by a whole literal as by more of itself.
  if (!quote && /['"]/.test(text[from] ?? "") && !/['"]$/.test(joined.text)) joined.text += " ";
  else if (!quote && /^(''|"")/.test(text.slice(from))) from++;
  joined.starts.push({ at: joined.text.length, line: number, column: from + 1 });
  joined.text += text.slice(from);
}

function wordsIn({ text, starts }: JoinedLine, file: string): Word[] {
  const words: Word[] = [];
  let touches = false;
  for (let at = 0; at < text.length;) {
    const start = starts.findLast((each) => each.at <= at)!;
    const location = { file, line: start.line, column: start.column + at - start.at };
    wordPattern.lastIndex = at;
    const match = wordPattern.exec(text) ?? refuse("this literal is not closed", location);
    const [kind] = Object.entries(match.groups!).find(([, each]) => each !== undefined)!;
    const content = kind === "lineEndComment" ? match[0].slice(2) : match[0];
    if (kind !== "space")
      words.push({ kind: kind as Word["kind"], text: content, touches, location });
    touches = kind !== "space";
    at += match[0].length;
  }
  return words;
}

export function readWords(lines: readonly SourceLine[], file: string): Word[] {
  const pieces: (JoinedLine | Word)[] = [];
  let open: JoinedLine | undefined;
  for (const line of lines) {
    const { kind, text, number } = line;
    if (kind === "comment") {
      pieces.push({ kind, text, touches: false, location: { file, line: number, column: 1 } });
    } else if (kind === "continuation" && open) continueWith(open, line);
    else if (/\S/.test(text)) {
      pieces.push((open = { text, starts: [{ at: 0, line: number, column: 1 }] }));
    }
  }
  return pieces.flatMap((piece) => ("starts" in piece ? wordsIn(piece, file) : piece));
}

export function isComment({ kind }: Word): boolean {
  return kind === "comment" || kind === "lineEndComment";
}

/** A word as it is compared: COBOL heeds case only in literals. */
export function keyOf(word: Word | undefined): string {
  return word?.kind === "literal" ? word.text : (word?.text.toUpperCase() ?? "");
}

/** Makes names and pictures of the words that touch. */
export function joinTouching(words: readonly Word[]): Word[] {
  const joined: Word[] = [];
  for (const word of words) {
    const last = joined.at(-1);
    if (word.touches && word.kind === "word" && last?.kind === "word")
      joined[joined.length - 1] = { ...last, text: last.text + word.text };
    else joined.push(word);
  }
  return joined;
}
