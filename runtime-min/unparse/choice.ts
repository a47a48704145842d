import { Fault, quote } from "../core/errors.js";
import { describeInput, type InputNode } from "./inputs.js";

/** A value of `$case`, the keys that its branch can have, and how many of the first it needs. */
export type BranchKeys = readonly [name: string, keys: readonly string[], required: number];

function isPresent(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : value !== undefined;
}

/** For a node without `$case`: the first branch that has most of its keys, and lacks none. */
export function inferCase(
  node: InputNode,
  branches: readonly BranchKeys[],
  fallback?: string,
): string | undefined {
  let best = fallback;
  let bestScore = 0;
  for (let branch = 0; branch < branches.length; branch++) {
    const [name, keys, required] = branches[branch]!;
    let score = 1;
    for (let at = 0; at < keys.length; at++) {
      if (isPresent(node[keys[at]!])) score += 2;
      else if (at < required) score &= ~1;
    }
    if (score > Math.max(bestScore, 1)) {
      best = name;
      bestScore = score;
    }
  }
  return best;
}

/** The values of `$case` whose branches have each key. */
export type KeyOwners = ReadonlyMap<string, readonly string[]>;

export function keyOwners(branches: readonly BranchKeys[]): KeyOwners {
  const owners = new Map<string, string[]>();
  for (const [name, keys] of branches) {
    for (const key of keys) owners.set(key, [...(owners.get(key) ?? []), name]);
  }
  return owners;
}

/** Refuses a value of another branch than `name`, which would not be written. */
export function checkBranch(node: InputNode, name: unknown, owners: KeyOwners): void {
  for (const key in node) {
    if (key === name || owners.get(key)?.includes(name as string) !== false) continue;
    if (!isPresent(node[key])) continue;
    throw new Fault(`${quote(key)} is of another branch of the choice than ${describeInput(name)}`);
  }
}

export function noSuchCase(name: unknown, branches: readonly BranchKeys[]): Fault {
  const names = branches.slice(0, 8).map(([each]) => each);
  const expected = `expected one of ${names.join(", ")}${branches.length > 8 ? ", …" : ""}`;
  const found = name === undefined ? "none of them" : `the case ${describeInput(name)}`;
  return new Fault(`${expected}; found ${found}`);
}
