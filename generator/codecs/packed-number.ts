import { Fault, quote } from "../../runtime-min/core/errors.js";
import type { PackedFormat, PackedRep } from "../../runtime-min/numbers/packed-decimal.js";
import { splitList } from "../../runtime-min/text/literal.js";
import type { Properties } from "../schema/properties.js";

type SignCodes = [positive: number, negative: number, unsigned: number, zero: number];

function parseSignCodes(text: string): SignCodes {
  const codes = splitList(text);
  if (/^[ACEF] [BD] F [ACEF0]$/.test(codes.join(" "))) {
    return codes.map((code) => parseInt(code, 16)) as SignCodes;
  }
  throw new Fault(
    `${quote(text)} must list the signs for positive (A, C, E or F), negative (B or D), ` +
      "unsigned (F) and zero (A, C, E, F or 0)",
    "schema",
  );
}

function nibbleSet(...nibbles: number[]): number {
  return nibbles.reduce((set, nibble) => set | (1 << nibble), 0);
}

/**
 * Plans the digits of a packed number or calendar (section 13.7).
 *
 * @param signed If false, the unsigned nibble is written (section 13.7.1.5).
 */
export function planPacked(properties: Properties, rep: PackedRep, signed = true): PackedFormat {
  if (rep !== "packed") {
    // The policy applies, but there are no alternatives for it to tolerate.
    properties.oneOf("binaryNumberCheckPolicy", ["strict", "lax"], "lax");
    const written = { positiveSign: 0, negativeSign: 0, zeroSign: 0 };
    return { rep, ...written, positiveSigns: 0, negativeSigns: 0, zeroSigns: 0 };
  }
  const [positive, negative, unsigned, zero] = properties.parse(
    "binaryPackedSignCodes",
    parseSignCodes,
  );
  const strict = properties.oneOf("binaryNumberCheckPolicy", ["strict", "lax"]) === "strict";
  return {
    rep,
    positiveSign: signed ? positive : unsigned,
    negativeSign: negative,
    zeroSign: signed ? zero : unsigned,
    positiveSigns: strict ? nibbleSet(positive, unsigned) : nibbleSet(0xa, 0xc, 0xe, 0xf),
    negativeSigns: strict ? nibbleSet(negative) : nibbleSet(0xb, 0xd),
    zeroSigns: nibbleSet(strict ? zero : 0),
  };
}

/** Daffodil writes zero with the negative sign, and reads the sign for zero as any positive one. */
export function withDaffodilSigns(format: PackedFormat): PackedFormat {
  const positiveSigns = format.positiveSigns | (format.zeroSigns & ~nibbleSet(0));
  return { ...format, zeroSign: format.negativeSign, positiveSigns };
}
