import { quote } from "../../runtime-min/core/errors.js";
import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { attribute } from "../xml/element.js";
import type { EnumerationItem } from "./components.js";
import { words } from "./names.js";
import { dfdlxNamespace } from "./namespaces.js";
import type { SchemaNode } from "./nodes.js";
import { facetText } from "./restrict-facets.js";

type Range = readonly [bigint, bigint];

function readRanges({ xml, location }: SchemaNode, diagnostics: Diagnostics): Range[] {
  const integers = (name: string) => words(attribute(xml, name, dfdlxNamespace) ?? "").map(BigInt);
  const refuse = (complaint: string) =>
    diagnostics.fail(`property dfdlx:repValueRanges ${complaint}`, location, "repValueRanges");
  const ranges = integers("repValues").map((value): Range => [value, value]);
  const ends = integers("repValueRanges");
  if (ends.length % 2 === 1) refuse("must have an even number of integers");
  for (let index = 0; index < ends.length; index += 2) {
    const [low, high] = [ends[index]!, ends[index + 1]!];
    if (low > high) refuse(`has a range whose start ${low} is above its end ${high}`);
    ranges.push([low, high]);
  }
  return ranges;
}

/** No integer may represent two items of a dfdlx:repType enumeration. */
export function checkOverlap(items: readonly EnumerationItem[], diagnostics: Diagnostics): void {
  const ranges = items
    .flatMap((item) => item.repRanges.map(([low, high]) => ({ low, high, item })))
    .sort((a, b) => Number(a.low - b.low));
  ranges.forEach(({ low, item }, index) => {
    const previous = ranges[index - 1];
    if (!previous || previous.high < low) return;
    const both = `${quote(previous.item.value)} and ${quote(item.value)}`;
    diagnostics.error(`the integer ${low} represents both ${both}`, item.location, "repValues");
  });
}

/** The xs:enumeration facets of one restriction. One without integers keeps those of its base. */
export function readEnumeration(
  facets: readonly SchemaNode[],
  inherited: readonly EnumerationItem[],
  diagnostics: Diagnostics,
): readonly EnumerationItem[] {
  if (facets.length === 0) return inherited;
  const inheritedRanges = new Map(inherited.map(({ value, repRanges }) => [value, repRanges]));
  // XML Schema lets a value be listed more than once.
  const items = new Map<string, EnumerationItem>();
  for (const facet of facets) {
    const value = facetText(facet);
    const { repRanges = [], location = facet.location } = items.get(value) ?? {};
    const own = readRanges(facet, diagnostics);
    items.set(value, { value, location, repRanges: [...repRanges, ...own] });
  }
  return [...items.values()].map((item) =>
    item.repRanges.length > 0
      ? item
      : { ...item, repRanges: inheritedRanges.get(item.value) ?? [] },
  );
}
