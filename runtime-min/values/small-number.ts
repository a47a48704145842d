/* Numbers of up to 15 digits, which a double holds exactly and tells apart. */

export const SMALL_LIMIT = 1e15;

/** All that are exact, so that dividing by one rounds correctly. */
export const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
  1e18, 1e19, 1e20, 1e21, 1e22,
];

/** `magnitude` divided by ten to the power of `places`, which are as few as can be. */
export interface SmallNumber {
  readonly negative: boolean;
  readonly magnitude: number;
  readonly places: number;
}

/** The shortest decimal that identifies the double. */
export function smallFromDouble(value: number): SmallNumber | undefined {
  const size = Math.abs(value);
  for (let places = 0; places < POWERS_OF_TEN.length; places++) {
    const unit = POWERS_OF_TEN[places]!;
    const magnitude = Math.floor(size * unit + 0.5);
    if (!(magnitude < SMALL_LIMIT)) break;
    if (magnitude / unit === size) return { negative: 1 / value < 0, magnitude, places };
  }
  return undefined;
}

/** The text is digits, with an optional minus sign and inner point. */
export function smallFromDecimal(text: string): SmallNumber | undefined {
  const { length } = text;
  if (length === 0 || length > 17) return undefined;
  const start = length > 1 && text.charCodeAt(0) === 0x2d ? 1 : 0;
  let magnitude = 0;
  let places = 0;
  let code = 0;
  for (let at = start; at < length; at++) {
    code = text.charCodeAt(at);
    if (code >= 0x30 && code <= 0x39) magnitude = magnitude * 10 + (code - 0x30);
    else if (code === 0x2e && places === 0 && at > start && at < length - 1)
      places = length - 1 - at;
    else return undefined;
  }
  if (magnitude >= SMALL_LIMIT) return undefined;
  for (; code === 0x30 && places > 0 && magnitude % 10 === 0; places--) magnitude /= 10;
  return { negative: start > 0 && magnitude > 0, magnitude, places };
}

export function signedMagnitude({ negative, magnitude }: SmallNumber): number {
  return negative ? 0 - magnitude : magnitude;
}

/** The magnitude times ten to the power of `scale`, or -1 unless that is whole and small. */
export function scaledMagnitude({ magnitude, places }: SmallNumber, scale: number): number {
  if (scale < places || scale - places >= POWERS_OF_TEN.length) return -1;
  const scaled = magnitude * POWERS_OF_TEN[scale - places]!;
  return scaled < SMALL_LIMIT ? scaled : -1;
}

/** The same with its sign, or NaN. */
export function scaledValue(number: SmallNumber | undefined, scale: number): number {
  const magnitude = number ? scaledMagnitude(number, scale) : -1;
  if (magnitude < 0) return NaN;
  return number!.negative ? 0 - magnitude : magnitude;
}

/** Zero has no digits. */
export function digitCount(magnitude: number): number {
  let count = 0;
  while (magnitude >= POWERS_OF_TEN[count]!) count++;
  return count;
}

/** Puts the codes of `count` digits before `end`, and returns the part of `magnitude` above them. */
export function spellDigits(
  units: number[],
  end: number,
  magnitude: number,
  count: number,
): number {
  const start = end - count;
  // Dividing a 32-bit integer takes a fraction of the time.
  while (magnitude > 0x7fffffff && end > start) {
    const higher = Math.floor(magnitude / 10);
    units[--end] = 0x30 + ((magnitude - higher * 10) | 0);
    magnitude = higher;
  }
  if (end === start) return magnitude;
  let rest = magnitude | 0;
  while (end > start) {
    const higher = (rest / 10) | 0;
    units[--end] = 0x30 + rest - higher * 10;
    rest = higher;
  }
  return rest;
}
