import { CODE_POINT, MALFORMED, WIDTH_SHIFT, type Charset } from "./charset.js";

/**
 * `Charset.trimmerOf` for an encoding in which the bytes from `lowestTrailByte` up may be the end
 * of a longer character. Only reading from the start tells them from padding.
 */
export function trimByReading(
  { read, shifts }: Pick<Charset, "read" | "shifts">,
  lowestTrailByte: number,
): NonNullable<Charset["trimmerOf"]> {
  return (character, byte) => {
    if (byte >= 0 && byte < lowestTrailByte) return undefined;
    const codePoint = character.codePointAt(0);
    return (bytes, start, end) => {
      let kept = start;
      for (let found = 0; (found = read(bytes, start, end, found)) >= 0;) {
        const isPad =
          byte < 0
            ? (found & (CODE_POINT | MALFORMED)) === codePoint
            : found >> WIDTH_SHIFT === 8 && bytes[start / 8] === byte;
        start += found >> WIDTH_SHIFT;
        if (!isPad) kept = start;
      }
      // A raw pad byte may look like the start of a character.
      if (end - start === 8 && bytes[start / 8] === byte) return kept;
      return end - start < 8 || shifts?.fills(bytes, start, end) ? kept : end;
    };
  };
}
