import type { Decoder } from "../charsets/charset.js";
import type { ParseState } from "../core/parse-state.js";
import type { DelimiterScope } from "../text/delimiter-scope.js";
import { IS_ONLY, MAY_START, type NilMatcher } from "../text/delimiter-matcher.js";
import type { EscapeEdges } from "../text/escape-scheme.js";

/* What a byte is to an item. Zero is one of its characters. */
const NEEDS_DECISION = 1;
const ENDS_ITEM = 2;
/** It ends an item too. */
const SEPARATES = 3;

/** Two bits for each byte of a word, the first byte's lowest. */
function rolesOfWord(roles: Uint8Array, word: number): number {
  const low = roles[word & 0xff]! | (roles[(word >> 8) & 0xff]! << 2);
  return low | (roles[(word >> 16) & 0xff]! << 4) | (roles[word >>> 24]! << 6);
}

/**
 * How far it is to the first byte with a role, times four, plus that role; zero if there is none.
 * Where an item ends cannot be predicted, so eight bytes share one branch.
 */
function findRole(roles: Uint8Array, view: DataView, from: number, to: number): number {
  let at = from;
  for (; at + 8 <= to; at = (at + 8) | 0) {
    const low = rolesOfWord(roles, view.getInt32(at, true));
    const found = low | (rolesOfWord(roles, view.getInt32((at + 4) | 0, true)) << 8);
    if (found === 0) continue;
    const shift = (31 - Math.clz32(found & -found)) & ~1;
    return ((at - from + (shift >> 1)) << 2) | ((found >> shift) & 3);
  }
  for (; at < to; at++) {
    const role = roles[view.getUint8(at)]!;
    if (role !== 0) return ((at - from) << 2) | role;
  }
  return 0;
}

/** Reads the items of an array of delimited strings that need no decision. */
export class PlainItems {
  /** The second result of `take`. */
  count = 0;
  readonly #charset: Decoder;
  readonly #escapeScheme: EscapeEdges | undefined;
  readonly #nilValue: NilMatcher | undefined;
  readonly #tables = new WeakMap<DelimiterScope, Uint8Array>();
  #scope: DelimiterScope | undefined;
  #roles: Uint8Array = new Uint8Array(0);

  constructor(charset: Decoder, escapeScheme?: EscapeEdges, nilValue?: NilMatcher) {
    this.#charset = charset;
    this.#escapeScheme = escapeScheme;
    this.#nilValue = nilValue;
  }

  #enter(scope: DelimiterScope): void {
    const roleOf = (mark: number, byte: number) => {
      if (mark === MAY_START || this.#escapeScheme?.opening.firstBytes[byte]) return NEEDS_DECISION;
      return scope.verdicts[byte] === IS_ONLY ? SEPARATES : mark && ENDS_ITEM;
    };
    this.#scope = scope;
    this.#roles = this.#tables.get(scope) ?? scope.firstBytes.map(roleOf);
    this.#tables.set(scope, this.#roles);
  }

  /**
   * Adds items from `count` on, for as long as each follows a separator of one byte (the first only
   * if `isLed`), is already decoded, ends at a sure delimiter, and is its own characters, a
   * block that is not empty, or an empty nil. Returns the position after them, and leaves the new
   * count in `this.count`.
   */
  take(
    state: ParseState,
    position: number,
    scope: DelimiterScope,
    isLed: boolean,
    items: (string | null)[],
    count: number,
    maxCount: number,
  ): number {
    const { bytes, view, block, limit } = state;
    this.count = count;
    if (block?.charset !== this.#charset || (position & 7) !== 0) return position;
    const { text, origin } = block;
    if (scope !== this.#scope) this.#enter(scope);
    const roles = this.#roles;
    const nilValue = this.#nilValue;
    const byteBlock = this.#escapeScheme?.byteBlock;
    const end = Math.min(block.windowEnd, (limit - (limit & 7)) / 8);
    let at = position / 8;
    if (at < block.windowStart || at >= end) return position;
    if (isLed && roles[bytes[at]!] !== SEPARATES) return position;
    const most = Math.min(maxCount, state.limits.maxOccurrences);
    for (let from = isLed ? at + 1 : at; count < most; from = at + 1) {
      const found = findRole(roles, view, from, end);
      let to = from + (found >> 2);
      let role = found & 3;
      const isBlock = role < ENDS_ITEM;
      if (isBlock) {
        if (role === 0 || !byteBlock || bytes[from] !== byteBlock.opening) break;
        to = byteBlock.endOf(bytes, from, end);
        if (to <= from + 2 || (role = roles[bytes[to]!]!) < ENDS_ITEM) break;
      }
      if (to === from) {
        if (from === at || !nilValue?.canBeEmpty) break;
        items[count++] = null;
      } else {
        if (nilValue?.firstBytes[bytes[from]!] && nilValue.matchesRange(bytes, from * 8, to * 8))
          break;
        items[count++] = isBlock
          ? byteBlock!.textOf(text.slice(from + 1 - origin, to - 1 - origin))
          : text.slice(from - origin, to - origin);
      }
      at = to;
      if (role !== SEPARATES) break;
    }
    this.count = count;
    return at * 8;
  }
}
