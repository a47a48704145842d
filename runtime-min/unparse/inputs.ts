import { isBytes } from "../core/bytes.js";
import { Fault, quote } from "../core/errors.js";
import type { UnparseState } from "../core/unparse-state.js";
import { ByteSpan } from "../nodes/nodes.js";

/* An infoset comes from the caller, so every value is checked before it is written. */

export function describeInput(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function wrongInput(value: unknown, expected: string): Fault {
  if (value === undefined) return new Fault("the element is required, but the infoset lacks it");
  return new Fault(`expected ${expected}, found ${describeInput(value)}`);
}

export function isUint32(value: unknown): value is number {
  return typeof value === "number" && value >>> 0 === value;
}

export function inputInteger(value: unknown, min: number, max: number): number {
  const fits =
    typeof value === "number" && value >= min && value <= max && Math.floor(value) === value;
  return fits ? value : narrowInteger(value, min, max);
}

function narrowInteger(value: unknown, min: number, max: number): number {
  if (typeof value === "bigint" && value >= min && value <= max) return Number(value);
  throw wrongInput(value, `an integer from ${min} to ${max}`);
}

export function inputBigInteger(value: unknown, min?: bigint, max?: bigint): bigint {
  const integer = Number.isSafeInteger(value) ? BigInt(value as number) : value;
  if (typeof integer === "bigint" && integer >= (min ?? integer) && integer <= (max ?? integer)) {
    return integer;
  }
  const range = (min === undefined ? "" : ` from ${min}`) + (max === undefined ? "" : ` to ${max}`);
  throw wrongInput(value, `an integer${range}`);
}

/** For a codec, which checks the rest. */
export function inputValue<T>(value: unknown): T {
  if (value !== undefined && value !== null) return value as T;
  throw wrongInput(value, "a value");
}

export function inputNumber(value: unknown): number {
  return typeof value === "number" ? value : refuseNumber(value);
}

/** Apart, so that its caller is small enough for V8 to inline it everywhere. */
function refuseNumber(value: unknown): never {
  throw wrongInput(value, "a number");
}

export function inputFloat(value: unknown): number {
  const number = inputNumber(value);
  if (Number.isFinite(Math.fround(number)) || !Number.isFinite(number)) return number;
  throw wrongInput(value, "a number in the range of xs:float");
}

export function inputString(value: unknown): string {
  if (typeof value === "string") return value;
  throw wrongInput(value, "a string");
}

export function inputBoolean(value: unknown): boolean {
  if (typeof value === "boolean") return value;
  throw wrongInput(value, "a boolean");
}

export function inputBytes(value: unknown): Uint8Array {
  if (isBytes(value)) return value;
  if (value instanceof ByteSpan) return value.view();
  throw wrongInput(value, "a Uint8Array");
}

/** A complex element of the caller's infoset. */
export type InputNode = Readonly<Record<string, unknown>>;

export function inputNode(value: unknown): InputNode {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) {
    return value as InputNode;
  }
  throw wrongInput(value, "an object");
}

export const noChildren: InputNode = {};
const noItems: readonly unknown[] = [];

/** For an expression, which may look at an element before that is checked. */
export function childrenOf(value: unknown): InputNode {
  return (value ?? noChildren) as InputNode;
}

export function itemsOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : noItems;
}

export function orDefault(value: unknown, fallback: unknown): unknown {
  return value === undefined ? fallback : value;
}

export function inputArray(value: unknown, min = 0, max = Infinity): readonly unknown[] {
  const items = value === undefined ? noItems : value;
  if (!Array.isArray(items)) throw wrongInput(value, "an array");
  if (items.length >= min && items.length <= max) return items;
  const bound = items.length < min ? `at least ${min}` : `at most ${max}`;
  throw new Fault(`expected ${bound} occurrence(s), found ${items.length}`);
}

/** The representation of a dfdlx:repType enumeration's value. */
export function inputEnumeration<T>(value: unknown, representations: ReadonlyMap<string, T>): T {
  const representation = representations.get(value as string);
  if (representation !== undefined) return representation;
  throw wrongInput(value, "one of the enumeration's values");
}

/** Counts elements that the schema requires and the infoset lacks, where they are many. */
export function countSupplied(state: UnparseState, count: number): void {
  if ((state.supplied += count) <= state.limits.maxOccurrences) return;
  throw new Fault("the infoset lacks more occurrences than maxOccurrences allows", "limit");
}
