import type { ComplexContent, ElementTerm } from "../../generator/terms/term.js";
import { hasOwnLength } from "../../generator/terms/traits.js";
import { code, type Operand } from "../code/code.js";
import type { NodeAndSide } from "../context/frame.js";
import type { Place } from "../context/place.js";
import { endsAt } from "../expressions/settings.js";
import { claimBits, gapUnitOf, planRoom, type Extent } from "../framing/lengths.js";
import { measuring, noteLength, noteRange } from "../framing/measures.js";
import { parseInBox, unparseInBox } from "./boxes.js";
import { callContent } from "./content.js";
import { findExtent, unparsePrefixed } from "./length-prefixed.js";
import { followedByFraming } from "./sequel.js";

/* The content of a complex element, between its initiator and its terminator. */

function parseChildren(
  place: Place,
  element: ElementTerm,
  content: ComplexContent,
  holder: NodeAndSide,
): Place {
  return measuring(place, "value", content.encoding, () => callContent(place, element, holder));
}

function parseWithin(
  extent: Extent,
  element: ElementTerm,
  content: ComplexContent,
  holder: NodeAndSide,
): Place {
  return parseInBox(extent, (inside) => parseChildren(inside, element, content, holder));
}

export function parseComplex(
  start: Place,
  element: ElementTerm,
  content: ComplexContent,
  holder: NodeAndSide,
): Place {
  const place = followedByFraming(start);
  if (!hasOwnLength(content)) {
    return measuring(place, "content", content.encoding, () =>
      parseChildren(place, element, content, holder),
    );
  }
  const extent = findExtent(place, content.length, content.encoding);
  // The children may ask for the length that a prefix gave. The true value length replaces it.
  if (content.length.kind === "prefixed") {
    for (const region of ["value", "content"] as const) {
      noteRange(extent.place, region, extent.place.here, extent.end, content.encoding);
    }
  }
  return measuring(extent.place, "content", content.encoding, () =>
    parseWithin(extent, element, content, holder),
  );
}

/** Fails unless the content is zero-length. With a `holder`, the children must accept that. */
export function parseNoContent(
  place: Place,
  element: ElementTerm,
  content: ComplexContent,
  holder?: NodeAndSide,
): Place {
  let isFilled: Operand;
  let after = place;
  if (hasOwnLength(content)) {
    const extent = findExtent(place, content.length, content.encoding);
    after = extent.place;
    isFilled =
      typeof extent.lengthInBits === "number"
        ? extent.lengthInBits > 0
        : code`${extent.lengthInBits} > 0`;
  } else {
    const isAtEnd = endsAt(place, place.position);
    isFilled = code`!${place.decided("isAtEnd", isAtEnd, code`boolean`)}`;
  }
  after.failIf(isFilled, "no content");
  for (const region of ["value", "content"] as const) noteLength(after, region, () => 0);
  return holder ? parseWithin(claimBits(after, 0), element, content, holder) : after;
}

/** Without a `holder` the element is nil, or its children are known to write nothing. */
export function unparseComplex(
  place: Place,
  element: ElementTerm,
  content: ComplexContent,
  holder?: NodeAndSide,
): Place {
  const { length, encoding, type } = content;
  const children = (inside: Place) =>
    measuring(inside, "value", encoding, () =>
      holder ? callContent(inside, element, holder) : inside,
    );
  const whole = (start: Place) =>
    measuring(start, "content", encoding, () => {
      if (!hasOwnLength(content) || length.kind === "endOfParent") return children(start);
      const box = { encoding, gapUnitInBits: gapUnitOf(length, encoding) };
      unparseInBox(start, type.group, planRoom(start, length), box, children);
      return start.with({ residue: undefined });
    });
  if (length.kind !== "prefixed") return whole(place);
  unparsePrefixed(place, length, encoding, whole);
  return place.with({ residue: undefined });
}
