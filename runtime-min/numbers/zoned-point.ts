import type { TextCodec } from "../text/codec.js";
import type { NumericValue } from "./numeral.js";
import { zonedNumberCodec, type ZonedNumberFormat } from "./zoned-number.js";

/** A zoned number whose decimal point takes a character, by dfdlc:zonedPoint. */
export function zonedPointCodec<T extends NumericValue = NumericValue>(
  format: ZonedNumberFormat & { readonly point: string },
): TextCodec<T> {
  const { point, scale } = format;
  const digits = zonedNumberCodec<T>(format);
  return {
    parse(text) {
      const at = text.length - scale - 1;
      return text[at] === point ? digits.parse(text.slice(0, at) + text.slice(at + 1)) : undefined;
    },
    format(value) {
      const text = digits.format(value);
      return text.slice(0, text.length - scale) + point + text.slice(text.length - scale);
    },
  };
}
