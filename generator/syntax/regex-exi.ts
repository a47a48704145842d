import { Fault } from "../../runtime-min/core/errors.js";
import { contains, union, type CharacterSet } from "./regex-sets.js";
import { descendants } from "./regex-tree.js";
import { readXsdRegex } from "./regex-xsd.js";

const maxCharacters = 255;
const planeSize = 0x10000;

/** Undefined for a pattern that is Java's alone. */
function setsOf(pattern: string): CharacterSet[] | undefined {
  // Read as for XPath, where a private-use character stands for no other, but without its anchors.
  const plain = pattern.replace(/\\.|\[\^|[$^]/g, (text) => (text.length > 1 ? text : `\\${text}`));
  try {
    return descendants(readXsdRegex(plain, "")).flatMap((node) =>
      node.kind === "set" ? [node.set] : [],
    );
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** The restricted character set of patterns, if they have one (EXI 1.0, 7.1.10.1 and appendix E). */
export function exiCharactersOf(patterns: readonly string[]): string | undefined {
  const escapes = patterns.flatMap((pattern) => pattern.match(/\\./g) ?? []);
  if (escapes.some((escape) => /[pPdDwWiIcCS]/.test(escape))) return undefined;
  const sets = patterns.map(setsOf);
  if (!sets.every((each) => each !== undefined)) return undefined;
  const set = union(...sets.flat());
  const isWide =
    set.kind === "ranges" ? (set.ranges.at(-1)?.[1] ?? 0) >= planeSize : contains(set, planeSize);
  if (isWide) return undefined;
  const ranges = set.kind === "ranges" ? set.ranges : [[0, planeSize - 1] as const];
  let characters = "";
  for (const [first, last] of ranges) {
    for (let code = first; code <= last && characters.length <= maxCharacters; code++) {
      if (contains(set, code)) characters += String.fromCharCode(code);
    }
  }
  return characters.length <= maxCharacters ? characters : undefined;
}
