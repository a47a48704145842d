import { fixedLengthInBits } from "../terms/length.js";
import { fixedPoint } from "../terms/memo.js";
import type {
  DelimiterSetting,
  ElementTerm,
  Encoding,
  Framing,
  Separator,
  Term,
} from "../terms/term.js";
import { isRepresented, perTerm } from "../terms/traits.js";

/** What is proven of a position: how many bits it is past a byte boundary, or undefined. */
export type Residue = number | undefined;

export function plusBits(residue: Residue, bits: number): Residue {
  return residue === undefined ? undefined : (residue + bits) % 8;
}

export function join(...residues: Residue[]): Residue {
  return residues.every((residue) => residue === residues[0]) ? residues[0] : undefined;
}

/** The bits of fill that reach an alignment, if that is known. */
export function alignmentFillInBits(residue: Residue, alignmentInBits: number): number | undefined {
  if (alignmentInBits === 1) return 0;
  if (residue === undefined || 8 % alignmentInBits !== 0) return undefined;
  return (8 - residue) % alignmentInBits;
}

export function afterAlignment(residue: Residue, alignmentInBits: number): Residue {
  if (alignmentInBits % 8 === 0) return 0;
  const fill = alignmentFillInBits(residue, alignmentInBits);
  return fill === undefined ? undefined : plusBits(residue, fill);
}

/** As in Daffodil, an encoding that an expression selects must be made of whole bytes. */
export function textAlignmentInBits({ charset }: Encoding): number {
  return charset?.alignmentInBits ?? 8;
}

/** After any number of characters, and their mandatory alignment. */
export function afterText(encoding: Encoding): Residue {
  return textAlignmentInBits(encoding) === 8 ? 0 : undefined;
}

export function afterDelimiter(residue: Residue, delimiter: DelimiterSetting | undefined): Residue {
  return delimiter ? afterText(delimiter.encoding) : residue;
}

/** A function is specialised for a start on a byte, or for any start. */
export function atEntry(residue: Residue): Residue {
  return residue === 0 ? 0 : undefined;
}

/** What holds at every separator and child of a sequence, if it holds at each without separators. */
export function withSeparator(residue: Residue, separator: Separator | undefined): Residue {
  return separator ? join(residue, afterDelimiter(residue, separator.delimiter)) : residue;
}

function afterElementContent(element: ElementTerm, start: Residue): Residue {
  const { content } = element;
  if (content.kind === "calculated") return start;
  if (content.kind === "enumeration") return afterOccurrence(content.rep, start);
  const { length } = content;
  if (length.kind === "varint") return 0;
  let residue = length.kind === "prefixed" ? afterOccurrence(length.prefix, start) : start;
  if (content.kind === "simple" && content.representation.kind === "text") {
    residue = afterAlignment(residue, textAlignmentInBits(content.representation.encoding));
  }
  const bits = fixedLengthInBits(length);
  if (bits !== undefined) return plusBits(residue, bits);
  if ("unitInBits" in length && length.unitInBits > 0) {
    const isWholeBytes =
      length.unitInBits % 8 === 0 ||
      (content.kind === "simple" && content.representation.kind === "float");
    return isWholeBytes ? residue : undefined;
  }
  if (content.kind === "complex" && (length.kind === "implicit" || length.kind === "delimited")) {
    const after = afterTerm(content.type.group, atEntry(residue));
    return content.nil ? join(after, residue) : after;
  }
  if (length.kind === "endOfParent") return undefined;
  return join(residue, afterText(content.encoding!));
}

function framed(framing: Framing, start: Residue, content: (residue: Residue) => Residue): Residue {
  const aligned = afterAlignment(
    plusBits(start, framing.leadingSkipInBits),
    framing.alignmentInBits,
  );
  // A nil or empty element, or the last one, may lack its delimiters.
  const end = content(join(aligned, afterDelimiter(aligned, framing.initiator)));
  return plusBits(join(end, afterDelimiter(end, framing.terminator)), framing.trailingSkipInBits);
}

function afterContent(term: Term, start: Residue): Residue {
  switch (term.kind) {
    case "element":
      return afterElementContent(term, start);
    case "choice":
      if (term.lengthInBits !== undefined) return start;
      return join(...term.children.map((child) => afterTerm(child, start)));
    case "sequence": {
      const { children, separator } = term;
      if (term.layer) return 0;
      if (term.unordered || children.some((child) => child.kind === "element" && child.floating)) {
        return invariant(children, start, separator);
      }
      return children.reduce(
        (residue, child) => (isRepresented(child) ? afterTerm(child, residue, separator) : residue),
        start,
      );
    }
  }
}

interface Occurrence {
  readonly term: Term;
  readonly start: Residue;
}

const occurrencesOf = perTerm(() => new Map<Residue, Occurrence>());

/** One that lies inside itself is taken to end on a byte, until that proves wrong. */
const endOf = fixedPoint<Occurrence, Residue>(
  ({ term, start }) => framed(term.framing, start, (residue) => afterContent(term, residue)),
  0,
  join,
);

export function afterOccurrence(term: Term, start: Residue): Residue {
  const occurrences = occurrencesOf(term);
  if (!occurrences.has(start)) occurrences.set(start, { term, start });
  return endOf(occurrences.get(start)!);
}

/** What holds before and after any number of occurrences of the terms. */
export function invariant(terms: readonly Term[], start: Residue, separator?: Separator): Residue {
  const residue = withSeparator(start, separator);
  return join(residue, ...terms.map((term) => afterOccurrence(term, residue)));
}

/** After all the occurrences of a term, with their separators. */
export function afterTerm(term: Term, start: Residue, separator?: Separator): Residue {
  if (term.kind === "element" && term.occurs.kind !== "once")
    return invariant([term], start, separator);
  const end = withSeparator(afterOccurrence(term, withSeparator(start, separator)), separator);
  // A group that turns out empty may give its separator back.
  return separator && term.kind !== "element" ? join(start, end) : end;
}

/** Whether a term that starts on a byte can end inside one. */
export function mayEndInsideByte(term: Term): boolean {
  return afterOccurrence(term, 0) !== 0;
}
