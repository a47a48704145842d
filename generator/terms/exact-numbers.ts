import type { Value } from "../../runtime-min/core/simple-types.js";
import type { NumberDomain } from "../../runtime-min/numbers/numeral.js";
import { isBigInteger, withinSafeIntegers } from "../schema/value-type.js";
import type { Conversion, ElementTerm } from "./term.js";

/* The option `int64: "number"`, which holds integers of any width as doubles. */

function givingNumbers(conversion: Conversion): Conversion {
  if (conversion.kind !== "codec") return conversion;
  const format = conversion.codec.format as { readonly domain: NumberDomain };
  const domain: NumberDomain = { ...format.domain, kind: "integer" };
  return { ...conversion, codec: { ...conversion.codec, format: { ...format, domain } } };
}

/** The values that the schema gives a meaning: the default, nils and stop values. */
function constantsOf({ defaultValue, occurs, content }: ElementTerm): (Value | null | undefined)[] {
  const nil = "nil" in content ? content.nil : undefined;
  return [
    defaultValue,
    ...(nil?.kind === "logicalValue" ? nil.values : []),
    ...(occurs.kind === "stopValue" ? occurs.values : []),
  ];
}

/** A field whose value is a `number`, unless the schema itself needs one that no double holds. */
export function heldAsNumber(element: ElementTerm): ElementTerm {
  const { content } = element;
  if (content.kind !== "simple" || !isBigInteger(content.type)) return element;
  if (!constantsOf(element).every((each) => Number.isSafeInteger(Number(each ?? 0))))
    return element;
  const types = { type: withinSafeIntegers(content.type), wideType: content.type };
  return {
    ...element,
    content: { ...content, ...types, conversion: givingNumbers(content.conversion) },
  };
}
