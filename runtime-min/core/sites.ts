/** A place in the schema where processing can fail: the element's name ("" for a group), the file and line. */
export type Site = readonly [name: string, file: string, line: number];

/** How many lines a site is after the one before; its name, unless that is its key; and another file. */
export type SiteRow = number | readonly [lines: number, name: string, file?: string];

/** Adds the sites of one type to those of a module, and gives their numbers in place of the rows. */
export function defineSites<Key extends string>(
  sites: Site[],
  file: string,
  line: number,
  rows: Record<Key, SiteRow>,
): Readonly<Record<Key, number>> {
  for (const key in rows) {
    const [lines, name = key, own = file] = [rows[key] as SiteRow].flat() as [
      number,
      string?,
      string?,
    ];
    rows[key] = sites.push([name, (file = own), (line += lines)]) - 1;
  }
  return rows as Record<Key, number>;
}

/** Joins pairs of a site number and a 1-based index (0 for none), outermost first. */
export function pathOfSites(sites: readonly Site[], trail: readonly number[], path = ""): string {
  for (let at = 0; at < trail.length; at += 2) {
    const [name] = sites[trail[at]!]!;
    if (name) path += trail[at + 1] ? `/${name}[${trail[at + 1]}]` : `/${name}`;
  }
  return path || "/";
}
