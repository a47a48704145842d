import { findBuiltInCharset } from "../charsets/by-name.js";
import type { TextCodec } from "../text/codec.js";
import type { NumericValue } from "./numeral.js";
import { overpunchedDigits, type ZonedSignStyle } from "./overpunch.js";
import { zonedNumberCodec, type ZonedNumberFormat } from "./zoned-number.js";

export type ZonedByEncodingFormat = Omit<ZonedNumberFormat, "overpunched"> & {
  readonly style: ZonedSignStyle | undefined;
};

/** A zoned number whose encoding is an expression. It stands apart, as it needs every charset. */
export function zonedByEncodingCodec<T extends NumericValue = NumericValue>(
  format: ZonedByEncodingFormat,
  encoding: string,
): TextCodec<T> {
  const overpunched = overpunchedDigits(findBuiltInCharset(encoding, "fixed"), format.style);
  return zonedNumberCodec({ ...format, overpunched });
}
