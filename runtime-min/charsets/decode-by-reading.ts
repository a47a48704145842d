import { CODE_POINT, FIRST_PAIR, WIDTH_SHIFT, type Charset } from "./charset.js";
import { textOfUnits, unitBlock, UNITS_PER_BLOCK } from "./code-units.js";

/** `Charset.decode` in terms of `Charset.read`, so that the two cannot disagree. */
export function decodeByReading(
  read: Charset["read"],
  bytes: Uint8Array,
  start: number,
  end: number,
  pairs?: readonly string[],
): string {
  const units = unitBlock(UNITS_PER_BLOCK);
  let text = "";
  let count = 0;
  for (let position = start, found = 0; (found = read(bytes, position, end, found)) >= 0;) {
    position += found >> WIDTH_SHIFT;
    let unit = found & CODE_POINT;
    if (unit > 0xffff) {
      const pair = unit < FIRST_PAIR ? undefined : pairs?.[unit - FIRST_PAIR];
      units[count++] = pair ? pair.charCodeAt(0) : 0xd7c0 + (unit >> 10);
      unit = pair ? pair.charCodeAt(1) : 0xdc00 | (unit & 0x3ff);
      if (count === UNITS_PER_BLOCK) {
        text += textOfUnits(units);
        count = 0;
      }
    }
    units[count++] = unit;
    if (count === UNITS_PER_BLOCK) {
      text += textOfUnits(units);
      count = 0;
    }
  }
  const rest = unitBlock(count);
  for (let index = 0; index < count; index++) rest[index] = units[index]!;
  return text + textOfUnits(rest);
}
