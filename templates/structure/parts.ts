import type { Residue } from "../../generator/analysis/alignment.js";
import { maxUnsplitElements } from "../../generator/analysis/merging.js";
import type { Term } from "../../generator/terms/term.js";
import { elementsOf } from "../../generator/terms/traits.js";
import type { Place } from "../context/frame.js";
import { callFrom, declareFunction } from "./functions.js";
import { pascalCase } from "../sinks/nodes.js";

/* V8 optimises a long function late or never, so the content of a large type is split. */

/** About how many elements go into each part. */
const partElements = 24;

/** Whether the function at hand is one that is worth splitting, and nothing ties code to it. */
export function canSplit({ frame, route, onStored, isMissing, program }: Place): boolean {
  const isLarge = program.analysis.fastPaths && frame.type.members.size > maxUnsplitElements;
  return isLarge && route.length === 0 && !onStored && !isMissing;
}

/** Ranges of a sequence's children, and whether each gets a function. The first child never does. */
export function partsOf(
  place: Place,
  children: readonly Term[],
): [first: number, end: number, isApart: boolean][] {
  const sizes = children.map((child) => elementsOf(child).length);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  if (!canSplit(place) || total <= partElements) return [[0, children.length, false]];
  const parts: [number, number, boolean][] = [];
  for (let first = 0, end = 0; first < children.length; first = end) {
    for (let size = 0; end < children.length && (size === 0 || size + sizes[end]! <= partElements);)
      size += sizes[end++]!;
    parts.push([first, end, first > 0]);
  }
  return parts;
}

/** Processes terms of the type at hand in a function of their own. */
export function processApart(
  place: Place,
  terms: readonly Term[],
  body: (inside: Place) => Place | void,
): Place {
  const { frame, mode, residue, term } = place;
  const [first] = terms.flatMap(elementsOf);
  const name = `${frame.type.name}From${pascalCase(first?.name ?? "group")}`;
  let residueAfter: Residue;
  const callee = declareFunction(
    place.target,
    { instance: frame.instance, mode, residue, route: [] },
    name,
    (inside) => {
      residueAfter = body(inside.with({ term }))?.residue;
    },
  );
  callFrom(
    place,
    callee,
    (type) => frame.holderOf(type),
    () => place.exit(),
  );
  return place.with({ residue: residueAfter });
}
