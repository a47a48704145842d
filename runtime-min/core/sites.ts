/**
 * A place in the schema where processing can fail: the element's name ("" for a group), the
 * file and line, what is expected there, and for a field of a fixed run its length in bits.
 */
export type Site = readonly [
  name: string,
  file: string,
  line: number,
  expected: string,
  lengthInBits?: number,
];

/** Joins pairs of a site number and a 1-based index (0 for none), outermost first. */
export function pathOfSites(sites: readonly Site[], trail: readonly number[], path = ""): string {
  for (let at = 0; at < trail.length; at += 2) {
    const [name] = sites[trail[at]!]!;
    if (name) path += trail[at + 1] ? `/${name}[${trail[at + 1]}]` : `/${name}`;
  }
  return path || "/";
}
