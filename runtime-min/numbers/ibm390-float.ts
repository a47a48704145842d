import { Fault } from "../core/errors.js";

/*
 * IBM hexadecimal floating point: a sign bit, 7 bits of a power of 16 with a bias of 64, and a
 * fraction below 1 in the remaining bits.
 */

const EXPONENT_BIAS = 64;
const MAX_BIASED_EXPONENT = 127;

/** The nearest double. A 32-bit value is exact, but may lie beyond the range of xs:float. */
export function ibm390ToNumber(bits: bigint, lengthInBits: 32 | 64): number {
  const fractionLengthInBits = lengthInBits - 8;
  const head = Number(BigInt.asUintN(8, bits >> BigInt(fractionLengthInBits)));
  const fraction = Number(BigInt.asUintN(fractionLengthInBits, bits));
  const magnitude = fraction * 2 ** (4 * ((head & 0x7f) - EXPONENT_BIAS) - fractionLengthInBits);
  return head & 0x80 ? -magnitude : magnitude;
}

function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 === 1 ? rounded - 1 : rounded;
}

/** The bits of the nearest value, as an unsigned integer. */
export function numberToIbm390(value: number, lengthInBits: 32 | 64): bigint {
  if (typeof value !== "number") {
    throw new Fault(`a floating-point number is needed, but found a value of type ${typeof value}`);
  }
  const fractionLengthInBits = lengthInBits - 8;
  const magnitude = Math.abs(value);
  const fractionFor = (biased: number): number =>
    roundHalfEven(magnitude * 2 ** (fractionLengthInBits - 4 * (biased - EXPONENT_BIAS)));
  // The estimate is never too high, whichever way the logarithm rounds.
  let exponent = Math.max(Math.floor(Math.log2(magnitude) / 4) + EXPONENT_BIAS, 0);
  while (exponent <= MAX_BIASED_EXPONENT && fractionFor(exponent) >= 2 ** fractionLengthInBits) {
    exponent++;
  }
  const fraction = fractionFor(exponent);
  if (!(exponent <= MAX_BIASED_EXPONENT) || (fraction === 0 && magnitude !== 0)) {
    throw new Fault(`${value} has no representation when binaryFloatRep is "ibm390Hex"`);
  }
  const sign = value < 0 || Object.is(value, -0) ? 0x80 : 0;
  return (BigInt(sign | exponent) << BigInt(fractionLengthInBits)) | BigInt(fraction);
}
