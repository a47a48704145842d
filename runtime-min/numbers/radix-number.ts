import { Fault } from "../core/errors.js";
import type { TextCodec } from "../text/codec.js";
import { checkDigitCount, domainInteger, integerInDomain, type NumberDomain } from "./numeral.js";

export type RadixNumberFormat = { readonly domain: NumberDomain; readonly base: 2 | 8 | 16 };

const BIGINT_PREFIXES = { 2: "0b", 8: "0o", 16: "0x" };

/** An integer with a textStandardBase other than 10, which has no sign (section 13.6.2). */
export function radixNumberCodec<T extends number | bigint = number | bigint>({
  domain,
  base,
}: RadixNumberFormat): TextCodec<T> {
  const max = Number(domain.max ?? Infinity);
  const parse = (text: string): number | bigint | undefined => {
    if (text === "") return undefined;
    let value = 0;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      const digit = code <= 0x39 ? code - 0x30 : code >= 0x41 ? (code | 0x20) - 0x57 : -1;
      if (digit < 0 || digit >= base) return undefined;
      value = value * base + digit;
    }
    const isExact = Number.isSafeInteger(value);
    if (domain.kind === "integer" && isExact) return value <= max ? value : undefined;
    if (domain.max === undefined) checkDigitCount(text.length, domain.maxNumberDigits);
    else if (value === Infinity) return undefined;
    if (!isExact) return integerInDomain(BIGINT_PREFIXES[base] + text, domain);
    return value <= max ? BigInt(value) : undefined;
  };
  return {
    parse: parse as TextCodec<T>["parse"],
    format(value) {
      if ((typeof value === "number" || typeof value === "bigint") && value < 0) {
        throw new Fault(`a negative number cannot be written when textStandardBase is ${base}`);
      }
      return domainInteger(value, domain).toString(base);
    },
  };
}
