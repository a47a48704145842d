import type {
  ComplexContent,
  ElementTerm,
  Framing,
  SimpleContent,
} from "../../generator/terms/term.js";
import { canBeZeroLength, hasEmptyValue } from "../../generator/terms/traits.js";
import { code, type Operand } from "../code/code.js";
import { all, not } from "../code/conditions.js";
import type { NodeAndSide } from "../context/frame.js";
import type { Place } from "../context/place.js";
import { withDelimiter } from "../expressions/settings.js";
import { isAbsentIfEmpty } from "../framing/absence.js";
import { attempt, checkpoint, quietAttempt } from "../framing/backtracking.js";
import { delimited, prepareDelimiter } from "../framing/delimiters.js";
import { passExtent } from "../framing/lengths.js";
import { withoutGaps } from "../framing/measures.js";
import {
  framingBy,
  isLiteralNil,
  literalNilOf,
  writeLiteralNil,
  type LiteralNil,
} from "../values/nil.js";
import { measureField } from "../values/text.js";
import { parseComplex, parseNoContent, unparseComplex } from "./complex.js";
import type { Occasion } from "./parse-element.js";
import {
  constantValue,
  emptyOutcomes,
  findField,
  isEmptyField,
  parseSimple,
  unparseSimple,
  valueTypeFor,
  type Parsed,
} from "./simple.js";

/* Which of the nil, empty and normal representations an element has (section 9.3.2). */

type Represented = SimpleContent | ComplexContent;

function parseNil(
  place: Place,
  element: ElementTerm,
  content: Represented,
  nil: LiteralNil,
): Place {
  if (content.kind === "complex") return parseNoContent(place, element, content);
  const field = findField(place, content);
  place.failIf(not(isLiteralNil(field, nil)), "a nil value");
  measureField(field, content);
  return passExtent(field);
}

/** To Daffodil, an element's terminator ends its nil value even where a nil has no terminator. */
function scopeOfNil(place: Place, { terminator }: Framing, nilFraming: Framing): Place {
  if (!place.plan.tunables.daffodilCompatibility || nilFraming.terminator) return place;
  const ready = prepareDelimiter(place, terminator);
  return ready ? withDelimiter(place, ready.delimiter) : place;
}

function parseEmpty(
  place: Place,
  element: ElementTerm,
  content: Represented,
  occasion: Occasion,
  holder: NodeAndSide | undefined,
  give: (value: Operand) => void,
): Place {
  if (content.kind === "complex") {
    const after = parseNoContent(place, element, content, holder);
    give(holder!.node);
    return after;
  }
  const field = findField(place, content);
  place.failIf(not(isEmptyField(field)), "no content");
  measureField(field, content);
  const choose = ([first, ...rest]: [Operand, () => Operand][]): void => {
    if (first)
      return place.out.if(
        first[0],
        () => give(first[1]()),
        () => choose(rest),
      );
    if (!hasEmptyValue(content)) return place.exit();
    give(
      constantValue(
        place,
        element,
        content,
        content.type.primitive === "string" ? "" : new Uint8Array(),
      ),
    );
  };
  choose(emptyOutcomes(place, element, content, occasion));
  return passExtent(field);
}

/** Declares a complex element's node where it is first called, which may be after an initiator. */
export type HolderMaker = (content: ComplexContent) => NodeAndSide;

export function parseRepresentation(
  place: Place,
  element: ElementTerm,
  content: Represented,
  occasion: Occasion,
  holderOf: HolderMaker,
  start: Operand,
): Parsed {
  const { out } = place;
  const { framing } = element;
  const nil = literalNilOf(content);
  const nilFraming = nil && framingBy(framing, nil.policy);
  const isNilApart = nil !== undefined && (content.kind === "complex" || nilFraming !== framing);
  const parseNormal = (from: Place): Parsed => {
    let value: Operand = 0;
    const after = delimited(from, framing, occasion.onInitiated, (inside) => {
      if (content.kind === "complex") {
        const holder = holderOf(content);
        value = holder.node;
        return parseComplex(inside, element, content, holder);
      }
      const parsed = parseSimple(inside, element, content, occasion, isNilApart ? undefined : nil);
      value = parsed.value;
      return parsed.after;
    });
    return { after, value };
  };
  if (!isNilApart && !content.emptyPolicy) return parseNormal(place);

  const holder = content.kind === "complex" ? holderOf(content) : undefined;
  const value = out.variable(element.name, undefined, valueTypeFor(place, element, occasion));
  const give = (each: Operand) => out.assign(value, each);
  const saved = checkpoint(place, [element]);
  const emptyFraming = content.emptyPolicy ? framingBy(framing, content.emptyPolicy) : framing;
  const isAbsent =
    content.kind === "complex" &&
    content.emptyPolicy !== undefined &&
    isAbsentIfEmpty(place, element, emptyFraming, occasion.isRequired, start);
  out.labelled("represented", (done) => {
    if (isNilApart) {
      quietAttempt(place, "nil", (trial) => {
        delimited(trial, nilFraming!, undefined, (inside) => {
          const after = parseNil(scopeOfNil(inside, framing, nilFraming!), element, content, nil);
          return after.with({ scope: inside.scope });
        });
        if (nilFraming!.initiator) occasion.onInitiated?.();
        give(code`null`);
        out.line(done);
      });
      saved.restore();
    }
    if (!content.emptyPolicy) return give(parseNormal(place).value);
    attempt(place, "normal", (trial) => {
      give(parseNormal(trial).value);
      out.line(done);
    });
    const cannotBeEmpty = content.kind === "complex" && !canBeZeroLength(content.type.group);
    out.if(cannotBeEmpty || code`${place.state}.aborted`, () => place.exit());
    saved.restore();
    // If it is not empty either, the failure to report is that of the normal representation.
    const last = place.with({ exit: () => place.exit() });
    out.if(isAbsent, () => {
      parseNoContent(last, element, content as ComplexContent);
      give(holder!.node);
      out.line(done);
    });
    delimited(last, emptyFraming, undefined, (inside) =>
      parseEmpty(inside, element, content, occasion, holder, give),
    );
  });
  return { value, isAbsent, after: place.with({ residue: undefined }) };
}

/** Writes an element that is not nil. One that turns out empty is written again as such. */
export function unparseNormal(
  place: Place,
  element: ElementTerm,
  content: Represented,
  body: (inside: Place) => Place,
): Place {
  const { out, position } = place;
  const { framing } = element;
  if (!content.emptyPolicy || content.length.kind === "prefixed")
    return delimited(place, framing, undefined, body);
  const start = out.constant("start", position);
  const isKnown = withoutGaps(place);
  let isEmpty!: Operand;
  delimited(place, framing, undefined, (inside) => {
    const contentStart = out.constant("contentStart", position);
    const after = body(inside);
    isEmpty = out.constant("isEmpty", all(code`${position} === ${contentStart}`, isKnown));
    return after;
  });
  out.if(isEmpty, () => {
    place.moveTo(start);
    delimited(place, framingBy(framing, content.emptyPolicy!), undefined, (inside) => inside);
  });
  return place.with({ residue: undefined });
}

export function unparseNil(
  place: Place,
  element: ElementTerm,
  content: Represented,
  nil: LiteralNil,
): void {
  const framing: Framing = framingBy(element.framing, nil.policy);
  delimited(place, framing, undefined, (inside) =>
    content.kind === "complex"
      ? unparseComplex(inside, element, content)
      : unparseSimple(
          inside,
          element,
          content,
          (start) => (room) => writeLiteralNil(start, content, nil, room),
        ),
  );
}
