import type { UserFunction } from "dfdlc";

/** The check digit of a card number (ISO/IEC 7812-1). */
export const luhn: UserFunction = {
  kind: "function",
  namespace: "urn:example:terminal",
  name: "luhn",
  parameters: ["string"],
  result: "int",
  evaluate(digits: string) {
    if (!/^\d+$/.test(digits)) throw new Error(`"${digits}" is not all digits`);
    const sum = [...digits].reverse().reduce((total, digit, index) => {
      const weighted = Number(digit) * (index % 2 === 0 ? 2 : 1);
      return total + (weighted > 9 ? weighted - 9 : weighted);
    }, 0);
    return (10 - (sum % 10)) % 10;
  },
};
