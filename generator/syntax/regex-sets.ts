export type CodePointRange = readonly [first: number, last: number];

/**
 * A set of characters. Unicode properties stay symbolic, so that output is small and does not
 * depend on the Unicode version at hand. Ranges are sorted and do not touch.
 */
export type CharacterSet =
  | { readonly kind: "ranges"; readonly ranges: readonly CodePointRange[] }
  | { readonly kind: "property"; readonly name: string; readonly test: RegExp }
  | { readonly kind: "union"; readonly members: readonly CharacterSet[] }
  | { readonly kind: "complement"; readonly of: CharacterSet };

export const maxCodePoint = 0x10ffff;

export function rangeSet(...unsorted: readonly CodePointRange[]): CharacterSet {
  const ranges: [number, number][] = [];
  for (const [first, last] of unsorted.toSorted((a, b) => a[0] - b[0])) {
    const previous = ranges.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else ranges.push([first, last]);
  }
  return { kind: "ranges", ranges };
}

/** The set that a list such as "a-z_" names. */
export function listedSet(list: string): CharacterSet {
  return rangeSet(
    ...[...list.matchAll(/(.)(?:-(.))?/gsu)].map(
      ([, first, last = first]) => [first!.codePointAt(0)!, last!.codePointAt(0)!] as const,
    ),
  );
}

export const allCharacters = rangeSet([0, maxCodePoint]);

/** The set of a property under its ECMAScript name, or undefined if there is none. */
export function findProperty(name: string): CharacterSet | undefined {
  if (!/^[\w=]+$/.test(name)) return undefined;
  try {
    return { kind: "property", name, test: new RegExp(`\\p{${name}}`, "u") };
  } catch {
    return undefined;
  }
}

/** The union of properties that ECMAScript is known to have. */
export function propertySet(...names: readonly string[]): CharacterSet {
  return union(...names.map((name) => findProperty(name)!));
}

export function union(...sets: readonly CharacterSet[]): CharacterSet {
  const flat = sets.flatMap((set) => (set.kind === "union" ? set.members : [set]));
  const ranges = flat.flatMap((set) => (set.kind === "ranges" ? set.ranges : []));
  const members: CharacterSet[] = flat.filter((set) => set.kind !== "ranges");
  if (ranges.length > 0 || members.length === 0) members.push(rangeSet(...ranges));
  return members.length === 1 ? members[0]! : { kind: "union", members };
}

export function complement(set: CharacterSet): CharacterSet {
  if (set.kind === "complement") return set.of;
  if (set.kind !== "ranges") return { kind: "complement", of: set };
  const ranges: CodePointRange[] = [];
  let next = 0;
  for (const [first, last] of set.ranges) {
    if (first > next) ranges.push([next, first - 1]);
    next = last + 1;
  }
  if (next <= maxCodePoint) ranges.push([next, maxCodePoint]);
  return { kind: "ranges", ranges };
}

export function intersection(a: CharacterSet, b: CharacterSet): CharacterSet {
  return complement(union(complement(a), complement(b)));
}

export function contains(set: CharacterSet, codePoint: number): boolean {
  switch (set.kind) {
    case "ranges":
      return set.ranges.some(([first, last]) => first <= codePoint && codePoint <= last);
    case "property":
      return set.test.test(String.fromCodePoint(codePoint));
    case "union":
      return set.members.some((member) => contains(member, codePoint));
    case "complement":
      return !contains(set.of, codePoint);
  }
}

/** Whether two sets share a character. Properties are sampled, so an overlap can be missed. */
export function overlap(a: CharacterSet, b: CharacterSet): boolean {
  const shared = intersection(a, b);
  if (shared.kind === "ranges") return shared.ranges.length > 0;
  const samples = [a, b].flatMap((set) => (set.kind === "ranges" ? set.ranges.flat() : []));
  for (let codePoint = 0; codePoint < 0x10000; codePoint += codePoint < 0x100 ? 1 : 97) {
    samples.push(codePoint);
  }
  return samples.some((codePoint) => contains(shared, codePoint));
}

const lastCasedCodePoint = 0x1e943;
let unicodeCaseClasses: number[][] | undefined;

function findUnicodeCaseClasses(): number[][] {
  const classes = new Map<string, number[]>();
  for (let codePoint = 0; codePoint <= lastCasedCodePoint; codePoint++) {
    const character = String.fromCodePoint(codePoint);
    const upper = character.toUpperCase();
    if (upper === character && character.toLowerCase() === character) continue;
    const folded = (upper.length === character.length ? upper : character).toLowerCase();
    classes.set(folded, [...(classes.get(folded) ?? []), codePoint]);
  }
  return [...classes.values()];
}

/** Adds the other cases of the set's letters: those of ASCII, or of all Unicode. */
export function withOtherCases(set: CharacterSet, unicode: boolean): CharacterSet {
  const classes = unicode
    ? (unicodeCaseClasses ??= findUnicodeCaseClasses())
    : Array.from({ length: 26 }, (_, letter) => [0x41 + letter, 0x61 + letter]);
  const added = classes.filter((each) => each.some((codePoint) => contains(set, codePoint)));
  return union(set, rangeSet(...added.flat().map((codePoint) => [codePoint, codePoint] as const)));
}
