import type { SimpleContent, TextRepresentation } from "../../generator/terms/term.js";
import { code, joined, rt, type Code, type Operand } from "../code/code.js";
import { any } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import { rangeDecoderOf } from "../expressions/plain-text.js";
import { charsetOf, escapeSchemeOf, fillByteFor, paddingOf } from "../expressions/settings.js";
import { alignText } from "../framing/alignment.js";
import { checkCharacters } from "../framing/length-pattern.js";
import { extentTo, type Extent, type Room } from "../framing/lengths.js";
import { noteLength, noteRange } from "../framing/measures.js";
import { spellText } from "./spelled-text.js";

/* The text of a simple element: its padding and escapes (sections 13.2 to 13.4). */

/** The content of a simple element, and the part of it that is no padding. */
export interface Field extends Extent {
  readonly valueStart: Operand;
  readonly valueEnd: Operand;
  /** For text. */
  readonly charset?: Operand;
}

interface Trimming {
  readonly start: (from: Operand, to: Operand) => Operand;
  readonly end: (from: Operand, to: Operand) => Operand;
  readonly rightPad: Operand | undefined;
}

function trimmingOf(
  place: Place,
  content: SimpleContent,
  text: TextRepresentation,
  charset: Operand,
): Trimming {
  const { trims, justification, padCharacter } = text;
  const pad = trims ? paddingOf(place, text, charset) : undefined;
  const rightPad = justification === "right" ? undefined : pad;
  const keepsDigit =
    content.conversion.kind === "codec" && /^(0|%#x0*30;|%#0*48;)$/.test(padCharacter);
  const trim = (trimmer: Operand, from: Operand, to: Operand) =>
    code`${trimmer}(${joined([pad, place.state, from, to])})`;
  const [ofText, ofNumber] =
    place.waits && content.length.kind === "delimited"
      ? [rt.resumeTrimStart, rt.resumeTrimZeros]
      : [rt.trimStart, rt.trimZeros];
  return {
    start: (from, to) =>
      pad && justification !== "left" ? trim(keepsDigit ? ofNumber : ofText, from, to) : from,
    end: (from, to) => (rightPad ? trim(rt.trimEnd, from, to) : to),
    rightPad,
  };
}

export function scanCall(
  place: Place,
  text: Pick<TextRepresentation, "encoding">,
  charset: Operand,
  from: Operand,
): Code {
  const { scope, state } = place;
  if (place.plan.fast.scansBytes(text.encoding)) return code`${scope}.scanBytes(${state}, ${from})`;
  return code`${rt.scanText}(${state}, ${from}, ${scope}, ${charset})`;
}

/** The bytes of a string that is looked for among those seen before. */
export function repeatedLengthAt(place: Place, content: SimpleContent): number | undefined {
  const isEligible = place.sink.sharesStrings && !place.waits && place.residue === 0;
  return isEligible ? place.plan.fast.repeatedLength(content) : undefined;
}

/** `findSpecified` finds content that is not delimited, given what aligns its start. */
export function findText(
  outer: Place,
  content: SimpleContent,
  text: TextRepresentation,
  findSpecified: (aligned: (start: Place) => Place) => Extent,
): Field {
  const { out, state } = outer;
  const charset = charsetOf(outer, text.encoding);
  const aligned = (start: Place) => alignText(start, outer.term.framing, text.encoding);
  const trimming = trimmingOf(outer, content, text, charset);
  const named = (hint: string, trimmed: Operand, whole: Operand) =>
    trimmed === whole ? whole : out.constant(hint, trimmed);
  let extent: Extent;
  if (content.length.kind === "delimited") {
    const place = aligned(outer);
    // Padding may look like a delimiter, so the scan starts after it.
    const from = trimming.start(place.position, code`${state}.limit`);
    if (text.escape) {
      const scheme = escapeSchemeOf(place, text, charset);
      const operands = joined([state, from, place.scope, trimming.rightPad]);
      const end = place.decided("end", code`${scheme}.scan(${operands})`);
      const { expected } = text.escape;
      if (expected) place.failIf(code`${end} < 0`, expected);
      const valueStart = named("valueStart", from, place.position);
      const valueEnd = out.constant("valueEnd", code`${valueStart} + ${state}.valueLengthInBits`);
      return { ...extentTo(place, end), valueStart, valueEnd, charset };
    }
    extent = extentTo(place, place.decided("end", scanCall(place, text, charset, from)));
  } else {
    extent = findSpecified(aligned);
  }
  const start = extent.place.here;
  if (repeatedLengthAt(extent.place, content)) {
    // Only a string that is new is trimmed, so this is left to the place that decodes it.
    const valueStart = trimming.start(start, extent.end);
    return { ...extent, valueStart, valueEnd: trimming.end(valueStart, extent.end), charset };
  }
  const valueStart = named("valueStart", trimming.start(start, extent.end), start);
  const valueEnd = named("valueEnd", trimming.end(valueStart, extent.end), extent.end);
  return { ...extent, valueStart, valueEnd, charset };
}

export function readText(
  field: Field,
  content: SimpleContent,
  text: TextRepresentation,
  hint: string,
): Operand {
  const { length } = content;
  const { place, valueStart, valueEnd, charset } = field;
  const { out, state } = place;
  const range = joined([state, charset, valueStart, valueEnd]);
  const isInBytes = "unitInBits" in length ? length.unitInBits > 0 : length.kind === "endOfParent";
  // A length in bytes may cut the last character short (section 11.2.1.2). Daffodil replaces it.
  const dropsFragment = isInBytes && !place.plan.tunables.daffodilCompatibility;
  const decode = rangeDecoderOf(place, text.encoding.charset, !dropsFragment);
  const decoded = out.constant(
    hint,
    text.escape ||
      (length.kind === "pattern" &&
        !text.trims &&
        !place.plan.fast.automaton(length.pattern, text.encoding))
      ? code`${state}.text`
      : (spellText(field.place, content) ?? code`${decode}(${range})`),
  );
  checkCharacters(place, "maximumSimpleElementSizeInCharacters", code`${decoded}.length`);
  if (text.encoding.strict) {
    const name = text.encoding.charset?.name;
    const cure = " (the tunable daffodilCompatibility replaces what is not)";
    const isCutShort =
      length.kind === "delimited" &&
      text.encoding.charset?.widthInBits !== 8 &&
      code`${rt.isCutShort}(${range})`;
    place.failIf(
      any(code`${rt.isMalformed}(${range}, ${decoded})`, isCutShort),
      name ? `well-formed ${name}${cure}` : code`"well-formed " + ${charset}.name + ${cure}`,
    );
  }
  return decoded;
}

export function measureField(field: Field, content: SimpleContent): void {
  const { place } = field;
  noteRange(place, "value", field.valueStart, field.valueEnd, content.encoding);
  noteRange(place, "content", place.here, field.end, content.encoding);
}

/** `isLiteral` is for the text of a nil, which is neither escaped nor cut short. */
export function writeTextField(
  place: Place,
  representation: TextRepresentation,
  given: Operand,
  room: Room | undefined,
  isLiteral = false,
): void {
  const { out, state, here } = place;
  const { encoding, escape, truncates, pads, justification, minLength } = representation;
  const charset = charsetOf(place, encoding);
  let text = given;
  if (escape && !isLiteral) {
    text = out.result(
      "escaped",
      code`${escapeSchemeOf(place, representation, charset)}.escape(${text}, ${place.scope})`,
    );
  }
  if (truncates && room && !isLiteral) {
    const operands = joined([text, charset, room.length, room.inCharacters, justification]);
    text = out.constant("truncated", code`${rt.truncateText}(${operands})`);
  }
  if (encoding.strict) out.line(code`${rt.checkMappable}(${text}, ${charset});`);
  const characters = code`${rt.textLength}(${text}, ${charset}, true)`;
  noteLength(
    place,
    "value",
    () => code`${charset}.measure(${text})`,
    () => characters,
  );

  const padded = room ?? (minLength > 0 ? { length: minLength, inCharacters: true } : undefined);
  let written = code`${rt.writeText}(${joined([state, here, text, charset])})`;
  if (pads && padded) {
    const pad = paddingOf(place, representation, charset);
    const operands = [state, here, text, pad, padded.length, padded.inCharacters, justification];
    written = code`${rt.writePadded}(${joined(operands)})`;
  }
  if (!room) return place.follow(written);
  const fillByte = fillByteFor(place, place.term.framing);
  if (!room.inCharacters) {
    return place.follow(
      code`${rt.fillBox}(${joined([state, written, here, room.length, fillByte])})`,
    );
  }
  const used = pads ? code`Math.max(${characters}, ${room.length})` : characters;
  place.follow(
    code`${rt.fillCharacters}(${joined([state, written, charset, used, room.length, fillByte])})`,
  );
}
