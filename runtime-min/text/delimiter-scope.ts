import { WIDTH_SHIFT, type Charset } from "../charsets/charset.js";
import { NOTHING, type MaybePosition } from "../maybe.js";
import type { Delimiter, Scanned } from "./delimiter.js";
import type { LiteralPart } from "./literal.js";

/** Entries of a table of first bytes. Zero starts no delimiter. */
const MAY_START = 1;
const IS_WHOLE = 2;
/** Bounds what delimiters that come from the data can add to a scope. */
const maxInnerScopes = 256;

function markFirstBytes(table: Uint8Array, delimiter: Delimiter): void {
  const mark = (byte: number, as: number) => (table[byte] = Math.max(table[byte]!, as));
  if (delimiter.charset.alignmentInBits !== 8) return void table.fill(MAY_START);
  if (delimiter.spellings) {
    for (const bytes of delimiter.spellings) {
      if (bytes.length > 0) mark(bytes[0]!, bytes.length === 1 ? IS_WHOLE : MAY_START);
    }
    return;
  }
  for (const parts of delimiter.alternatives) {
    for (const part of parts) {
      if (part.kind === "byte") mark(part.value, MAY_START);
      else if (part.kind === "character" && part.codePoint === 0xfffd) table.fill(MAY_START);
      else {
        const starts = delimiter.startsOf(part).flatMap((each) => delimiter.spellingsOf(each));
        for (const bytes of starts) mark(bytes[0]!, MAY_START);
      }
      if (part.kind !== "class" || part.name !== "WSP*") break;
    }
  }
}

/** Where to scan from. Only the scan that starved is run next, so the progress is its own. */
function resumeScan(data: Scanned, start: number): number {
  const progress = data.scanProgress;
  if (progress === undefined) return start;
  data.scanProgress = undefined;
  return progress.start === start && !data.starved ? progress.reached : start;
}

function endScan(data: Scanned, start: number, reached: number): number {
  if (data.starved) data.scanProgress = { start, reached };
  return reached;
}

/**
 * The separators and terminators that end a delimited element (section 12.3.2). Scopes are made
 * once and passed down, so one function serves a type under any delimiters.
 */
export class DelimiterScope {
  readonly #innermost: Delimiter | undefined;
  readonly #outer: DelimiterScope | undefined;
  readonly #firstBytes = new Uint8Array(256);
  /** An outer delimiter can start as the innermost does, so it might be the longer match. */
  readonly #overlaps: boolean = false;
  /** The innermost delimiter, if it is one byte that starts no other; otherwise -1. */
  readonly #byte: number = -1;
  readonly #inner = new Map<Delimiter, DelimiterScope>();
  #lastInner: DelimiterScope | undefined;

  constructor(innermost?: Delimiter, outer?: DelimiterScope) {
    this.#innermost = innermost;
    this.#outer = outer;
    if (!innermost || !outer) return;
    const own = this.#firstBytes;
    markFirstBytes(own, innermost);
    this.#overlaps = own.some((mark, byte) => mark > 0 && outer.#firstBytes[byte]! > 0);
    if (!this.#overlaps) this.#byte = innermost.byte;
    outer.#firstBytes.forEach((mark, byte) => (own[byte] = Math.max(own[byte]!, mark)));
  }

  with(delimiter: Delimiter): DelimiterScope {
    const last = this.#lastInner;
    if (last !== undefined && last.#innermost === delimiter) return last;
    let scope = this.#inner.get(delimiter);
    if (!scope) {
      if (this.#inner.size === maxInnerScopes) this.#inner.clear();
      this.#inner.set(delimiter, (scope = new DelimiterScope(delimiter, this)));
    }
    return (this.#lastInner = scope);
  }

  hasSeparatorThatStarts(character: string): boolean {
    const isFirst = ([part]: readonly LiteralPart[]) =>
      part?.kind === "character" && part.codePoint === character.codePointAt(0);
    if (!this.#innermost) return false;
    return (
      (this.#innermost.role === "separator" && this.#innermost.alternatives.some(isFirst)) ||
      this.#outer!.hasSeparatorThatStarts(character)
    );
  }

  /** The end of the longest delimiter at `position`. */
  matchAny(data: Scanned, position: number): MaybePosition {
    if (!this.#innermost) return NOTHING;
    return Math.max(this.#innermost.match(data, position), this.#outer!.matchAny(data, position));
  }

  /** The end of the innermost delimiter, unless an outer one matches more. */
  matchInnermost(data: Scanned, position: number): MaybePosition {
    if (this.#byte >= 0 && (position & 7) === 0 && position + 8 <= data.limit) {
      return data.bytes[position / 8] === this.#byte ? position + 8 : NOTHING;
    }
    const end = this.#innermost!.match(data, position);
    if (end <= position || !this.#overlaps) return end;
    return this.#outer!.matchAny(data, position) > end ? NOTHING : end;
  }

  /** Whether a delimiter or the end of the data is next, so that the field here is empty. */
  endsAt(data: Scanned, position: number): boolean {
    if (position < data.limit) return this.matchAny(data, position) > position;
    data.touchEnd();
    return true;
  }

  /** The position of the next delimiter or of the end, for text that can be searched by byte. */
  scanBytes(data: Scanned, position: number): number {
    const { bytes, limit } = data;
    const firstBytes = this.#firstBytes;
    const end = (limit - (limit & 7)) / 8;
    for (let at = resumeScan(data, position) / 8; at < end; at++) {
      const mark = firstBytes[bytes[at]!]!;
      if (mark === 0) continue;
      if (mark === IS_WHOLE) return at * 8;
      if (this.matchAny(data, at * 8) > at * 8 || data.starved) {
        return endScan(data, position, at * 8);
      }
    }
    data.touchEnd();
    return endScan(data, position, end * 8);
  }

  /** The same for any encoding. */
  scan(data: Scanned, start: number, charset: Charset): number {
    if (isSearchableByByte(charset)) return this.scanBytes(data, start);
    let position = resumeScan(data, start);
    while (this.matchAny(data, position) <= position && !data.starved) {
      const read = charset.read(data.bytes, position, data.limit);
      if (read < 0) {
        data.touchEnd();
        break;
      }
      position += read >> WIDTH_SHIFT;
    }
    return endScan(data, start, position);
  }
}

/** Whether no character's later bytes can be mistaken for the start of another. */
export function isSearchableByByte(charset: Charset): boolean {
  return (charset.widthInBits === 8 && charset.alignmentInBits === 8) || charset.name === "UTF-8";
}
