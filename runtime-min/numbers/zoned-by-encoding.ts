import { findBuiltInCharset, findExtraCharset } from "../charsets/by-name.js";
import type { Charset } from "../charsets/charset.js";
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
  extra: readonly Charset[] = [],
): TextCodec<T> {
  const charset = findExtraCharset(encoding, extra) ?? findBuiltInCharset(encoding, "fixed");
  const overpunched = overpunchedDigits(charset, format.style);
  return zonedNumberCodec({ ...format, overpunched });
}
