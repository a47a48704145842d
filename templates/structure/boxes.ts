import { plusBits } from "../../generator/analysis/alignment.js";
import { endOfParentElements } from "../../generator/terms/end-of-parent.js";
import type { Encoding, Term } from "../../generator/terms/term.js";
import { code, joined, rt } from "../code/code.js";
import { plus } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import { fillByteFor, noDelimiters } from "../expressions/settings.js";
import { returnIfUnread, watchingRest } from "../framing/dropped.js";
import { fillRoom, type Extent, type PlannedRoom } from "../framing/lengths.js";
import { noteSlack } from "../framing/slack.js";
import { followedBy } from "./sequel.js";

/* Content that has an end of its own (section 12.3.7), in both directions. */

/** A place for content of specified length, after which a sequel need not look further. */
export function endingInBox(place: Place): Place {
  return followedBy(place, (after) => {
    returnIfUnread(after);
    after.out.line(code`return ${rt.FITS};`);
  });
}

/** Parses what an extent holds, and passes over what is left. After a failure the box stays. */
export function parseInBox(extent: Extent, body: (inside: Place) => void): Place {
  const { place, end, lengthInBits } = extent;
  const { out, state } = place;
  const outer = out.result("outerBox", code`${state}.confine(${end})`);
  watchingRest(place, () => body(endingInBox(place.with({ scope: noDelimiters(place.program) }))));
  noteSlack(place, code`${state}.limit`);
  place.moveTo(code`${state}.limit`);
  out.line(code`${state}.confine(${outer});`);
  const isFixed = typeof lengthInBits === "number";
  return place.with({ residue: isFixed ? plusBits(place.residue, lengthInBits) : undefined });
}

/** Unparses `content` and fills the rest of the room, if there is one. */
export function unparseInBox(
  place: Place,
  content: Term,
  room: PlannedRoom | undefined,
  box: { readonly encoding: Encoding | undefined; readonly gapUnitInBits: number },
  body: (inside: Place) => void,
): void {
  const { out, state, position } = place;
  const { framing } = place.term;
  const start = out.constant("start", position);
  const gaps = out.constant("gaps", code`${state}.gaps`);
  if (endOfParentElements(content).length > 0) {
    const isConstant = typeof room?.length === "number" && !room.inCharacters;
    out.line(code`${state}.parentEnd = ${isConstant ? plus(position, room.length) : 0};`);
  }
  body(place.with({ scope: noDelimiters(place.program) }));
  if (!room) return;
  const close = () => {
    out.line(code`${state}.site = ${place.site()};`);
    if (place.plan.pending.size === 0 || room.inCharacters) {
      return fillRoom(place, framing, start, room, box.encoding);
    }
    const operands = [state, position, start, room.length, fillByteFor(place, framing), gaps];
    place.moveTo(code`${rt.closeBox}(${joined(operands)})`);
  };
  out.if(room.isKnown, close, () => out.line(code`${state}.leaveGap(${box.gapUnitInBits});`));
}
