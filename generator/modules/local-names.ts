import { Local, SourceMark, type Token } from "../../templates/code/code.js";
import type { Identifiers } from "./identifiers.js";

/*
 * Locals in blocks that do not overlap share a plain name, such as `start`. Where one would hide
 * another, it is named after the term that it serves, such as `pidStart`. Blocks are told by the
 * ends of lines, as in layout.ts.
 */

interface Block {
  readonly start: number;
  end: number;
  readonly outer: Block | undefined;
  /** The name of the term that its code is for, so far. */
  term: string | undefined;
}

/** Positions count tokens. */
interface Life {
  readonly local: Local;
  /** The names of the terms around its first use, from the innermost out. */
  readonly terms: readonly string[];
  readonly first: number;
  last: number;
  /** The block that declares it, or that its line starts. It has none if it lives in one line. */
  block: Block | undefined;
  /** It is a parameter, a label or the like, and no statement declares it. */
  readonly isInHeader: boolean;
}

const declaring = /(?:^|\n)\s*(?:const|let) $/;

function termsAround(innermost: Block): string[] {
  const terms: string[] = [];
  for (let block: Block | undefined = innermost; block && terms.length < 2; block = block.outer) {
    if (block.term !== undefined && block.term !== terms.at(-1)) terms.push(block.term);
  }
  return terms;
}

function findLives(tokens: readonly Token[]): Life[] {
  const lives = new Map<Local, Life>();
  let block: Block = { start: 0, end: tokens.length, outer: undefined, term: undefined };
  let inHeader: Life[] = [];
  /** The text of the line so far, as far as it matters. */
  let line = "";
  tokens.forEach((token, at) => {
    if (token instanceof SourceMark) block.term = token.name;
    else if (token instanceof Local) {
      const life = lives.get(token);
      if (life) life.last = at;
      else {
        const isInHeader = !declaring.test(line);
        const own = {
          local: token,
          terms: termsAround(block),
          first: at,
          last: at,
          block: isInHeader ? undefined : block,
          isInHeader,
        };
        lives.set(token, own);
        if (isInHeader) inHeader.push(own);
      }
      line = "_";
    } else if (typeof token !== "string") line = "_";
    else {
      for (let from = 0; ;) {
        if (line === "" && token[from] === "}" && block.outer) {
          block.end = at;
          block = block.outer;
        }
        const end = token.indexOf("\n", from);
        if (end < 0) return void (line += token.slice(from));
        if (token[end - 1] === "{") {
          block = { start: at, end: tokens.length, outer: block, term: undefined };
          for (const life of inHeader) life.block = block;
        }
        if (inHeader.length > 0) inHeader = [];
        for (from = end + 1; token[from] === " ";) from++;
        line = "";
      }
    }
  });
  return [...lives.values()];
}

type Range = readonly [start: number, end: number];

function rangeOf({ first, last, block, isInHeader }: Life): Range {
  return [isInHeader ? first : block!.start, Math.max(last + 1, block?.end ?? 0)];
}

/** The hints to try, from the plainest on. */
function hintsOf({ local: { hint }, terms }: Life): string[] {
  const [term, outer] = terms;
  if (term === undefined) return [hint, `own ${hint}`];
  const own = hint.includes(term) ? hint : `${term} ${hint}`;
  const further = outer === undefined ? [] : [`${outer} ${own}`];
  return [hint, own, ...further, `${own} value`, `next ${own}`, `last ${own}`];
}

/** `scope` has the names that the declaration takes from outside. */
export function nameLocals(
  tokens: readonly Token[],
  scope: Identifiers,
): ReadonlyMap<Local, string> {
  const lives = findLives(tokens);
  const termsByHint = new Map<Block | undefined, Map<string, string | undefined | null>>();
  for (const { local, block, terms } of lives) {
    const known = termsByHint.get(block) ?? new Map<string, string | undefined | null>();
    const isContested = known.has(local.hint) && known.get(local.hint) !== terms[0];
    termsByHint.set(block, known.set(local.hint, isContested ? null : terms[0]));
  }
  const taken = new Map<string, Range[]>();
  const names = new Map<Local, string>();
  const ranges = new Map(lives.map((life) => [life, rangeOf(life)]));
  // Outer ones choose first.
  for (const life of lives.sort((a, b) => ranges.get(a)![0] - ranges.get(b)![0])) {
    const [start, end] = ranges.get(life)!;
    const isFree = (name: string) =>
      !scope.has(name) && !taken.get(name)?.some((other) => other[0] < end && start < other[1]);
    // Where the terms of one block share a hint, none of them gets it as it is.
    const isContested =
      life.block &&
      life.terms.length > 0 &&
      termsByHint.get(life.block)!.get(life.local.hint) === null;
    const plain = scope.baseOf(life.local.hint);
    let name = !isContested && isFree(plain) ? plain : undefined;
    if (name === undefined) {
      const bases = hintsOf(life)
        .slice(1)
        .map((hint) => scope.baseOf(hint));
      name = bases.find(isFree);
      for (let count = 2; name === undefined; count++) name = [`${bases[0]}_${count}`].find(isFree);
    }
    if (!taken.get(name)?.push([start, end])) taken.set(name, [[start, end]]);
    names.set(life.local, name);
  }
  return names;
}
