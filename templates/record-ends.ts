import { fixedLengthInBits } from "../generator/terms/length.js";
import type { DelimiterSetting, ElementTerm, Separator, Term } from "../generator/terms/term.js";
import { elementsOf, isRepresented, perTerm } from "../generator/terms/traits.js";
import { code, Imported, joined, rt, type Code, type Declaration } from "./code.js";
import type { Program } from "./program.js";
import { ownersOfRecords } from "./record-route.js";

/* Where a record ends whatever it holds, so that a cursor can pass over a bad one. */

/** What a term holds, if that is there exactly once. */
function partsOf(term: Term): readonly Term[] | undefined {
  if (term.kind === "choice" || (term.kind === "sequence" && term.layer)) return undefined;
  if (term.kind === "sequence") return term.children.filter(isRepresented);
  const { content } = term;
  const isOpen = content.kind === "complex" && content.length.kind !== "prefixed";
  return isOpen ? [content.type.group] : undefined;
}

const occursOnce = (term: Term) => term.kind !== "element" || term.occurs.kind === "once";

/** The length of one occurrence, if it is constant and needs no alignment fill. */
const constantLengthInBits: (term: Term) => number | undefined = perTerm((term) => {
  const { initiator, terminator, leadingSkipInBits, trailingSkipInBits, alignmentInBits } =
    term.framing;
  if (initiator || terminator || alignmentInBits > 8) return undefined;
  const skips = leadingSkipInBits + trailingSkipInBits;
  if (term.kind === "choice") return term.lengthInBits && term.lengthInBits + skips;
  if (term.kind === "sequence" && term.separator) return undefined;
  if (term.kind === "element") {
    const { content } = term;
    if (content.kind === "calculated") return 0;
    if (content.kind === "enumeration") return constantLengthInBits(content.rep);
    const own = fixedLengthInBits(content.length);
    if (own !== undefined) return own + skips;
    if (!["implicit", "delimited"].includes(content.length.kind) || term.nillable) return undefined;
  }
  const parts = partsOf(term);
  let total = skips;
  for (const part of parts ?? []) {
    const { min, max, kind } =
      part.kind === "element" ? part.occurs : { min: 1, max: 1, kind: "once" };
    const length = constantLengthInBits(part);
    const isCounted = min === max && ["once", "fixed", "implicit"].includes(kind);
    const isAligned =
      total % part.framing.alignmentInBits === 0 && (max === 1 || length! % 8 === 0);
    if (length === undefined || !isCounted || !isAligned) return undefined;
    total += length * max;
  }
  return parts && total;
});

/** The terminator that is the last thing in an occurrence. */
function lastTerminator(term: Term): DelimiterSetting | undefined {
  if (term.framing.trailingSkipInBits > 0) return undefined;
  if (term.framing.terminator) return term.framing.terminator;
  const last = partsOf(term)?.at(-1);
  const isSeparated = term.kind === "sequence" && term.separator?.position === "postfix";
  return last && occursOnce(last) && !isSeparated ? lastTerminator(last) : undefined;
}

function separatorAround(term: Term, element: ElementTerm): Separator | undefined {
  if (term.kind === "element") return undefined;
  const child = term.children.find((each) => elementsOf(each).includes(element))!;
  if (child !== element) return separatorAround(child, element);
  return term.kind === "sequence" ? term.separator : undefined;
}

function byDelimiter(factory: Imported, setting: DelimiterSetting): Code | undefined {
  const { role, text, encoding, ignoreCase, canBeEmpty } = setting;
  if (typeof text !== "string" || !encoding.charset || canBeEmpty) return undefined;
  const operands = joined([role, text, new Imported(encoding.charset), ignoreCase]);
  return code`${factory}(/* @__PURE__ */ ${rt.makeDelimiter}(${operands}))`;
}

export function recordEndOf(program: Program): Declaration | undefined {
  const [owner, record] = [...ownersOfRecords(program)].at(-1)!;
  const separator = separatorAround(owner.group, record);
  const terminator = lastTerminator(record);
  const length = constantLengthInBits(record);
  let call: Code | undefined;
  if (separator) {
    const factory = separator.position === "postfix" ? rt.endByTerminator : rt.endBySeparator;
    call = byDelimiter(factory, separator.delimiter);
  } else if (terminator) call = byDelimiter(rt.endByTerminator, terminator);
  else if (length) call = code`${rt.endByLength}(${length})`;
  return call && program.built("recordEnd", call);
}
