import type { Field, Run } from "../../generator/analysis/runs.js";
import { code } from "../code/code.js";
import { unparseOccurrence } from "./element.js";
import { dataAt, type Place } from "../context/frame.js";
import { describeSkip } from "../framing/framing.js";
import { describeBits } from "../framing/lengths.js";
import { parseOnce } from "./occurrences.js";
import { inputOf } from "../sinks/storage.js";

/** The regions in which the data can end, each as the general path reports it. */
function regionsOf({ element, represented, fillInBits, contentInBits }: Field) {
  const { leadingSkipInBits, trailingSkipInBits } = represented.framing;
  const regions: [bits: number, expected: string][] = [
    [leadingSkipInBits, describeSkip(leadingSkipInBits, "leadingSkip")],
    [fillInBits, describeSkip(fillInBits, "alignment fill")],
    [contentInBits, describeBits(contentInBits)],
    [trailingSkipInBits, describeSkip(trailingSkipInBits, "trailingSkip")],
  ];
  return regions
    .filter(([bits]) => bits > 0)
    .map(([bits, expected]) => ({
      name: element.name,
      location: represented.location,
      bits,
      expected,
    }));
}

/** Neighbouring fields of constant length: one check, constant offsets, and one move. */
export function processRun(outer: Place, { fields }: Run): Place {
  const { out, position, residue, target } = outer;
  const lengthInBits = fields.reduce((sum, field) => sum + field.lengthInBits, 0);
  if (outer.unparses) outer.reserve(lengthInBits);
  else {
    const regions = fields.flatMap(regionsOf);
    const [firstSite] = regions.map(({ name, location, bits, expected }, at) =>
      target.sites.append(name, location, expected, at + 1 < regions.length ? bits : undefined),
    );
    outer.require(code`${position} + ${lengthInBits}`, firstSite!);
  }
  const at = residue === undefined ? 0 : out.constant("at", outer.byteIndex());
  // Within a run, the bytes cannot move.
  const data =
    outer.mode === "tree" || outer.mode === "cursor" ? undefined : dataAt(outer.frame, "tree");
  let place = outer.with({ run: { at, residue }, ...data });
  for (const { element } of fields) {
    place = place.unparses
      ? unparseOccurrence(place, element, inputOf(place, element))
      : parseOnce(place, element);
  }
  return outer.advance(lengthInBits);
}
