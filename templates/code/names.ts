import type { SourceLocation } from "../../generator/diagnostics/diagnostics.js";

/** Where a component is, without the folders of the machine that generated it. */
export function fileNameOf({ file }: SourceLocation): string {
  return file.replace(/^.*[\\/]/, "");
}

export function compareTexts(left: string, right: string): number {
  return left < right ? -1 : Number(left > right);
}

/** By the names of their files, and then by their places in those. */
export function compareLocations(left: SourceLocation, right: SourceLocation): number {
  const byFile = left.file === right.file ? 0 : compareTexts(fileNameOf(left), fileNameOf(right));
  return byFile || left.line - right.line || left.column - right.column;
}

const signs: Readonly<Record<string, string>> = {
  ",": "comma",
  ";": "semicolon",
  ":": "colon",
  ".": "dot",
  "|": "bar",
  "^": "caret",
  "~": "tilde",
  "&": "ampersand",
  "+": "plus",
  "-": "dash",
  "*": "star",
  "/": "slash",
  "\\": "backslash",
  "=": "equals",
  "#": "hash",
  "@": "at",
  "!": "bang",
  "?": "question",
  $: "dollar",
  _: "underscore",
  "'": "apostrophe",
  '"': "quote",
  "(": "parenthesis",
  ")": "closing parenthesis",
  "[": "bracket",
  "]": "closing bracket",
  "{": "brace",
  "}": "closing brace",
  "<": "less",
  ">": "greater",
};

/** Words for the first of a list of DFDL string literals, such as "comma" or "PID". */
export function wordsOfLiteral(text: string): string {
  const [first = ""] = text.trim().split(/\s+/);
  const words = first.match(/%#?[\w*+]+;|[A-Za-z\d]+|./g) ?? [];
  const spelled = words.map((word) => signs[word] ?? word.replace(/^%#[rx]?/, "code "));
  return spelled.slice(0, 3).join(" ").toLowerCase();
}

/** The last name in an expression, which as a rule says what it gives. */
export function lastNameIn(expression: string): string {
  return expression.match(/[A-Za-z][\w-]*/g)?.at(-1) ?? "";
}
