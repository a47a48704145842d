import { isInAnyOrder } from "../record-routes.js";
import type { RuntimeName } from "../../codecs/plan.js";
import { defaultTunables } from "../../schema/tunables.js";
import { isBigInteger } from "../../schema/value-type.js";
import { fixedLengthInBits } from "../../terms/length.js";
import type { ComplexType, ElementTerm, SimpleContent } from "../../terms/term.js";
import { anywhereWithin, canVanish } from "../../terms/traits.js";
import type { Facts } from "./facts.js";
import type { RecordPlan } from "./records.js";
import { byteCharsetOf, hasSmallDigits } from "./values.js";

/* What can go from the data to an output with no object, string or bigint between. */

/** Whether the parser finds the elements inside a term in the order of the infoset. */
const isOutOfOrder = anywhereWithin(isInAnyOrder);

/** Daffodil's rules look at the nodes, and its text has forms of its own. */
export function canWriteDirectly({ tunables }: Facts, records: RecordPlan): boolean {
  return (
    !tunables.daffodilCompatibility &&
    !(records.areRead && records.route.length > 0) &&
    !records.element.hidden &&
    !isOutOfOrder(records.element)
  );
}

/**
 * How a value is handed over: as the bytes of text or of hexBinary; as digits and a scale, from
 * binary or from text; as the halves of 64 bits; or as the fields of a calendar, from text or from a count.
 */
export type RawForm =
  "text" | "bytes" | "binaryDigits" | "textDigits" | "halves" | "calendar" | "epoch";

const digitCodecs: readonly RuntimeName[] = ["standardNumberCodec", "zonedNumberCodec"];
const calendarCodecs: readonly RuntimeName[] = ["patternCalendarCodec", "wordedCalendarCodec"];

function formOf(facts: Facts, content: SimpleContent): RawForm | undefined {
  const { representation, conversion, type, length } = content;
  if (representation.kind === "bytes") {
    const isWhole =
      "unitInBits" in length && (fixedLengthInBits(length) ?? length.unitInBits) % 8 === 0;
    const isFree =
      facts.tunables.maxHexBinaryLengthInBytes >= defaultTunables.maxHexBinaryLengthInBytes;
    return conversion.kind === "none" && isWhole && isFree ? "bytes" : undefined;
  }
  const isWide = type.primitive === "decimal" || isBigInteger(type);
  if (representation.kind === "text") {
    if (!byteCharsetOf(facts, content)) return undefined;
    if (conversion.kind !== "codec") return "text";
    const { factory, settings } = conversion.codec;
    if (!settings.every((each) => typeof each === "string")) return undefined;
    if (calendarCodecs.includes(factory)) return "calendar";
    return isWide && digitCodecs.includes(factory) ? "textDigits" : undefined;
  }
  if (conversion.kind === "codec" && conversion.codec.factory === "epochCalendarCodec")
    return "epoch";
  if (!isWide || !["none", "decimal"].includes(conversion.kind)) return undefined;
  if (hasSmallDigits(content)) return "binaryDigits";
  if (fixedLengthInBits(length) !== 64) return undefined;
  return conversion.kind === "none" ? "halves" : "binaryDigits";
}

/** Undefined if something other than the output needs the value, or may replace it. */
export function rawFormOf(
  facts: Facts,
  owner: ComplexType,
  element: ElementTerm,
): RawForm | undefined {
  const { content, statements, occurs } = element;
  const isPlain =
    content.kind === "simple" &&
    !element.nullIfBad &&
    content.nil?.kind !== "logicalValue" &&
    !content.emptyPolicy &&
    element.defaultValue === undefined &&
    occurs.kind !== "stopValue" &&
    (occurs.kind === "once" || !canVanish(element)) &&
    statements.tests.length + statements.setVariables.length === 0 &&
    facts.needs.parse.of(owner, element).size === 0;
  return isPlain ? formOf(facts, content) : undefined;
}
