import type { Choice } from "../options.js";
import { cardWidth } from "./text.js";

/* Finds the program text in lines of fixed or free format. */

export interface SourceLine {
  readonly number: number;
  /** The line with blanks for its sequence number and indicator, and cut at its right margin. */
  readonly text: string;
  readonly kind: "code" | "continuation" | "comment";
}

const indicatorAt = 6;
const rightMargin = 72;
const tabWidth = 8;

const formatDirective = /^.{0,7}\s*(?:>>\s*|\$\s*SET\s.*)SOURCE.*?\b(FIXED|FREE)\b/i;
const listingControl =
  /^\s*(?:>>\s*(?:PAGE|LISTING)\b.*|\$\s*SET\s.*|(?:EJECT|SKIP[123]|TITLE\s+(['"]).*\1)\s*\.?\s*)$/i;
/** An entry that starts before column 8, and not a number in the sequence area. */
const earlyEntry = /^ {0,6}(?:\d\d?\s+(?![Dd]\s+\d)[\p{L}:(]|(?:COPY|FD|EXEC|REPLACE)\s)/iu;
const clauseWord =
  /(?:^|\s)(?:PIC|PICTURE|COMP(?:UTATIONAL)?(?:-\d)?|BINARY|PACKED-DECIMAL|DISPLAY|USAGE|OCCURS|TIMES|REDEFINES|VALUE|SIGN|LEADING|TRAILING|SEPARATE|SYNC|JUST|RIGHT|ZEROE?S?|SPACES?)\.?(?:\s|$)/i;
const awaitsOperand = /\s(?:PIC|PICTURE|IS|VALUES?|OCCURS|TO|ON|OF|BY|REDEFINES|THRU|\d\d)\s*$/i;

function expandTabs(line: string): string {
  return line
    .split("\t")
    .reduce((before, piece) => before + " ".repeat(tabWidth - (before.length % tabWidth)) + piece);
}

function blanked(line: string, count: number): string {
  return " ".repeat(count) + line.slice(count);
}

/** Columns 73 to 80 identify a card, unless an entry plainly runs on into them. */
function withinMargin(line: string): string {
  const [head, tail] = [line.slice(0, rightMargin), line.slice(rightMargin)];
  const isWordCut = /\S$/.test(head) && /^\S/.test(tail);
  const tailEndsEntry = /\.\s*(?:\*>.*)?$/.test(tail);
  if (/\.\s*$/.test(head) && !(isWordCut && tailEndsEntry)) return head;
  const crossing = isWordCut ? line.slice(head.lastIndexOf(" ") + 1) : tail;
  const isTooLong = line.trimEnd().length > cardWidth;
  const runsOn = tailEndsEntry
    ? isWordCut || isTooLong || awaitsOperand.test(head) || /^\s*\.|['"]/.test(tail)
    : isWordCut && isTooLong;
  return runsOn || clauseWord.test(crossing) ? line : head;
}

/** A comment keeps what runs past the margin, unless that looks like a card's identification. */
function commentIn(line: string, markAt: number): Omit<SourceLine, "number"> {
  const isIdentified = /^.{71}(?:[ *][\w#@$]{1,8}|.\d{8})\s*$/.test(line);
  const text = line.slice(markAt + 1, isIdentified ? rightMargin : undefined);
  return { kind: "comment", text: text.replace(/^>/, "") };
}

function readFixed(line: string, isStated: boolean): Omit<SourceLine, "number"> {
  const indicator = line[indicatorAt] ?? " ";
  if ("*/".includes(indicator)) return commentIn(line, indicatorAt);
  if (/[Dd]/.test(indicator)) return { kind: "comment", text: "" };
  // A tag such as *CHG1* may stand in the sequence area of an entry.
  const isTagged = /^(?![* ]{6}).{6} +\d\d?\s/.test(line);
  if (!isStated && /^ {0,5}\*/.test(line) && !isTagged) return commentIn(line, line.indexOf("*"));
  const text = isStated ? line.slice(0, rightMargin) : withinMargin(line);
  if (indicator === "-") return { kind: "continuation", text: blanked(text, indicatorAt + 1) };
  return { kind: "code", text: blanked(text, indicatorAt) };
}

function readFree(line: string, isStated: boolean): Omit<SourceLine, "number"> {
  if (isStated) return { kind: "code", text: line };
  if (/^(?:\d{6}| {6}[-*/])/.test(line)) return readFixed(line, false);
  const isNumbered = line.length > rightMargin;
  return { kind: "code", text: isNumbered ? line.replace(/(?<=\s\s)\d{8}\s*$/, "") : line };
}

export function readLines(
  raw: readonly string[],
  stated: Choice<"sourceFormat"> | undefined,
): SourceLine[] {
  const lines = raw.map(expandTabs);
  const seemsFree = lines.some((line) => earlyEntry.test(line));
  const result: SourceLine[] = [];
  let format = stated;
  let awaitsPicture = false;
  lines.forEach((line, index) => {
    const directive = formatDirective.exec(line);
    if (directive && line[indicatorAt] !== "*") {
      format = directive[1]!.toUpperCase() === "FREE" ? "free" : "fixed";
      return;
    }
    const isFree = format ? format === "free" : seemsFree;
    let read = (isFree ? readFree : readFixed)(line, format !== undefined);
    if (read.kind === "code") {
      if (listingControl.test(read.text)) return;
      // Only a picture can start with an asterisk, so any other is a comment out of its column.
      if (/^\s*\*/.test(read.text) && !awaitsPicture)
        read = commentIn(line, read.text.indexOf("*"));
      else if (/\S/.test(read.text))
        awaitsPicture = /\bPIC(?:TURE)?(?:\s+IS)?\s*$/i.test(read.text);
    }
    result.push({ ...read, number: index + 1 });
  });
  return result;
}
