import { CODE_POINT, WIDTH_SHIFT, type Charset } from "../charsets/charset.js";
import { alignUp } from "../core/bits.js";
import { countReread } from "../core/budgets.js";
import { Fault, quote } from "../core/errors.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";
import {
  IS_ONLY,
  markFirstBytes,
  MAY_START,
  type Matching,
  type NilMatcher,
} from "./delimiter-matcher.js";
import { isNewLine, isWhiteSpace, parseLiteral, splitList, type LiteralPart } from "./literal.js";
import { LongSpelling, readCharacter, WhiteSpaceRun } from "./long-matches.js";
import { MatchMemo } from "./match-memo.js";
import type { Scanned } from "./scanned.js";

/** "ending" is a terminator that gives an element its length, so it must not be empty. */
export type DelimiterRole =
  "initiator" | "terminator" | "ending" | "separator" | "escape" | "literal";

function isParsed(data: Scanned): data is ParseState {
  return "rereadBytes" in data;
}

function isClass(part: LiteralPart | undefined, ...names: string[]): boolean {
  return part?.kind === "class" && names.includes(part.name);
}

function caseVariants(codePoint: number): number[] {
  const character = String.fromCodePoint(codePoint);
  return [character, character.toLowerCase(), character.toUpperCase()]
    .filter((variant) => variant.length === character.length)
    .map((variant) => variant.codePointAt(0)!);
}

/** Merges neighbouring %WSP*; and %WSP+;, so that matching does not try every split of a run. */
function mergeRuns(parts: LiteralPart[]): LiteralPart[] {
  const merged: LiteralPart[] = [];
  for (const part of parts) {
    const last = merged.at(-1);
    if (isClass(part, "WSP*") && isClass(last, "WSP*", "WSP+")) continue;
    if (isClass(part, "WSP+") && isClass(last, "WSP*")) merged.pop();
    merged.push(part);
  }
  return merged;
}

const noBytes: Uint8Array = /* @__PURE__ */ new Uint8Array(0);
const range = { bytes: noBytes, limit: 0, stretches: undefined, touchEnd() {} };

/** An expression can make a delimiter of any length, and each character takes an object. */
const maxListLength = 0x40000;
/** A longer spelling keeps what it has matched, and a longer try counts against maxRereads. */
const maxShortLength = 128;

/** Data that ends at `limit`. The one object is reused, to spare an allocation a field. */
function rangeOf(bytes: Uint8Array, limit: number): Scanned {
  range.bytes = bytes;
  range.limit = limit;
  range.stretches = undefined;
  return range;
}

/** A list of DFDL string literals in an encoding (sections 6.3.1 and 12.2). */
export class Delimiter implements NilMatcher {
  readonly role: DelimiterRole;
  readonly charset: Charset;
  readonly alternatives: readonly (readonly LiteralPart[])[];
  readonly ignoreCase: boolean;
  /** The bytes of each alternative, longest first, if plain comparison is enough to match them. */
  readonly spellings: readonly Uint8Array[] | undefined;
  readonly firstBytes = new Uint8Array(256);
  readonly canBeEmpty: boolean;
  /** Bit N is set if a match can take N bytes, modulo 32. */
  readonly #lengths: number;
  readonly #memo = new MatchMemo((data, position) => this.#matchLongest(data, position));
  readonly #runs = new Map<LiteralPart, WhiteSpaceRun>();
  readonly #longSpellings: readonly LongSpelling[];
  /** The parts and spellings that the match at hand has tried. */
  #steps = 0;
  /** What `writeDelimiter` last wrote, and the line ending that it used. */
  output: Uint8Array | undefined;
  outputNewLine = "";
  /** What a failure says was expected, where the text is known only at run time. */
  readonly named: string;
  readonly before: string;
  readonly after: string;

