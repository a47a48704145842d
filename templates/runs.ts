import type { Run } from "../generator/analysis/runs.js";
import { code } from "./code.js";
import { unparseOccurrence } from "./element.js";
import { dataAt, type Place } from "./frame.js";
import { describeBits } from "./lengths.js";
import { parseOnce } from "./occurrences.js";
import { inputOf } from "./storage.js";

/** Neighbouring fields of constant length: one check, constant offsets, and one move. */
export function processRun(outer: Place, { fields }: Run): Place {
  const { out, position, residue, target } = outer;
  const lengthInBits = fields.reduce((sum, field) => sum + field.lengthInBits, 0);
  if (outer.unparses) outer.reserve(lengthInBits);
  else {
    const [firstSite] = fields.map(({ element, lengthInBits: bits }, at) =>
      target.sites.append(
        element.name,
        element.location,
        describeBits(bits),
        at + 1 < fields.length ? bits : undefined,
      ),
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
