import { WIDTH_SHIFT, type Decoder } from "../charsets/charset.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import { progressOf } from "../core/progress.js";
import { IS_ONLY, MAY_START, type DelimiterMatcher, type Matching } from "./delimiter-matcher.js";
import { isAtLimit, type Scanned } from "./scanned.js";

/** Bounds what delimiters that come from the data can add to a scope. */
const maxInnerScopes = 256;

/** Where to scan from. Only the scan that starved is run next, so the progress is its own. */
function resumeScan(data: Scanned, start: number): number {
  const progress = data.progress?.scan;
  if (progress === undefined) return start;
  data.progress!.scan = undefined;
  return progress.start === start && !data.starved ? progress.reached : start;
}

function endScan(data: Scanned, start: number, reached: number): number {
  if (data.starved) progressOf(data).scan = { start, reached };
  return reached;
}

/**
 * The separators and terminators that end a delimited element (section 12.3.2). Scopes are made
 * once and passed down, so one function serves a type under any delimiters.
 */
export class DelimiterScope {
  readonly innermost: DelimiterMatcher | undefined;
  readonly outer: DelimiterScope | undefined;
  readonly firstBytes = new Uint8Array(256);
  /** For each byte: 0 if the innermost delimiter is not there, IS_ONLY if it surely is. */
  readonly verdicts = new Uint8Array(256);
  /** For an escape scheme, which checks each scope that it makes once. */
  isChecked = false;
  readonly #inner = new Map<DelimiterMatcher, DelimiterScope>();
  /** Uses tend to alternate, as between a separator and an escape character. */
  #lastInner: DelimiterScope | undefined;
  #earlierInner: DelimiterScope | undefined;
  readonly #any: Matching;
  readonly #longest: Matching;

  constructor(innermost?: DelimiterMatcher, outer?: DelimiterScope) {
    const memoized = (match: Matching["match"]) => innermost?.memoize?.(match) ?? { match };
    this.innermost = innermost;
    this.outer = outer;
    this.#any = memoized((data, position) => this.#matchEach(data, position));
    this.#longest = memoized((data, position) => {
      const end = innermost!.match(data, position);
      return end > position && outer!.#matchEach(data, position) > end ? NOTHING : end;
    });
    if (!innermost || !outer) return;
    const isSure = !innermost.canBeEmpty;
    innermost.firstBytes.forEach((own, byte) => {
      const other = outer.firstBytes[byte]!;
      this.firstBytes[byte] = Math.max(own, other);
      this.verdicts[byte] =
        own === IS_ONLY && other === 0 ? IS_ONLY : own === 0 && isSure ? 0 : MAY_START;
    });
  }

  with(delimiter: DelimiterMatcher): DelimiterScope {
    const last = this.#lastInner;
    return last !== undefined && last.innermost === delimiter ? last : this.#lookUp(delimiter);
  }

  #lookUp(delimiter: DelimiterMatcher): DelimiterScope {
    const earlier = this.#earlierInner;
    this.#earlierInner = this.#lastInner;
    let scope = earlier && earlier.innermost === delimiter ? earlier : this.#inner.get(delimiter);
    if (!scope) {
      if (this.#inner.size === maxInnerScopes) this.#inner.clear();
      this.#inner.set(delimiter, (scope = new DelimiterScope(delimiter, this)));
    }
    return (this.#lastInner = scope);
  }

  /** The end of the longest delimiter at `position`. */
  matchAny(data: Scanned, position: number): MaybePosition {
    return this.#any.match(data, position);
  }

  #matchEach(data: Scanned, position: number): MaybePosition {
    if (!this.innermost) return NOTHING;
    return Math.max(this.innermost.match(data, position), this.outer!.#matchEach(data, position));
  }

  /** The end of the innermost delimiter, unless an outer one matches more. */
  matchInnermost(data: Scanned, position: number): MaybePosition {
    if ((position & 7) === 0 && position + 8 <= data.limit) {
      const verdict = this.verdicts[data.bytes[position / 8]!];
      if (verdict !== MAY_START) return verdict === 0 ? NOTHING : position + 8;
    }
    return this.#longest.match(data, position);
  }

  /** The position of the next delimiter or of the end, for text that can be searched by byte. */
  scanBytes(data: Scanned, position: number): number {
    const { bytes, limit } = data;
    const firstBytes = this.firstBytes;
    const end = (limit - (limit & 7)) / 8;
    for (let at = resumeScan(data, position) / 8; at < end; at++) {
      const mark = firstBytes[bytes[at]!]!;
      if (mark === 0) continue;
      if (mark !== MAY_START) return at * 8;
      if (this.matchAny(data, at * 8) > at * 8 || data.starved) {
        return endScan(data, position, at * 8);
      }
    }
    data.touchEnd();
    return endScan(data, position, end * 8);
  }
}

/** `DelimiterScope.scanBytes` for any encoding. */
export function scanText(
  data: Scanned,
  start: number,
  scope: DelimiterScope,
  charset: Decoder | undefined,
): number {
  if (!charset || isSearchableByByte(charset)) return scope.scanBytes(data, start);
  if (charset.shifts) return charset.shifts.scan(data, start, scope);
  let position = resumeScan(data, start);
  while (scope.matchAny(data, position) <= position && !data.starved) {
    const read = charset.read(data.bytes, position, data.limit);
    if (read < 0) {
      data.touchEnd();
      // The data ends inside a character, which is malformed text (section 11.2.1).
      if (!data.starved && charset.alignmentInBits === 8) position = data.limit - (data.limit % 8);
      break;
    }
    position += read >> WIDTH_SHIFT;
  }
  return endScan(data, start, position);
}

/** Whether a delimiter or the end of the data is next, so that the field here is empty. */
export function endsAt(data: Scanned, position: number, scope: DelimiterScope): boolean {
  if ((position & 7) === 0 && position + 8 <= data.limit) {
    const mark = scope.firstBytes[data.bytes[position / 8]!];
    if (mark !== MAY_START) return mark !== 0;
  }
  return isAtLimit(data, position) || scope.matchAny(data, position) > position;
}

/** Whether a text is ASCII and has nothing that a delimiter starts with. */
export function isClearOf({ firstBytes }: DelimiterScope, text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit > 127 || firstBytes[unit] !== 0) return false;
  }
  return true;
}

/** Whether no character's later bytes can be mistaken for the start of another. */
export function isSearchableByByte(charset: Decoder): boolean {
  return (charset.widthInBits === 8 && charset.alignmentInBits === 8) || charset.name === "UTF-8";
}
