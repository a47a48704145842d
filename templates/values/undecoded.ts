import type { RuntimeName } from "../../generator/codecs/plan.js";
import type { Codec, SimpleContent } from "../../generator/terms/term.js";
import type { Charset } from "../../runtime-min/charsets/charset.js";
import {
  code,
  Declaration,
  Imported,
  joined,
  Local,
  rt,
  type Code,
  type Operand,
} from "../code/code.js";
import type { Place } from "../context/frame.js";
import type { Field } from "./text.js";
import { plus } from "../code/writer.js";

/* Text whose value is made straight from its bytes, without a decoded block to slice. */

/** Those that make a `QuickCodec`. */
const quickCodecs: readonly RuntimeName[] = [
  "standardNumberCodec",
  "zonedNumberCodec",
  "patternCalendarCodec",
  "wordedCalendarCodec",
];

export function isQuick({ factory }: Codec): boolean {
  return quickCodecs.includes(factory);
}

/** The encoding of a field that is whole bytes, some of which are characters by themselves. */
function byteCharsetOf({ program }: Place, content: SimpleContent): Charset | undefined {
  const { representation: text, length } = content;
  const { fastPaths, tunables } = program.analysis;
  if (!fastPaths || tunables.maximumSimpleElementSizeInCharacters < Infinity) return undefined;
  if (text.kind !== "text" || text.escape) return undefined;
  const isInBytes =
    length.kind === "delimited" || ("unitInBits" in length && length.unitInBits % 8 === 0);
  return isInBytes && text.encoding.charset?.byteTable ? text.encoding.charset : undefined;
}

function isTrimmed({ representation }: SimpleContent): boolean {
  return representation.kind === "text" && representation.trims;
}

export function canReadQuickly(place: Place, content: SimpleContent, codec: Codec): boolean {
  return isQuick(codec) && byteCharsetOf(place, content) !== undefined;
}

/** What a codec's quick path makes of the field: undefined where the text must be parsed. */
export function readQuickly(field: Field, content: SimpleContent, codec: Operand): Code {
  const { place, lengthInBits, valueStart, valueEnd } = field;
  const charset = byteCharsetOf(place, content)!;
  const table = code`${new Imported(charset)}.byteTable!`;
  const isFixed = place.residue === 0 && typeof lengthInBits === "number" && !isTrimmed(content);
  if (isFixed && lengthInBits === 8 && codec instanceof Declaration) {
    const values = place.program.built("valueOfByte", code`${rt.readEachByte}(${codec}, ${table})`);
    return code`${values}[${place.bytes}[${place.byteIndex()}]!]`;
  }
  const inBytes = (position: Operand) =>
    position instanceof Local ? code`${position} / 8` : code`(${position}) / 8`;
  const range = isFixed
    ? [place.byteIndex(), place.byteIndex(lengthInBits / 8)]
    : [valueStart, valueEnd].map(inBytes);
  return code`${codec}.read(${joined([place.bytes, ...range, table])})`;
}

/** Up to so many characters are spelled out sooner than sliced. Translating a block costs more. */
const maxSpelled = { ascii: 8, translated: 32 };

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
export function spellText(field: Field, content: SimpleContent): Code | undefined {
  const { place, lengthInBits } = field;
  const charset = byteCharsetOf(place, content);
  if (charset?.widthInBits !== 8 || isTrimmed(content) || place.residue !== 0) return undefined;
  const most = charset.byteTable![0x41] === 0x41 ? maxSpelled.ascii : maxSpelled.translated;
  if (typeof lengthInBits !== "number" || lengthInBits === 0 || lengthInBits > most * 8)
    return undefined;
  const units = place.program.built("units", code`${rt.unitsOfBytes}(${new Imported(charset)})`);
  return code`${speller(place, lengthInBits / 8)}(${units}, ${place.bytes}, ${place.byteIndex()})`;
}
