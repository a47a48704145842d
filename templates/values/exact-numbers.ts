import type { ValueType } from "../../generator/schema/value-type.js";
import { code, rt, type Operand } from "../code/code.js";
import type { Place } from "../context/place.js";

/* Wide integers that the option `int64` holds as `number`. */

/**
 * Ends the parse unless `value`, which may have been rounded, is within `type`. `readExactly` gives
 * it as a bigint, and may fail as usual for data that is no value at all.
 */
export function requireExact(
  place: Place,
  value: Operand,
  { min, max }: ValueType,
  readExactly: () => Operand,
): void {
  const { out, state } = place;
  out.if(code`!(${value} >= ${Number(min)} && ${value} <= ${Number(max)})`, () => {
    const fault = code`${rt.inexactFault}(${readExactly()})`;
    place.exit(code`${state}.failWith(${place.site()}, ${place.here}, ${fault})`);
  });
}
