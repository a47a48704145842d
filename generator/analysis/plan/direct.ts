import { maxLongDigits } from "../../../runtime-min/converters/long-digits.js";
import type { ZonedNumberFormat } from "../../../runtime-min/numbers/zoned-number.js";
import { isInAnyOrder } from "../record-routes.js";
import { numberLimits } from "../../codecs/number-domain.js";
import type { RuntimeName } from "../../codecs/plan.js";
import { defaultTunables } from "../../schema/tunables.js";
import { isBigInteger } from "../../schema/value-type.js";
import { fixedLengthInBits } from "../../terms/length.js";
import type { ComplexType, ElementTerm, SimpleContent } from "../../terms/term.js";
import { anywhereWithin, canVanish } from "../../terms/traits.js";
import type { Facts } from "./facts.js";
import type { RecordPlan } from "./records.js";

const holdsXml = anywhereWithin((term) => term.kind === "element" && !!term.holdsXml);
import { byteCharsetOf, hasSmallDigits, undecodedCharsetOf } from "./values.js";

/* What can go from the data to an output with no object, string or bigint between. */

/** Whether the parser finds the elements inside a term in the order of the infoset. */
const isOutOfOrder = anywhereWithin(isInAnyOrder);

/** Daffodil's rules look at the nodes, and its text has forms of its own. */
export function canWriteDirectly({ tunables }: Facts, records: RecordPlan): boolean {
  return (
    !tunables.daffodilCompatibility &&
    !tunables.infosetIncludeDataType &&
    !holdsXml(records.element) &&
    !(records.areRead && records.route.length > 0) &&
    !records.element.hidden &&
    !isOutOfOrder(records.element)
  );
}

/**
 * How a value is handed over: as the bytes of text or of hexBinary; as digits and a scale, from
 * binary or from text; as the halves of 64 bits; or as the fields of a calendar, from text, nibbles or a count.
 */
export type RawForm =
  | "text"
  | "utf16"
  | "packedCalendar"
  | "bytes"
  | "binaryDigits"
  | "textDigits"
  | "halves"
  | "calendar"
  | "epoch";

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
    const isUtf16 = undecodedCharsetOf(facts, content)?.name.startsWith("UTF-16");
    if (isUtf16 && conversion.kind === "none") return "utf16";
    if (!byteCharsetOf(facts, content)) return undefined;
    if (conversion.kind !== "codec") return "text";
    const { factory, settings } = conversion.codec;
    if (!settings.every((each) => typeof each === "string")) return undefined;
    if (calendarCodecs.includes(factory)) return "calendar";
    return isWide && digitCodecs.includes(factory) ? "textDigits" : undefined;
  }
  if (conversion.kind === "codec" && conversion.codec.factory === "epochCalendarCodec")
    return "epoch";
  if (conversion.kind === "codec" && representation.kind === "packed")
    return calendarCodecs.includes(conversion.codec.factory) ? "packedCalendar" : undefined;
  if (!isWide || !["none", "decimal"].includes(conversion.kind)) return undefined;
  if (hasSmallDigits(content)) return "binaryDigits";
  if (fixedLengthInBits(length) !== 64) return undefined;
  return conversion.kind === "none" ? "halves" : "binaryDigits";
}

/** A number that may be too long for a double. With up to `digits` digits, it is within its type. */
export interface LongNumber {
  readonly digits: number;
  readonly isSigned: boolean;
  readonly scale: number;
}

/** For an element that has a raw form. Undefined unless it is a packed, zoned or 64-bit number. */
export function longNumberOf({ tunables }: Facts, content: SimpleContent): LongNumber | undefined {
  const { representation, conversion, type, length } = content;
  const bits = fixedLengthInBits(length) ?? Infinity;
  const zoned =
    conversion.kind === "codec" &&
    conversion.codec.factory === "zonedNumberCodec" &&
    (conversion.codec.format as ZonedNumberFormat);
  const isBinary = representation.kind === "packed" || representation.kind === "integer";
  const isLong = zoned ? bits > 15 * 8 : isBinary && conversion.kind !== "codec" && bits >= 64;
  const scale = zoned ? zoned.scale : conversion.kind === "decimal" ? conversion.virtualPoint : 0;
  const hasScale = scale === 0 || (scale > 0 && type.primitive === "decimal");
  const isFree = numberLimits(tunables).maxNumberDigits === undefined;
  if (!isLong || !hasScale || !isFree) return undefined;
  const { min, max } = zoned ? zoned.domain : type;
  const isSigned = (min === undefined || min < 0) && (!isBinary || representation.signed);
  const bounds = [max, isSigned && min !== undefined ? -min : undefined].filter(
    (each) => each !== undefined,
  );
  const digits = Math.min(
    maxLongDigits,
    ...bounds.map((bound) => String(BigInt(bound) + 1n).length - 1),
  );
  return { digits, isSigned, scale };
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
