import { code, joined, rt, runtimeType, Local, type Code, type Operand } from "../code/code.js";
import type { Place } from "../context/place.js";
import { parseOccurrence } from "../structure/parse-element.js";
import { apart, generatorOf } from "../structure/sequel.js";
import { findDelimiter, findRecordEnd } from "./record-ends.js";
import type { Rest, RouteArray } from "./rehearsals.js";

/* What a cursor tries out where a stated length may be wrong. See cursors/probing.ts in the runtime. */

type Probes = Readonly<Record<"parse" | "skim", Code> & { scan?: Code | undefined }>;

export function declareProbes(place: Place, rest: Rest, { parse, skim, scan }: Probes): Local {
  const members = [
    code`parse: ${parse}`,
    code`skim: ${skim}`,
    scan && code`scan: ${scan}`,
    code`rest: (${place.position}) => ${rest.from(false)}`,
  ];
  const probes = new Local("probes");
  const type = runtimeType("RecordProbes");
  place.out.lineIfUsed(probes, code`const ${probes}: ${type} = {\n${joined(members, ",\n")},\n};`);
  return probes;
}

/** A function that finds the end of a bad record or block. */
export function endByProbes({ state, position }: Place, probes: Operand): Code {
  return code`(${position}: number) => ${rt.findEndDespiteLength}(${state}, ${position}, ${probes})`;
}

export function declareRecordProbes(array: RouteArray, rest: Rest): Local {
  const { place, element, occurrences, membership } = array;
  const { separators } = membership;
  const { count, keepsAll } = occurrences;
  // The record at hand may yet prove good, so its objects are left alone.
  const inside = apart(occurrences.next(place)).with({ slot: keepsAll ? code`${count} + 1` : 1 });
  const parse = () => {
    if (separators && separators.position !== "postfix") separators.process(inside);
    parseOccurrence(inside, element, { isRequired: true });
    separators?.after(inside);
    place.out.line(code`return ${place.position};`);
  };
  const scan = () => findDelimiter(inside, separators);
  return declareProbes(place, rest, {
    parse: generatorOf(place, parse),
    skim: generatorOf(place, () => findRecordEnd(inside, element, separators)),
    scan: place.plan.records.end()!.scan && generatorOf(place, scan),
  });
}
