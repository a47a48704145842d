import type { Run, RunField } from "../../generator/analysis/plan/runs.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import { code, joined, rt, runtimeType, type Mention } from "../code/code.js";
import { dataAt, type Place } from "../context/place.js";
import { describeSkip } from "../framing/alignment.js";
import { introduce } from "../framing/wording.js";

/** The regions in which the data can end, each as the general code reports it. */
function regionsOf({ frame }: Place, fields: readonly RunField[]): Mention[] {
  const regions = fields.flatMap(
    ({ element: { name }, represented, fillInBits, contentInBits }) => {
      const { leadingSkipInBits, trailingSkipInBits } = represented.framing;
      const site = { name, location: represented.location, hint: name };
      const own: [bits: number, expected?: string][] = [
        [leadingSkipInBits, describeSkip(leadingSkipInBits, "leadingSkip")],
        [fillInBits, describeSkip(fillInBits, "alignment fill")],
        [contentInBits],
        [trailingSkipInBits, describeSkip(trailingSkipInBits, "trailingSkip")],
      ];
      return own.filter(([bits]) => bits > 0).map(([bits, expected]) => ({ site, bits, expected }));
    },
  );
  return regions.map(({ site, bits, expected }, index) =>
    frame.sites.regionFor(site, bits, expected, regions[index - 1]?.site),
  );
}

function requireRun(place: Place, fields: readonly RunField[], lengthInBits: number): void {
  const { state, position, frame } = place;
  const first = fields[0]!.element;
  const rows = code`[${joined(regionsOf(place, fields))}]`;
  const regions = place
    .with({ term: first })
    .constant(`${first.name} run`, rows, code`${runtimeType("RunRegions")}`);
  const operands = joined([state, position, frame.sitesInCode, regions]);
  place.requireOr(code`${position} + ${lengthInBits}`, () => code`${rt.failInRun}(${operands})`);
}

/** Neighbouring fields of constant length: one check, constant offsets, and one move. */
export function processRun(
  outer: Place,
  { fields }: Run,
  processField: (place: Place, element: ElementTerm) => Place,
): Place {
  const { out, residue } = outer;
  const lengthInBits = fields.reduce((sum, field) => sum + field.lengthInBits, 0);
  const { location, name } = fields[0]!.element;
  out.locate(location, name);
  if (outer.unparses) outer.reserve(lengthInBits);
  else requireRun(outer, fields, lengthInBits);
  const at = residue === undefined ? 0 : out.constant("at", outer.byteIndex());
  // Within a run, the bytes cannot move.
  const data = outer.waits || outer.unparses ? dataAt(outer.frame, false) : undefined;
  let place = outer.with({ run: { at, residue }, ...data });
  for (const { element } of fields) {
    introduce(place, element);
    place = processField(place, element);
  }
  return outer.advance(lengthInBits);
}
