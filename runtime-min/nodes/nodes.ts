import { copyBits } from "../core/bits.js";
import { plainClass } from "./tree-nodes.js";

/** A hexBinary value in a cursor's record: a range of bytes, valid as long as the record. */
export class ByteSpan {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  length = 0;
  #own: Uint8Array | undefined;

  set(bytes: Uint8Array, start: number, length: number): this {
    // A store of an object costs a write barrier, which a comparison spares.
    if (this.bytes !== bytes) this.bytes = bytes;
    this.start = start;
    this.length = length;
    return this;
  }

  /** Makes it all of `bytes`. */
  cover(bytes: Uint8Array): this {
    return this.set(bytes, 0, bytes.length);
  }

  /** Makes it the start of a buffer of its own, which it keeps for the next record. */
  reserve(length: number): this {
    if (!this.#own || this.#own.length < length) this.#own = new Uint8Array(length * 2);
    return this.set(this.#own, 0, length);
  }

  at(index: number): number | undefined {
    return index >= 0 && index < this.length ? this.bytes[this.start + index] : undefined;
  }

  /** The range, without copying it. */
  view(): Uint8Array {
    return new Uint8Array(this.bytes.buffer, this.bytes.byteOffset + this.start, this.length);
  }
}

/** What `readBitString` gives, without an allocation. */
export function spanOfBits(
  span: ByteSpan,
  bytes: Uint8Array,
  position: number,
  count: number,
  leastSignificantBitFirst: boolean,
): ByteSpan {
  if (((position | count) & 7) === 0) return span.set(bytes, position / 8, count / 8);
  span.reserve(Math.ceil(count / 8));
  copyBits(bytes, position, count, leastSignificantBitFirst, span.bytes);
  return span;
}

export function viewOf<Span extends ByteSpan | null | undefined>(
  span: Span,
): Uint8Array | Exclude<Span, ByteSpan> {
  return span ? span.view() : (span as Exclude<Span, ByteSpan>);
}

type Scalar = string | number | bigint | boolean | null | undefined;

/** An infoset as a cursor holds it. */
export type Reused<T> = T extends Uint8Array
  ? ByteSpan
  : T extends Scalar
    ? T
    : T extends (infer Item)[]
      ? Reused<Item>[]
      : { [Key in keyof T]: Reused<T[Key]> };

export function copySpan({ bytes, start, length }: ByteSpan): Uint8Array {
  const copy = new Uint8Array(length);
  // A view is an allocation, which only a long span is worth.
  if (length > 64) copy.set(bytes.subarray(start, start + length));
  else for (let at = 0; at < length; at++) copy[at] = bytes[start + at]!;
  return copy;
}

/** A copy of a cursor's record that shares nothing with it or with the input. */
export function copyRecord(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof ByteSpan) return copySpan(value);
  if (Array.isArray(value)) return 0 in value ? value.map(copyRecord) : [];
  const copy: Record<string, unknown> = {};
  for (const key in value) {
    const child = (value as Record<string, unknown>)[key];
    if (child !== undefined) copy[key] = copyRecord(child);
  }
  return copy;
}

/** Makes an array stand for `count` records that are gone: it has their length, and no items. */
export function standFor(items: unknown[], count: number): void {
  // A length this great makes an array sparse, so that it takes no room for what it lacks.
  items.length = 2 ** 32 - 1;
  items.length = Math.min(count, items.length);
}

/** Shortens an array and keeps its capacity, which setting `length` would give up. */
export function truncate(items: unknown[], length: number): void {
  while (items.length > length) items.pop();
}

/** Takes back what a failed attempt added to a node. */
export function dropKeys<T extends object>(node: T, ...keys: (keyof T)[]): void {
  for (const key of keys) if (key in node) delete node[key];
}

/** Clears the branch that a reused node last had, where each is an element named as its case. */
export function clearBranch(node: object, caseKey: string): void {
  const properties = node as Record<string, unknown>;
  const name = properties[caseKey] as string | undefined;
  if (name !== undefined) properties[name] = properties[caseKey] = undefined;
}

/** The two rounds in which a sequence with floating elements looks for the next one. */
export const inPlaceThenFloating: readonly boolean[] = [true, false];

/**
 * Makes plain objects that V8 lays out apart from all others. Small literals that start with the
 * same key share a layout, and if one of them holds a string there, all must box their numbers.
 */
export function ownLayout(): <T extends object>(properties: T) => T {
  const Plain = plainClass(function (this: object) {});
  return (properties) => Object.assign(new Plain(), properties);
}

/** A copy of a node, while it is being made. */
export type CopyOf<Node> = { [Key in keyof Node]?: unknown };
