import { clarkName } from "../xml/element.js";
import { readDelimiter } from "./framing.js";
import type { TermReader } from "./reader.js";
import { warnOfPartedBits } from "./slips.js";
import type { ElementTerm, Separator, SequenceTerm, Term } from "./term.js";
import { isRepresented } from "./traits.js";

export function readSeparator(reader: TermReader, unordered: boolean): Separator | undefined {
  const { properties } = reader;
  const delimiter = readDelimiter(reader, "separator", "separator");
  properties.find("separatorPosition");
  properties.find("separatorSuppressionPolicy");
  if (!delimiter) return undefined;
  const position = properties.oneOf("separatorPosition", ["infix", "prefix", "postfix"]);
  const policies = ["never", "anyEmpty", "trailingEmpty", "trailingEmptyStrict"] as const;
  const policy = unordered ? "anyEmpty" : properties.oneOf("separatorSuppressionPolicy", policies);
  return { delimiter, position, policy };
}

/** Sections 14.3.1 and 14.4. */
function checkFreeOrder(reader: TermReader, { children, unordered }: SequenceTerm): void {
  const { diagnostics } = reader.context;
  const what = unordered ? "an unordered sequence" : "a sequence with floating elements";
  if (children.length === 0) reader.fail(`${what} must not be empty`, "sequenceKind");
  const names = new Set<string>();
  for (const child of children) {
    const refuse = (why: string) => diagnostics.error(`a member of ${what} ${why}`, child.location);
    if (child.kind !== "element") {
      refuse("must be an element");
      continue;
    }
    if (unordered && child.floating) refuse("cannot be floating");
    if (!unordered && !child.floating) continue;
    if (child.occurs.kind !== "once" && child.occurs.kind !== "parsed") {
      refuse("must have occursCountKind parsed if it is optional or an array");
    }
    if (names.has(clarkName(child))) refuse(`has the same name as another: ${child.name}`);
    names.add(clarkName(child));
  }
}

/** Sections 14.2.2 and 14.2.2.1. */
function checkPositional(
  reader: TermReader,
  { policy }: Separator,
  children: readonly Term[],
): void {
  const { diagnostics } = reader.context;
  const last = children.findLast(isRepresented);
  for (const child of children) {
    if (child.kind !== "element") continue;
    const property = "separatorSuppressionPolicy";
    if (child.occurs.kind === "parsed") {
      const message = `occursCountKind parsed needs ${property} anyEmpty, not ${policy}`;
      diagnostics.warn("separatorSuppressionPolicyError", message, child.location);
    }
    if (child.occurs.kind !== "implicit" || child.occurs.max !== Infinity) continue;
    if (policy === "never" || child !== last) {
      const where = policy === "never" ? "in" : "other than last in";
      const message = `an unbounded implicit array cannot be ${where} a sequence with ${property} ${policy}`;
      diagnostics.error(message, child.location, property);
    }
  }
}

function warnOfShiftingAlignment(reader: TermReader, children: readonly Term[]): void {
  const terms = children.filter(isRepresented);
  terms.forEach((term, index) => {
    const next = terms[index + 1];
    if (!next || term.kind !== "element" || term.occurs.min === term.occurs.max) return;
    const [own, other] = [term.framing.alignmentInBits, next.framing.alignmentInBits];
    if (next.kind !== "element" || own === other) return;
    const message = `${term.name} may be absent, and its alignment of ${own} bit(s) differs from the ${other} of ${next.name}`;
    reader.context.diagnostics.warn("alignmentNotSame", message, term.location);
  });
}

export function floatingElements({ children }: SequenceTerm): ElementTerm[] {
  return children.filter(
    (child): child is ElementTerm => child.kind === "element" && child.floating,
  );
}

export function checkSequence(reader: TermReader, sequence: SequenceTerm): void {
  const { separator, children, layer } = sequence;
  if (sequence.unordered || floatingElements(sequence).length > 0) checkFreeOrder(reader, sequence);
  if (separator && separator.policy !== "anyEmpty") checkPositional(reader, separator, children);
  if (layer && children.length === 0) reader.fail("a layer must not be empty", "layer");
  warnOfShiftingAlignment(reader, children);
  warnOfPartedBits(reader, children);
}
