import { isInAnyOrder } from "../record-routes.js";
import type { ElementTerm, Expression, Length, SimpleContent, Term } from "../../terms/term.js";

/* About how many lines the code for a term takes, in the longest of the parsers. */

/** For a call and the test of its result. */
export const linesOfCall = 4;

/** An unparser checks and writes a binary number in more lines than a parser reads it. */
const linesOfBinary = 3;

/** How many lines fewer the elements take in a parser. */
export function linesSpared(elements: Iterable<ElementTerm>): number {
  const isBinary = ({ content }: ElementTerm) =>
    content.kind === "simple" && content.representation.kind !== "text";
  return [...elements].filter(isBinary).length * (linesOfBinary - 0.8);
}

function linesOfExpression({ source, property }: Expression): number {
  const isCached = !["length", "occursCount", "test", "inputValueCalc"].includes(property);
  const isPlain = isCached && !source.text.includes("/");
  return (isPlain ? 1 : 6) + Math.floor(source.text.replace(/\s+/g, " ").length / 28);
}

function linesOfLength(length: Length): number {
  switch (length.kind) {
    case "fixed":
      return length.unitInBits === 0 ? 5 : 0;
    case "expression":
      return 8;
    case "prefixed":
      return 10 + linesOfOccurrence(length.prefix);
    case "pattern":
      return 9;
    default:
      return 4;
  }
}

function linesOfValue({ representation, conversion, nil }: SimpleContent): number {
  const isText = representation.kind === "text";
  const padding = isText && representation.trims ? 1.5 : 0;
  const checks = (isText && representation.encoding.strict ? 7 : 0) + (nil ? 6 : 0);
  const converting = conversion.kind === "codec" ? 9 : representation.kind === "packed" ? 4 : 0;
  const own = isText ? (representation.encoding.charset ? 1.5 : 4) : linesOfBinary;
  return own + padding + checks + converting;
}

/** Its delimiters, statements and expressions. */
export function linesOfFraming({ framing, statements, expressions }: Term): number {
  const { initiator, terminator, alignmentInBits } = framing;
  const delimiters = (initiator ? 6 : 0) + (terminator ? 7 : 0) + (alignmentInBits > 8 ? 4 : 0);
  const { tests, setVariables, newVariables } = statements;
  const patterns = tests.filter(({ condition }) => "pattern" in condition).length;
  const own =
    tests.length * 4 + patterns * 10 + setVariables.length * 5 + newVariables.length * 1.5;
  return expressions.reduce((sum, each) => sum + linesOfExpression(each), delimiters + own);
}

function linesOfOccurrence(element: ElementTerm): number {
  const { content } = element;
  const framing = linesOfFraming(element);
  if (content.kind === "calculated") return framing + 1;
  if (content.kind === "enumeration") return framing + 4 + linesOfOccurrence(content.rep);
  const isOpen = content.length.kind === "implicit" || content.length.kind === "delimited";
  const own =
    content.kind === "simple"
      ? linesOfLength(content.length) + linesOfValue(content)
      : linesOfCall + (isOpen ? 0 : 8 + linesOfLength(content.length));
  const isNilApart = content.nil && (content.kind === "complex" || framing > 0);
  return (framing + own) * (1 + (isNilApart ? 1 : 0) + (content.emptyPolicy ? 1.5 : 0));
}

/** All the occurrences of an element, without their separators. */
export function linesOfElement(element: ElementTerm): number {
  const { occurs, isArray } = element;
  const isTried =
    occurs.kind === "parsed" || (occurs.kind === "implicit" && occurs.min < occurs.max);
  const looping = occurs.kind === "once" ? 0 : isTried ? (isArray ? 34 : 24) : 11;
  return 1 + looping + linesOfOccurrence(element);
}

/** What a group adds for each of its children. */
export function linesPerChild(group: Exclude<Term, ElementTerm>): number {
  if (group.kind === "choice") return group.dispatch ? 6 : 11;
  return (isInAnyOrder(group) ? 14 : 0) + (group.separator ? 6 : 0);
}