  constructor(role: DelimiterRole, text: string, charset: Charset, ignoreCase: boolean) {
    if (text.length > maxListLength) {
      throw new Fault(`a delimiter has more than ${maxListLength} characters`, "limit");
    }
    const literals = splitList(text).map(parseLiteral);
    const refuse = (why: string) => new Fault(`${quote(text)} ${why}`, "schema");
    if (literals.length === 0) throw refuse("is empty, which an expression may not return");
    for (const parts of literals) {
      if (!parts.some((part) => isClass(part, "ES"))) continue;
      if (role === "separator") throw refuse("holds %ES;, which a separator may not");
      if (role === "ending" && parts.length === 1)
        throw refuse("has %ES; on its own, but lengthKind is delimited");
    }
    this.role = role;
    this.named = `the ${role === "ending" ? "terminator" : role} ${quote(text.trim())}`;
    this.before = `${this.named} before `;
    this.after = `${this.named} after `;
    this.charset = charset;
    this.ignoreCase = ignoreCase;
    this.alternatives = literals.map((parts) => mergeRuns(parts.filter((p) => !isClass(p, "ES"))));
    this.canBeEmpty = this.alternatives.some((parts) =>
      parts.every((part) => isClass(part, "WSP*")),
    );
    if (role === "ending" && this.canBeEmpty) {
      throw refuse("has %WSP*; on its own, but lengthKind is delimited");
    }
    const doubleByte = this.#findDoubleByte();
    if (doubleByte && role !== "literal") {
      const feature = `the double-byte character ${quote(doubleByte)} in a delimiter or an escape`;
      throw new Fault(`${feature} of ${charset.name}`, "unsupported");
    }
    this.spellings = (doubleByte ? undefined : this.#spell())?.sort((a, b) => b.length - a.length);
    this.#lengths = this.spellings?.reduce((mask, { length }) => mask | (1 << length), 0) ?? -1;
    this.#longSpellings = (this.spellings ?? [])
      .filter(({ length }) => length > maxShortLength)
      .map((spelling) => new LongSpelling(spelling));
    this.#markFirstBytes();
  }

  /** A character that needs shift codes. As a delimiter, it could share them with a field. */
  #findDoubleByte(): string | undefined {
    if (!this.charset.shifts) return undefined;
    return this.alternatives
      .flat()
      .map((part) => (part.kind === "character" ? String.fromCodePoint(part.codePoint) : ""))
      .find((character) => (this.encode(character)?.length ?? 0) > 1);
  }

