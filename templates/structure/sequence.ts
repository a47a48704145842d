import { afterTerm } from "../../generator/analysis/alignment.js";
import { isInAnyOrder } from "../../generator/analysis/record-routes.js";
import { firstTrailingInDaffodil } from "../../generator/terms/daffodil-traits.js";
import type { ElementTerm, Separator, SequenceTerm, Term } from "../../generator/terms/term.js";
import { elementsOf, isRepresented } from "../../generator/terms/traits.js";
import type { Local } from "../code/code.js";
import type { Place } from "../context/place.js";
import { processRun } from "../fast-paths/runs.js";
import { rewindingOnFailure } from "../framing/occurrence-rules.js";
import { Separators } from "../framing/separators.js";
import { isSuppressible } from "../framing/suppression.js";
import { placeForMember, processMember } from "./members.js";
import { parseOnce } from "./parse-occurrences.js";
import { processPieces, type SpanProcessor } from "./pieces.js";
import { followedBy, sequelOf } from "./sequel.js";
import { parseInAnyOrder } from "./unordered.js";
import { unparseOccurrence } from "./unparse-element.js";

/* The children of a sequence, in order (section 14). */

function needsSeparator(term: Term, separator: Separator): boolean {
  if (term.kind !== "element") return !isSuppressible(term, separator);
  const { kind, min } = term.occurs;
  return (
    isRepresented(term) &&
    kind !== "parsed" &&
    (min > 0 || kind === "stopValue" || kind === "expression")
  );
}

/** Clears what a rehearsal has left of the children after the one that holds a cursor's records. */
function forgetLater(place: Place, { children }: SequenceTerm, at: number): void {
  for (const later of children.slice(at + 1)) place.sink.clear(place, later);
}

function processField(place: Place, element: ElementTerm): Place {
  if (!place.unparses) return parseOnce(place, element);
  return unparseOccurrence(place, element, place.source.given(place, element));
}

export function spansOf(sequence: SequenceTerm): SpanProcessor {
  const { children, separator } = sequence;
  const initiatedIn = sequence.initiatedContent ? "sequence" : undefined;
  const last = children.findLastIndex(isRepresented);
  const lastRequired = separator
    ? children.findLastIndex((each) => needsSeparator(each, separator))
    : -1;
  const firstTrailing = firstTrailingInDaffodil(children);
  return (start, separators, { first, end }, rest) => {
    let place = start;
    for (let at = first; at < end; at++) {
      const child = children[at]!;
      const run = place.plan.fast.run(sequence, at, end, place.residue);
      if (run) {
        place = processRun(place, run, processField);
        at += run.fields.length - 1;
      } else if (isRepresented(child)) {
        const membership = {
          separators,
          initiatedIn,
          isLast: at === last,
          precedesRequired: at < lastRequired,
          isTrailing: at >= firstTrailing,
        } as const;
        // A child that holds records is a piece by itself.
        const sequel = (after: Place, started?: Local) => {
          forgetLater(after, sequence, at);
          rest(after, separators?.resumedAt(after, started));
        };
        processMember(
          followedBy(rewindingOnFailure(place, membership), sequel),
          child,
          membership,
          separator,
        );
        if (sequelOf(placeForMember(place, child))) forgetLater(place, sequence, at);
        place = place.with({ residue: afterTerm(child, place.residue, separator) });
      } else {
        processMember(place, child, {});
      }
    }
    return place;
  };
}

export function processSequence(outer: Place, sequence: SequenceTerm): Place {
  const { children, separator } = sequence;
  const separators = separator && new Separators(outer, separator);
  const start = separators?.inside ?? outer;
  if (!start.unparses && isInAnyOrder(sequence)) {
    const initiatedIn = sequence.initiatedContent ? "sequence" : undefined;
    parseInAnyOrder(start, sequence, { separators, initiatedIn });
    return outer.with({ residue: undefined });
  }
  const { leadsTo } = start.infoset;
  const withRecords = leadsTo && children.findIndex((child) => elementsOf(child).includes(leadsTo));
  const pieces = start.plan.fast.pieces(sequence, withRecords);
  const end = processPieces(start, sequence, separators, pieces, "", spansOf(sequence));
  separators?.finish(end);
  return outer.with({ residue: end.residue });
}
