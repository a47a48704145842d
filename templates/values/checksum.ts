import { isBigInteger, valueType } from "../../generator/schema/value-type.js";
import { trailerBitsOf } from "../../generator/terms/layer.js";
import type { LayerUse } from "../../generator/terms/term.js";
import { code, Imported, joined, rt, verbatim, type Operand } from "../code/code.js";
import type { Place } from "../context/place.js";
import { littleEndianOf } from "../expressions/settings.js";
import { assignVariable } from "../expressions/variables.js";

/* The checksum of a layer's content: the bytes that follow it, or the value of a variable. */

/** Checks, writes or hands on the checksum of the bytes from `start` to here. */
export function processChecksum(place: Place, layer: LayerUse, start: Operand): void {
  const { out, state, position } = place;
  const definition = new Imported(layer.definition);
  const range = joined([place.bytes, code`${start} / 8`, code`${position} / 8`]);
  const computed = out.constant("checksum", code`${definition}.checksum!.of(${range})`);
  for (const variable of layer.results) {
    const isBig = isBigInteger(valueType(variable.primitive));
    assignVariable(place, variable, isBig ? code`BigInt(${computed})` : computed);
  }
  const bits = trailerBitsOf(layer);
  if (bits === 0) return;
  const littleEndian = littleEndianOf(place, layer.checksumOrder!, false);
  const accessor = verbatim(`Uint${bits}`);
  if (place.unparses) {
    place.reserve(bits);
    out.line(code`${place.view}.set${accessor}(${position} / 8, ${computed}, ${littleEndian});`);
  } else {
    place.require(code`${position} + ${bits}`, `${bits / 8} byte(s) of ${layer.definition.name}`);
    const stored = out.constant(
      "stored",
      code`${place.view}.get${accessor}(${position} / 8, ${littleEndian})`,
    );
    const fault = code`${rt.checksumFault}(${definition}, ${stored}, ${computed})`;
    out.if(code`${stored} !== ${computed}`, () =>
      place.exit(code`${state}.failWith(${place.site()}, ${position}, ${fault})`),
    );
  }
  place.advance(bits);
}
