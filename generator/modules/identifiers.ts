import { words } from "../schema/names.js";

/** Keywords, and the globals and library types that emitted code may name. */
const reserved = new Set(
  words(`
  any arguments as asserts async await bigint boolean break case catch class const continue debugger
  declare default delete do else enum eval export exports extends false finally for function
  globalThis if implements import in infer instanceof interface keyof let module never new null
  number object package private protected public readonly require return runtime static string super
  switch symbol this throw true try type typeof undefined unique unknown var void while with yield
  isFinite isNaN parseFloat parseInt
  Array ArrayBuffer ArrayBufferLike ArrayLike AsyncGenerator AsyncIterable AsyncIterableIterator
  AsyncIterator BigInt Boolean DataView Date Error Exclude Extract Float32Array Float64Array Function
  Generator Infinity Int8Array Int16Array Int32Array Iterable IterableIterator Iterator
  IteratorResult JSON Map Math NaN NonNullable Number Object Omit Parameters Partial Pick Promise
  RangeError ReadableStream Readonly ReadonlyArray ReadonlyMap ReadonlySet Record RegExp Required
  ReturnType Set String Symbol TextDecoder TextEncoder TransformStream TypeError Uint8Array
  Uint16Array Uint32Array WeakMap WritableStream`),
);

const maxLength = 64;

/** Only ASCII is kept, because engines differ in the version of Unicode that they know. */
function identifierOf(hint: string, isType: boolean): string {
  const joined = hint
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/^[A-Z\d]+(?= )/, (word) => (isType ? word : word.toLowerCase()))
    .replace(/[^A-Za-z\d]+(.?)/g, (_, next: string) => next.toUpperCase())
    .slice(0, maxLength);
  const name = /^[A-Za-z]/.test(joined) ? joined : `element${joined}`;
  const cased = isType
    ? name[0]!.toUpperCase() + name.slice(1)
    : name.replace(/^[A-Z](?:[A-Z]+(?![a-z]))?/, (capitals) => capitals.toLowerCase());
  return reserved.has(cased) ? cased + (isType ? "Type" : "Value") : cased;
}

/** Hands out the identifiers of one scope. */
export class Identifiers {
  readonly #taken: Set<string>;
  /** The last number tried for each base, so that many equal hints take linear time. */
  readonly #counts = new Map<string, number>();
  /** Hints repeat, and the scopes of one module share what each has become. */
  readonly #bases: Map<string, string>;

  constructor(taken: Iterable<string> = [], bases = new Map<string, string>()) {
    this.#taken = new Set(taken);
    this.#bases = bases;
  }

  /** A scope within this one, which may shadow anything but `visible`. */
  inner(visible: Iterable<string>): Identifiers {
    return new Identifiers(visible, this.#bases);
  }

  /** The identifier that a hint makes, whether or not it is free. */
  baseOf(hint: string, isType = false): string {
    if (isType) return identifierOf(hint, true);
    if (!this.#bases.has(hint)) this.#bases.set(hint, identifierOf(hint, false));
    return this.#bases.get(hint)!;
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  forValue(hint: string): string {
    return this.claim(this.baseOf(hint));
  }

  /** `base`, which is an identifier already, with a number if it is taken. */
  claim(base: string): string {
    const separator = /\d$/.test(base) ? "_" : "";
    let count = this.#counts.get(base) ?? 1;
    let name = base;
    while (this.#taken.has(name)) name = `${base}${separator}${++count}`;
    this.#counts.set(base, count);
    this.#taken.add(name);
    return name;
  }
}
