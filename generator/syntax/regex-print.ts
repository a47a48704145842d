import { Fault } from "../../runtime-min/core/errors.js";
import { complement, maxCodePoint, type CharacterSet, type CodePointRange } from "./regex-sets.js";
import {
  canBeEmpty,
  descendants,
  textEnd,
  textStart,
  type GroupId,
  type RegexNode,
  type Repeat,
} from "./regex-tree.js";

function printCharacter(codePoint: number, special: string): string {
  const character = String.fromCodePoint(codePoint);
  if (special.includes(character)) return `\\${character}`;
  if (codePoint >= 0x20 && codePoint < 0x7f) return character;
  if ("\t\n\r".includes(character)) return JSON.stringify(character).slice(1, -1);
  const hex = codePoint.toString(16);
  return codePoint < 0x100 ? `\\x${hex.padStart(2, "0")}` : `\\u{${hex}}`;
}

function printRange([first, last]: CodePointRange): string {
  const ends = first === last ? [first] : [first, last];
  return ends.map((end) => printCharacter(end, "\\[]^-/")).join(last > first + 1 ? "-" : "");
}

/** What goes between brackets, if the set can be written so. */
function classContent(set: CharacterSet): string | undefined {
  switch (set.kind) {
    case "ranges":
      return set.ranges.map(printRange).join("");
    case "property":
      return `\\p{${set.name}}`;
    case "complement":
      return set.of.kind === "property" ? `\\P{${set.of.name}}` : undefined;
    case "union": {
      const parts = set.members.map(classContent);
      return parts.includes(undefined) ? undefined : parts.join("");
    }
  }
}

function printSet(set: CharacterSet): string {
  if (set.kind === "ranges") {
    const last = set.ranges.at(-1);
    if (last?.[1] === maxCodePoint) return `[^${classContent(complement(set))}]`;
    if (last && set.ranges.length === 1 && last[0] === last[1]) {
      return printCharacter(last[0], "\\^$.*+?()[]{}|/");
    }
  }
  const content = classContent(set);
  if (content !== undefined) return `[${content}]`;
  // The look-ahead keeps members that overlap from matching one character in two ways.
  if (set.kind === "union") return `(?:(?=${set.members.map(printSet).join("|")})[^])`;
  const excluded = classContent(complement(set));
  return excluded === undefined ? `(?:(?!${printSet(complement(set))})[^])` : `[^${excluded}]`;
}

function printCount({ min, max }: Repeat): string {
  if (max === Infinity) return ["*", "+"][min] ?? `{${min},}`;
  if (min === max) return `{${min}}`;
  return max === 1 ? "?" : `{${min},${max}}`;
}

/** ECMAScript source for the "u" flag. A reference is to the nearest earlier group with its id. */
function printRegex(root: RegexNode, captureAll: boolean): string {
  const referenced = new Set(
    descendants(root).flatMap((node) => (node.kind === "reference" ? [node.id] : [])),
  );
  const numbers = new Map<GroupId, number>();
  let groupCount = 0;

  const captures = (id: GroupId) => captureAll || referenced.has(id);
  const bare = (node: RegexNode): string => {
    if (node.kind === "group" && !captures(node.id)) return bare(node.body);
    return node.kind === "alternation" ? node.items.map(bare).join("|") : print(node);
  };
  const atom = (node: RegexNode): string =>
    node.kind === "set" || (node.kind === "group" && captures(node.id))
      ? print(node)
      : `(?:${bare(node)})`;

  function print(node: RegexNode): string {
    switch (node.kind) {
      case "set":
        return printSet(node.set);
      case "sequence":
        return node.items.map(print).join("");
      case "alternation":
        return atom(node);
      case "group":
        if (!captures(node.id)) return print(node.body);
        numbers.set(node.id, ++groupCount);
        return `(${bare(node.body)})`;
      case "atomic": {
        // A look-ahead is never re-entered, and the reference consumes what it matched.
        const number = ++groupCount;
        return `(?=(${bare(node.body)}))(?:\\${number})`;
      }
      case "reference":
        return `(?:\\${numbers.get(node.id)})`;
      case "look":
        if (node === textStart) return "^";
        if (node === textEnd) return "$";
        return `(?${node.behind ? "<" : ""}${node.negated ? "!" : "="}${bare(node.body)})`;
      case "repeat":
        // ECMAScript alone refuses an optional match that is empty.
        if (node.min === 0 && node.max === 1 && canBeEmpty(node.body)) {
          return node.lazy ? `(?:|${bare(node.body)})` : `(?:${bare(node.body)}|)`;
        }
        return atom(node.body) + printCount(node) + (node.lazy ? "?" : "");
    }
  }
  return bare(root);
}

/** With `captureAll`, groups keep their numbers; otherwise only those that are needed capture. */
export function toRegExp(root: RegexNode, flags: string, captureAll = false): RegExp {
  const source = printRegex(root, captureAll);
  try {
    return new RegExp(source, `${flags}u`);
  } catch {
    throw new Fault("a regular expression this large", "unsupported");
  }
}
