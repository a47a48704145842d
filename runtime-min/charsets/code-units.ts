/** Text is built this many code units at a time: few enough to pass as arguments. */
export const UNITS_PER_BLOCK = 64;

const blocks: number[][] = [];

/**
 * A shared array of exactly `count` units, for `textOfUnits`. There is one for each length, since
 * resizing or slicing an array would cost more than making a short string does.
 */
export function unitBlock(count: number): number[] {
  return (blocks[count] ??= Array.from({ length: count }, () => 0));
}

export function textOfUnits(units: number[]): string {
  return String.fromCharCode.apply(null, units);
}

/** The characters from U+0000 up to `end`, with which many code pages begin. */
export function firstCharacters(end: number): string {
  return textOfUnits(Array.from({ length: end }, (_, unit) => unit));
}

export function isSurrogateUnit(unit: number): boolean {
  return unit >= 0xd800 && unit <= 0xdfff;
}

export function startsSurrogatePair(text: string, index: number): boolean {
  return (
    (text.charCodeAt(index) & 0xfc00) === 0xd800 && (text.charCodeAt(index + 1) & 0xfc00) === 0xdc00
  );
}

const highSurrogate = /[\ud800-\udbff]/;

/** The characters in the text, a surrogate pair being one. */
export function countEncodedCharacters(text: string): number {
  // A regular expression rules out a long one-byte string at once, but costs more than a short loop.
  if (text.length > 12 && !highSurrogate.test(text)) return text.length;
  let count = text.length;
  for (let index = 0; index < text.length; index++) {
    if (startsSurrogatePair(text, index)) count--;
  }
  return count;
}

const loneSurrogate = /\p{Surrogate}/u;

/** The index of the first unpaired surrogate, which no Unicode encoding maps, or -1. */
export function findLoneSurrogate(text: string): number {
  return text.search(loneSurrogate);
}
