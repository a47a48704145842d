import type { Piece } from "../../generator/analysis/plan/functions.js";
import type { ElementTerm, SequenceTerm, Term } from "../../generator/terms/term.js";
import { elementsOf } from "../../generator/terms/traits.js";
import { nameOfTerm, type Place } from "../context/place.js";
import type { Carried, Separators } from "../framing/separators.js";
import { isTiedHere } from "./assertions.js";
import { processApart } from "./parts.js";

/** Processes the children of a piece. `rest` rehearses the pieces after it. */
export type SpanProcessor = (
  start: Place,
  separators: Separators | undefined,
  piece: Piece,
  rest: (after: Place, separators: Separators | undefined) => void,
) => Place;

/** The earlier children that a piece is given, each by a hint that nothing else has. */
function keptChildren(place: Place, terms: readonly Term[]): Map<string, ElementTerm> {
  const { type } = place.frame;
  const kept = new Map<string, ElementTerm>();
  const [first] = terms.flatMap(elementsOf);
  if (place.unparses || !place.sink.keepsChild || !first) return kept;
  for (const [element, { key }] of type.members) {
    if (element === first) break;
    if (!element.hidden && place.sink.keepsChild(type, element)) kept.set(`${key}?`, element);
  }
  return kept;
}

function carriedChild(place: Place, element: ElementTerm): Carried[string] {
  const { frame, sink } = place;
  const value = sink.readFirst(place, frame.type, frame.holderOf().node, element);
  return { value, type: sink.keptType(frame.type, element) };
}

/** Goes through a sequence's pieces, and calls a function for each that is apart. */
export function processPieces(
  start: Place,
  sequence: SequenceTerm,
  separators: Separators | undefined,
  pieces: readonly Piece[],
  /** Names the work, for the functions that do it. */
  purpose: string,
  span: SpanProcessor,
): Place {
  const { program, frame, plan } = start;
  const { children } = sequence;
  let place = start;
  pieces.forEach((piece, at) => {
    const process = (from: Place, own: Separators | undefined) => {
      const rest = (after: Place, later: Separators | undefined) =>
        void processPieces(after, sequence, later, pieces.slice(at + 1), purpose, span);
      return piece.pieces
        ? processPieces(from, sequence, own, piece.pieces, purpose, span)
        : span(from, own, piece, rest);
    };
    const terms = children.slice(piece.first, piece.end);
    if (!piece.isApart || terms.some((term) => isTiedHere(place, term))) {
      place = process(place, separators);
      return;
    }
    const [first, last] = [terms[0]!, terms.at(-1)!].map((term) => nameOfTerm(frame, term));
    const range = terms.length === 1 ? first : `${first} to ${last}`;
    const kept = keptChildren(place, terms);
    const part = {
      name: `${purpose} ${plan.nameOf(frame.type)} ${piece.pieces ? "parts" : ""} ${terms.length === 1 ? "" : "from"} ${first}`,
      qualifier: `in ${plan.useOf(frame.instance)}`,
      comment: `${range} of ${frame.type.name}.`,
      key: `${purpose} ${program.idOf(frame.instance)} ${program.idOf(sequence)} ${piece.first} ${piece.end}`,
      separators,
      carried: Object.fromEntries(
        [...kept].map(([hint, element]) => [hint, carriedChild(place, element)]),
      ),
    };
    place.out.locate(terms[0]!.location, first!);
    place = processApart(place, part, (inside, own, carried) => {
      for (const [hint, element] of kept) inside.frame.givenChildren.set(element, carried[hint]!);
      return process(inside, own);
    });
  });
  return place;
}
