import { Fault, quote } from "./errors.js";

/** Remembers the last result, for what is built from properties that are expressions. */
export function memoized<Settings extends unknown[], Result>(
  build: (...settings: Settings) => Result,
): (...settings: Settings) => Result {
  let last: Settings | undefined;
  let result: Result;
  return (...settings) => {
    let same = last !== undefined;
    for (let at = 0; same && at < settings.length; at++) same = settings[at] === last![at];
    if (!same) {
      result = build(...settings);
      last = settings.slice() as Settings;
    }
    return result;
  };
}

/** Reads a dfdl:byteOrder, given the component's bit order (section 11.3). */
export function isLittleEndian(byteOrder: string, leastSignificantBitFirst = false): boolean {
  if (byteOrder === "littleEndian") return true;
  if (byteOrder !== "bigEndian") throw new Fault(`${quote(byteOrder)} is no byte order`, "schema");
  if (!leastSignificantBitFirst) return false;
  throw new Fault("bigEndian cannot go with bitOrder leastSignificantBitFirst", "schema");
}

export function isIbm390Float(binaryFloatRep: string): boolean {
  if (binaryFloatRep === "ieee" || binaryFloatRep === "ibm390Hex") return binaryFloatRep !== "ieee";
  throw new Fault(`${quote(binaryFloatRep)} is no binaryFloatRep`, "schema");
}

/** Checks that the bit order changes only between bytes, and returns the new one. */
export function changeBitOrder(before: boolean, after: boolean, position: number): boolean {
  if (before === after || position % 8 === 0) return after;
  throw new Fault("bitOrder can change only on a byte boundary", "schema");
}
