import type { SimpleContent } from "../../generator/terms/term.js";
import { code, Declaration, joined, Local, rt, type Code } from "../code/code.js";
import { plus } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import { decoderOf } from "../expressions/plain-text.js";

function speller({ program }: Place, length: number): Declaration {
  const [units, bytes, at] = ["units", "bytes", "at"].map((hint) => new Local(hint));
  const codes = Array.from(
    { length },
    (_, index) => code`${units}[${bytes}[${plus(at!, index)}]!]!`,
  );
  const parameters = code`${units}: Uint16Array, ${bytes}: Uint8Array, ${at}: number`;
  return program.once(
    `speller ${length}`,
    () =>
      new Declaration(
        { file: "formats", hint: `textOf${length}Bytes`, kind: "function" },
        (self) =>
          code`function ${self}(${parameters}): string {\nreturn String.fromCharCode(${joined(codes)});\n}`,
      ),
  );
}

/** A short field of constant length in a single-byte encoding, as one call of the engine's. */
export function spellText(place: Place, content: SimpleContent): Code | undefined {
  const { fast } = place.plan;
  const length = fast.spelledLength(content);
  if (!length || place.residue !== 0) return undefined;
  const charset = fast.byteCharset(content)!;
  const units = place.built(
    `${charset.name} units`,
    code`${rt.unitsOfBytes}(${decoderOf(place, charset)})`,
  );
  return code`${speller(place, length)}(${units}, ${place.bytes}, ${place.byteIndex()})`;
}
