import type { ElementTerm, Encoding, SimpleContent } from "../../terms/term.js";
import type { Facts } from "./facts.js";
import { isUnframed, plainItemsOf } from "./plain-items.js";
import { automatonOf, byteCharsetOf, scansBytes } from "./values.js";

/* Why an element gets the general code. The planner's own tests say whether it does. */

export interface Miss {
  readonly path: string;
  readonly reason: string;
}

/** The first reason that holds. Undefined if the element has the fast path, or no use for it. */
type Reasons = readonly (string | false | undefined)[];

function ofEncoding({ charset }: Encoding): string {
  return charset ? `its encoding is ${charset.name}` : "its encoding is an expression";
}

function ofSizeLimit({ tunables }: Facts): string | false {
  const isSet = tunables.maximumSimpleElementSizeInCharacters < Infinity;
  return isSet && "the tunable maximumSimpleElementSizeInCharacters is set";
}

function againstByteText(facts: Facts, content: SimpleContent): Reasons {
  const { representation: text, length } = content;
  if (text.kind !== "text" || byteCharsetOf(facts, content)) return [];
  return [
    ofSizeLimit(facts),
    text.escape && "it has an escape scheme",
    !text.encoding.charset?.byteTable && ofEncoding(text.encoding),
    "unitInBits" in length
      ? "its length is not counted in bytes"
      : `its lengthKind is ${length.kind}`,
  ];
}

function againstByteScan({ representation: text, length }: SimpleContent): Reasons {
  const isScanned = text.kind === "text" && length.kind === "delimited";
  return [isScanned && !scansBytes(text.encoding) && ofEncoding(text.encoding)];
}

function againstAutomaton({ length, encoding }: SimpleContent): Reasons {
  if (length.kind !== "pattern" || !encoding || automatonOf(length.pattern, encoding)) return [];
  return [
    length.pattern.automaton ? ofEncoding(encoding) : "its pattern needs the general matcher",
  ];
}

function againstPlainItems(facts: Facts, element: ElementTerm, content: SimpleContent): Reasons {
  const { representation: text, length, conversion } = content;
  if (!element.isArray || text.kind !== "text" || length.kind !== "delimited") return [];
  const owners = facts.instances.filter(({ type }) => type.members.has(element));
  if (owners.every(({ type }) => plainItemsOf(facts, type, element))) return [];
  return [
    conversion.kind !== "none" && `it is an xs:${content.type.primitive} and no string`,
    !isUnframed(element) &&
      "it has an initiator, a terminator, a skip, an alignment or a statement",
    text.trims && "it is trimmed",
    !scansBytes(text.encoding) && ofEncoding(text.encoding),
    ofSizeLimit(facts),
    "an expression sets how it is read or measures it, or its nil or the bit order is unusual",
  ];
}

function againstRun({ nillable, framing }: ElementTerm, { length }: SimpleContent): Reasons {
  if (length.kind !== "fixed") return [];
  return [
    nillable && "it is nillable",
    (framing.initiator ?? framing.terminator) && "it has an initiator or a terminator",
  ];
}

export function findMisses(facts: Facts, element: ElementTerm): Miss[] {
  const { content } = element;
  if (content.kind !== "simple") return [];
  return Object.entries({
    "making text straight from bytes": againstByteText(facts, content),
    "finding delimiters without decoding": againstByteScan(content),
    "matching by an automaton": againstAutomaton(content),
    "taking the items of an array in one loop": againstPlainItems(facts, element, content),
    "sharing a bounds check with its neighbours": againstRun(element, content),
  }).flatMap(([path, reasons]) => {
    const reason = reasons.find(Boolean);
    return reason ? [{ path, reason }] : [];
  });
}
