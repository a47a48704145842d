import { Fault, SetupFault, type FaultKind } from "../core/errors.js";

/* What compiled path expressions call where the schema does not prove that an element is there. */

export function present<T>(value: T, path: string, kind: FaultKind = "schema"): NonNullable<T> {
  if (value === undefined) throw new Fault(`${path} does not exist`, kind);
  if (value === null) throw new Fault(`${path} is nil, so it has no value`);
  return value;
}

/** Like `present`, for a question that a nil element can answer. */
export function existing<T>(value: T | undefined, path: string, kind: FaultKind = "schema"): T {
  if (value === undefined) throw new Fault(`${path} does not exist`, kind);
  return value;
}

/** For an element that is not yet parsed, or not yet whole. */
export function notYetKnown<T>(path: string): T {
  throw new SetupFault(`${path} is not yet known here: the reference points forward`);
}

/** The one that exists, among siblings that share a name. */
export function onlyMatch<T>(path: string, ...candidates: T[]): T | undefined {
  const found = candidates.filter((candidate) => candidate !== undefined);
  if (found.length > 1) throw new Fault(`${path} matches more than one element`, "schema");
  return found[0];
}

/** An optional element with a 1-based index, given its first occurrence and any surplus. */
export function optionalAt<T>(index: number, first: T, surplus?: unknown): T | undefined {
  return index === 1 ? first : (surplus as T[] | undefined)?.[index - 2];
}

export function wholeBytes(lengthInBits: number): number {
  return Math.ceil(lengthInBits / 8);
}

export function knownLength(length: number | undefined, path: string): number {
  return length ?? notYetKnown(`the length of ${path}`);
}
