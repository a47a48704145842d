import type {
  ComplexType,
  DelimiterSetting,
  ElementTerm,
  TextRepresentation,
} from "../../terms/term.js";
import type { Facts } from "./facts.js";
import { scansBytes } from "./values.js";

/** An array of delimited strings, of which those that need no decision are taken in one loop. */
export interface PlainItems {
  readonly text: TextRepresentation;
  readonly nilValue: DelimiterSetting | undefined;
}

export function isUnframed({ framing, statements }: ElementTerm): boolean {
  return (
    !framing.initiator &&
    !framing.terminator &&
    framing.leadingSkipInBits + framing.trailingSkipInBits === 0 &&
    8 % framing.alignmentInBits === 0 &&
    statements.tests.length + statements.setVariables.length === 0
  );
}

/** Whether nothing but the value of an occurrence is wanted, and it cannot be cut off half way. */
function wantsOnlyValues(facts: Facts, owner: ComplexType, element: ElementTerm): boolean {
  return (
    !facts.mixesBitOrders &&
    facts.tunables.maximumSimpleElementSizeInCharacters === Infinity &&
    [...facts.needs.parse.of(owner, element)].every((need) => need === "read" || need === "counted")
  );
}

export function plainItemsOf(
  facts: Facts,
  owner: ComplexType,
  element: ElementTerm,
): PlainItems | undefined {
  const { content, isArray } = element;
  if (!isArray || content.kind !== "simple" || !isUnframed(element)) return undefined;
  const { representation: text, length, conversion, nil } = content;
  if (text.kind !== "text" || length.kind !== "delimited" || conversion.kind !== "none")
    return undefined;
  if (nil && nil.kind !== "literalValue") return undefined;
  const settings = [...(text.escape?.settings ?? []), ...(nil ? [nil.values.text] : [])];
  const isPlain =
    scansBytes(text.encoding) &&
    !text.trims &&
    settings.every((each) => typeof each === "string") &&
    wantsOnlyValues(facts, owner, element);
  return isPlain ? { text, nilValue: nil?.values } : undefined;
}
