import { Fault, quote } from "../../runtime-min/core/errors.js";
import { cureAt } from "./xpath-cures.js";

export interface Token {
  readonly kind: "number" | "string" | "name" | "symbol" | "end";
  /** For a string, its value. */
  readonly text: string;
  readonly position: number;
}

const localName = String.raw`[\p{L}\p{Nl}_][\p{L}\p{N}\p{M}_.\u00b7-]*`;

const patterns = [
  ["number", /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y],
  ["name", new RegExp(`${localName}(?::${localName})?`, "uy")],
  ["symbol", /::|\.\.|\/\/|!=|<=|>=|<<|>>|[{}()[\],$./*+=<>@|-]/y],
] as const;

/** The index after the comment that starts at `start`. Comments nest. */
function skipComment(text: string, start: number): number {
  const delimiter = /\(:|:\)/g;
  delimiter.lastIndex = start;
  let depth = 0;
  do {
    const match = delimiter.exec(text);
    if (!match) throw new Fault('a comment lacks its closing ":)"', "schema");
    depth += match[0] === "(:" ? 1 : -1;
  } while (depth > 0);
  return delimiter.lastIndex;
}

/** The index after the string that starts at `start`. A doubled quote stands for one. */
function skipString(text: string, start: number, mark: string): number {
  let end = start;
  while (text[end] === mark) {
    end = text.indexOf(mark, end + 1) + 1;
    if (end === 0) throw new Fault(`a string lacks its closing ${mark}`, "schema");
  }
  return end;
}

function tokenAt(text: string, start: number): Token {
  for (const [kind, pattern] of patterns) {
    pattern.lastIndex = start;
    const match = pattern.exec(text);
    if (match) return { kind, text: match[0], position: start };
  }
  const character = String.fromCodePoint(text.codePointAt(start)!);
  const message = `the character ${quote(character)} is not allowed here${cureAt(text, start)}`;
  throw new Fault(message, "schema");
}

/** The tokens of an expression, the last of which is of kind "end". */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let position = 0;
  while (position < text.length) {
    const character = text[position]!;
    if (/\s/.test(character)) {
      position++;
    } else if (text.startsWith("(:", position)) {
      position = skipComment(text, position);
    } else if (character === '"' || character === "'") {
      const end = skipString(text, position, character);
      const body = text.slice(position + 1, end - 1);
      tokens.push({
        kind: "string",
        text: body.replaceAll(character + character, character),
        position,
      });
      position = end;
    } else {
      const token = tokenAt(text, position);
      tokens.push(token);
      position += token.text.length;
    }
  }
  return [...tokens, { kind: "end", text: "", position }];
}