  #markFirstBytes(): void {
    const table = this.firstBytes;
    if (this.charset.alignmentInBits !== 8) return void table.fill(MAY_START);
    markFirstBytes(table, this.spellings ?? []);
    for (const parts of this.spellings ? [] : this.alternatives) {
      for (const part of parts) {
        if (part.kind === "byte") table[part.value] = MAY_START;
        else if (part.kind === "character" && part.codePoint === 0xfffd) table.fill(MAY_START);
        else {
          const starts = this.#startsOf(part).flatMap((each) => this.#spellingsOf(each));
          for (const [first] of starts) table[first!] = MAY_START;
        }
        if (!isClass(part, "WSP*")) break;
      }
    }
  }

  /** The bytes of a text, or undefined if it has none in a byte-aligned encoding. */
  encode(text: string): number[] | undefined {
    const { charset } = this;
    if (charset.alignmentInBits !== 8 || charset.findUnmappable(text) >= 0) return undefined;
    const bytes = new Uint8Array(charset.measure(text) / 8);
    charset.encode(text, bytes, 0);
    return [...bytes];
  }

  /** The characters that one part can start with. */
  #startsOf(part: LiteralPart & { kind: "character" | "class" }): number[] {
    if (part.kind === "character") {
      return this.ignoreCase ? caseVariants(part.codePoint) : [part.codePoint];
    }
    const test = part.name === "NL" ? isNewLine : isWhiteSpace;
    const members: number[] = [];
    for (let codePoint = 0; codePoint <= 0x3000; codePoint++) {
      if (test(codePoint)) members.push(codePoint);
    }
    return members;
  }

  /** Every way to write a character: some code pages decode two bytes to the same one. */
  #spellingsOf(codePoint: number): number[][] {
    const singles: number[][] = [];
    this.charset.byteTable?.forEach((each, byte) => each === codePoint && singles.push([byte]));
    if (singles.length > 0) return singles;
    const bytes = this.encode(String.fromCodePoint(codePoint));
    return bytes ? [bytes] : [];
  }

  #spell(): Uint8Array[] | undefined {
    if (this.charset.alignmentInBits !== 8) return undefined;
    const all: number[][] = [];
    for (const parts of this.alternatives) {
      let heads: number[][] = [[]];
      for (const part of parts) {
        // CR LF is one line ending, which a comparison of bytes could take for two.
        if (part.kind === "class" && (part.name !== "NL" || part !== parts.at(-1)))
          return undefined;
        if (part.kind === "character" && part.codePoint === 0xfffd) return undefined;
        const tails =
          part.kind === "byte"
            ? [[part.value]]
            : [...new Set(this.#startsOf(part))].flatMap((each) => this.#spellingsOf(each));
        if (part.kind === "class") {
          for (const lf of this.#spellingsOf(10)) {
            for (const cr of this.#spellingsOf(13)) tails.push([...cr, ...lf]);
          }
        }
        if (tails.length === 1) for (const head of heads) head.push(...tails[0]!);
        else heads = heads.flatMap((head) => tails.map((tail) => [...head, ...tail]));
        if (heads.length > 16) return undefined;
      }
      all.push(...heads);
    }
    return all.map((bytes) => Uint8Array.from(bytes));
  }

  match(data: Scanned, position: number): MaybePosition {
    if ((position & 7) === 0 && position + 8 <= data.limit) {
      const mark = this.firstBytes[data.bytes[position / 8]!];
      if (mark === IS_ONLY) return position + 8;
      if (mark === 0 && !this.canBeEmpty) return NOTHING;
    }
    return this.#memo.match(data, position);
  }

  memoize(match: Matching["match"]): Matching {
    return new MatchMemo(match);
  }

  #matchLongest(data: Scanned, position: number): MaybePosition {
    this.#steps = 0;
    const end = this.#tryEach(data, position);
    if (this.#steps > maxShortLength && end < 0 && isParsed(data)) {
      countReread(data, position, position + this.#steps * 8);
    }
    return end;
  }

  #tryEach(data: Scanned, position: number): MaybePosition {
    const { spellings } = this;
    if (spellings === undefined || (position & 7) !== 0) {
      const start = alignUp(position, this.charset.alignmentInBits);
      let longest = NOTHING;
      for (const parts of this.alternatives) {
        longest = Math.max(longest, this.#matchFrom(data, start, parts, 0));
      }
      return longest;
    }
    const { bytes, limit } = data;
    const at = position / 8;
    next: for (let which = 0; which < spellings.length; which++) {
      const spelling = spellings[which]!;
      this.#steps++;
      if (spelling.length > maxShortLength) {
        const end = this.#longSpellings[which]!.match(data, position);
        if (end < 0) continue;
        return end;
      }
      for (let index = 0; index < spelling.length; index++) {
        if (position + index * 8 + 8 > limit) {
          data.touchEnd();
          continue next;
        }
        if (bytes[at + index] !== spelling[index]) continue next;
      }
      return position + spelling.length * 8;
    }
    return NOTHING;
  }

  matchesRange(bytes: Uint8Array, start: number, end: number): boolean {
    if (start === end) return this.canBeEmpty;
    if ((start & 7) === 0) {
      const hasLength = (this.#lengths >> ((end - start) >> 3)) & 1;
      if (!hasLength || this.firstBytes[bytes[start / 8]!] === 0) return false;
    }
    return this.#isRange(bytes, start, end);
  }

  #isRange(bytes: Uint8Array, start: number, end: number): boolean {
    const isMatch = this.match(rangeOf(bytes, end), start) === end;
    range.bytes = noBytes;
    return isMatch;
  }

  /** Whether the range is nothing but matches, one after another. */
  fillsRange(bytes: Uint8Array, start: number, end: number): boolean {
    while (start >= 0 && start < end) start = this.match(rangeOf(bytes, end), start);
    range.bytes = noBytes;
    return start === end;
  }

  #matchRun(data: Scanned, position: number, parts: readonly LiteralPart[], index: number): number {
    const run = this.#runs.get(parts[index]!) ?? this.#newRun(parts, index);
    // A range is matched once, so only a run that something follows can be gone over twice.
    return run.match(data, position, data !== range || index + 1 < parts.length);
  }

  #newRun(parts: readonly LiteralPart[], index: number): WhiteSpaceRun {
    const run = new WhiteSpaceRun(this.charset, (data, position) =>
      this.#matchFrom(data, position, parts, index + 1),
    );
    this.#runs.set(parts[index]!, run);
    return run;
  }

  #matchFrom(
    data: Scanned,
    position: number,
    parts: readonly LiteralPart[],
    first: number,
  ): number {
    for (let index = first, read = 0; index < parts.length; index++) {
      const part = parts[index]!;
      this.#steps++;
      if (part.kind === "byte") {
        position = alignUp(position, 8) + 8;
        if (position > data.limit) data.touchEnd();
        if (position > data.limit || data.bytes[position / 8 - 1] !== part.value) return NOTHING;
        continue;
      }
      if (part.kind === "class" && part.name === "WSP*") {
        return this.#matchRun(data, position, parts, index);
      }
      read = readCharacter(data, this.charset, position, read);
      if (read < 0) return NOTHING;
      // Only a nil value may reach into a run of double bytes.
      const isShifted = this.charset.shifts?.isShiftAt(data.bytes, position);
      if (isShifted && (this.role !== "literal" || part.kind === "class")) return NOTHING;
      const found = read & CODE_POINT;
      position += read >> WIDTH_SHIFT;
      if (part.kind === "character") {
        if (found === part.codePoint) continue;
        if (!this.ignoreCase || !caseVariants(part.codePoint).includes(found)) return NOTHING;
      } else if (!(part.name === "NL" ? isNewLine(found) : isWhiteSpace(found))) {
        return NOTHING;
      } else if (part.name === "WSP+") {
        return this.#matchRun(data, position, parts, index);
      } else if (part.name === "NL" && found === 13) {
        const after = readCharacter(data, this.charset, position);
        if (after >= 0 && (after & CODE_POINT) === 10) position += after >> WIDTH_SHIFT;
      }
    }
    return position;
  }
}

export function makeDelimiter(
  role: DelimiterRole,
  text: string,
  charset: Charset,
  ignoreCase: boolean,
): Delimiter {
  return new Delimiter(role, text, charset, ignoreCase);
}
