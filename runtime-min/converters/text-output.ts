import { calendarText, type CalendarFields } from "../calendars/calendar-value.js";
import type { Charset } from "../charsets/charset.js";
import { ByteOutput } from "./byte-output.js";
import { putDecimal, putDigits, putHalves, putInteger, putTriple } from "./digits.js";
import { maxLongDigits, putLongDecimal } from "./long-digits.js";
import { Snippet, type Tag, type TagForm, type TextFormat } from "./tag.js";
import type { CalendarPrimitive } from "../core/simple-types.js";
import { isInexactNumeral } from "../infoset/inexact.js";
import { escapeXmlValue } from "../infoset/xml-text.js";
import type { ByteSpan } from "../nodes/nodes.js";
import { decimalFromNumber } from "../values/decimal.js";
import { doubleLexical, floatLexical } from "../values/floating-text.js";
import { SMALL_LIMIT } from "../values/small-number.js";

/** No longer text is copied without being decoded, so that it meets the limit on text. */
export const maxUndecodedBytes = 1024;

function isPlain(code: number): boolean {
  return code >= 0x20 && code < 0x7f && !'"&<>\\'.includes(String.fromCharCode(code));
}

/** For each byte of an encoding, the ASCII character that neither JSON nor XML escapes, or 0x80. */
export function plainBytesOf({ byteTable }: Charset): Uint8Array {
  return Uint8Array.from(byteTable!, (code) => (isPlain(code) ? code : 0x80));
}

const plainCodes = /* @__PURE__ */ Uint8Array.from({ length: 0x80 }, (_, code) =>
  Number(isPlain(code)),
);
const hexDigits = /* @__PURE__ */ Uint8Array.from("0123456789ABCDEF", (digit) =>
  digit.charCodeAt(0),
);
const frameSnippets = /* @__PURE__ */ new Map<string, Snippet>();

/** For the few texts that go around records, since a converter may be made for each message. */
function snippetOf(text: string): Snippet {
  if (!frameSnippets.has(text)) frameSnippets.set(text, new Snippet(text));
  return frameSnippets.get(text)!;
}

/** More than a number, a date or the overrun of copying by words takes. */
const slackBytes = 48;

/**
 * JSON, JSON Lines or XML, as generated code writes it: the same text as `toJson` and `toXml` give.
 * Its members are `private`, since V8 checks a name with `#` at every use.
 */
export class TextOutput extends ByteOutput {
  /** Of the element that is written next. */
  depth = 0;
  private readonly format: TextFormat;
  private readonly isXml: boolean;
  private readonly isIndented: boolean;
  private readonly quotesInexact: boolean;
  private recordDepth = 0;
  private lead = snippetOf("");
  private trail = this.lead;

  constructor(format: TextFormat, quotesInexact: boolean) {
    super();
    this.format = format;
    this.isXml = format === "xml";
    this.isIndented = format !== "jsonl";
    this.quotesInexact = quotesInexact && format !== "xml";
  }

  /** Sets how deep each record is, and the text that comes before and after it. */
  frame(depth: number, lead: string, trail: string): void {
    this.recordDepth = depth;
    this.lead = snippetOf(lead);
    this.trail = snippetOf(trail);
  }

  override restart(): boolean {
    if (!super.restart()) return false;
    this.depth = this.recordDepth;
    this.add(this.lead);
    return true;
  }

  /** Ends a record that was written directly. */
  endRecord(): void {
    this.add(this.trail);
  }

  private add(markup: Snippet): void {
    this.reserve(markup.length + slackBytes);
    this.length = markup.put(this.view, this.length);
  }

  rollBack(length: number, depth: number): void {
    this.length = length;
    this.depth = depth;
  }

  private formOf(tag: Tag): TagForm {
    const { json, jsonl, xml } = tag.forms;
    return (this.isXml ? xml : this.isIndented ? json : jsonl) ?? tag.formOf(this.format);
  }

  private newLine(at: number): number {
    const { view } = this;
    const end = at + 1 + this.depth * 2;
    view.setUint8(at, 0x0a);
    for (at++; at < end; at += 4) view.setInt32(at, 0x20202020);
    return end;
  }

  /** Starts a line with the markup, and makes room for `room` more bytes. */
  private start(markup: Snippet, room: number): number {
    this.reserve(this.depth * 2 + markup.length + room + slackBytes);
    return markup.put(this.view, this.isIndented ? this.newLine(this.length) : this.length);
  }

  /** Returns where the children start. */
  open(tag: Tag): number {
    this.length = this.start(this.formOf(tag).before, 0);
    this.depth++;
    return this.length;
  }

  /** Where a closing bracket or an end tag goes, of which there are `room` bytes. */
  private ending(start: number, room: number): number {
    this.reserve(--this.depth * 2 + room + slackBytes);
    const isEmpty = this.length === start;
    if (this.isXml) return isEmpty ? start : this.newLine(this.length);
    const at = isEmpty ? start : this.length - 1;
    return this.isIndented ? this.newLine(at) : at;
  }

  close(tag: Tag, start: number): void {
    const { after } = this.formOf(tag);
    // Making room may replace the view.
    const at = this.ending(start, after.length);
    this.length = after.put(this.view, at);
  }

  openList(tag: Tag): void {
    if (this.isXml) return;
    this.length = this.start(this.formOf(tag).list, 0);
    this.depth++;
  }

  /** `before` is the length before `openList`. An empty array leaves nothing. */
  closeList(before: number, count: number): void {
    if (this.isXml) return;
    if (count === 0) return this.rollBack(before, this.depth - 1);
    const at = this.ending(before, 2);
    this.view.setUint16(at, 0x5d2c);
    this.length = at + 2;
  }

  /** Makes an array of an optional element that has occurred again since `before`. */
  gather(tag: Tag, before: number): void {
    if (this.isXml) return;
    const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(
      this.bytes.subarray(before, this.length),
    );
    let nesting = 0;
    const items = text.replace(
      /("(?:[^"\\]|\\.)*")(: ?)?|[[\]{}]|\n/g,
      (token, _, colon?: string) => {
        if (token === "\n") return "\n  ";
        if (token.length === 1) nesting += "[{".includes(token) ? 1 : -1;
        return colon && nesting === 0 ? "" : token;
      },
    );
    this.length = before;
    this.openList(tag);
    this.write(items);
    this.closeList(before, 2);
  }

  nil(tag: Tag): void {
    this.length = this.start(this.formOf(tag).nil, 0);
  }

  integer(tag: Tag, value: number): void {
    const { before, after } = this.formOf(tag);
    const at = this.start(before, after.length);
    this.length = after.put(this.view, putInteger(this.bytes, at, value));
  }

  scaled(tag: Tag, unscaled: number, scale: number): void {
    if (this.quotesInexact && (scale < 0 || Math.abs(unscaled) >= SMALL_LIMIT)) {
      return this.numeral(tag, decimalFromNumber(unscaled, scale));
    }
    const { before, after } = this.formOf(tag);
    const at = this.start(before, after.length + Math.abs(scale));
    this.length = after.put(this.view, putDecimal(this.bytes, at, unscaled, scale));
  }

  /** Writes `longDigits`. False, with nothing written, where its text must decide on quotes. */
  digits(tag: Tag, scale: number): boolean {
    if (this.quotesInexact) return false;
    const { before, after } = this.formOf(tag);
    const at = this.start(before, after.length + maxLongDigits + scale);
    this.length = after.put(this.view, putLongDecimal(this.bytes, at, scale));
    return true;
  }

  halves(tag: Tag, high: number, low: number): void {
    if (this.quotesInexact) return this.numeral(tag, String((BigInt(high) << 32n) + BigInt(low)));
    const { before, after } = this.formOf(tag);
    const at = this.start(before, after.length);
    this.length = after.put(this.view, putHalves(this.bytes, at, high, low));
  }

  /** Text that needs no escapes. */
  literal(tag: Tag, text: string): void {
    const { before, after } = this.formOf(tag);
    this.length = this.start(before, text.length * 3 + after.length);
    this.write(text);
    this.length = after.put(this.view, this.length);
  }

  /** A decimal or a large integer. */
  numeral(tag: Tag, text: string): void {
    this.literal(tag, this.quotesInexact && isInexactNumeral(text) ? `"${text}"` : text);
  }

  floating(tag: Tag, primitive: "float" | "double", value: number): void {
    const text = primitive === "float" ? floatLexical(value) : doubleLexical(value);
    this.literal(tag, this.isXml || Number.isFinite(value) ? text : `"${text}"`);
  }

  string(tag: Tag, text: string): void {
    const { before, after } = this.formOf(tag);
    let at = this.start(before, text.length + after.length);
    const { bytes } = this;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code >= 0x80 || plainCodes[code] === 0) {
        return this.literal(
          tag,
          this.isXml ? escapeXmlValue(text) : JSON.stringify(text).slice(1, -1),
        );
      }
      bytes[at++] = code;
    }
    this.length = after.put(this.view, at);
  }

  /** Copies text that is not decoded. False, with nothing written, unless all of it is `plain`. */
  copy(tag: Tag, data: DataView, from: number, to: number, plain: Uint8Array): boolean {
    if (to - from > maxUndecodedBytes || to > 0x7fffffff) return false;
    const { before, after } = this.formOf(tag);
    let at = this.start(before, to - from + after.length);
    const { bytes, view } = this;
    let seen = 0;
    // They come from dividing bits by 8, and V8 would go on with doubles.
    from |= 0;
    to |= 0;
    for (; from + 4 <= to; from += 4, at += 4) {
      const four = data.getInt32(from, true);
      const low = plain[four & 0xff]! | (plain[(four >> 8) & 0xff]! << 8);
      const word = low | (plain[(four >> 16) & 0xff]! << 16) | (plain[four >>> 24]! << 24);
      view.setInt32(at, word, true);
      seen |= word;
    }
    for (; from < to; from++) seen |= bytes[at++] = plain[data.getUint8(from)]!;
    if ((seen & 0x80808080) !== 0) return false;
    this.length = after.put(this.view, at);
    return true;
  }

  hex(tag: Tag, data: Uint8Array, from: number, count: number): void {
    const { before, after } = this.formOf(tag);
    let at = this.start(before, count * 2 + after.length);
    const { bytes } = this;
    for (let index = from; index < from + count; index++) {
      bytes[at++] = hexDigits[data[index]! >> 4]!;
      bytes[at++] = hexDigits[data[index]! & 15]!;
    }
    this.length = after.put(this.view, at);
  }

  span(tag: Tag, { bytes, start, length }: ByteSpan): void {
    this.hex(tag, bytes, start, length);
  }

  calendar(tag: Tag, primitive: CalendarPrimitive, fields: CalendarFields): void {
    const { year, month, day, hour, minute, second, millisecond, zoneMinutes } = fields;
    const isShort = year >= 1 && year <= 9999 && millisecond === 0 && zoneMinutes === undefined;
    if (!isShort) return this.literal(tag, calendarText(primitive, fields));
    const { before, after } = this.formOf(tag);
    let at = this.start(before, after.length);
    const { bytes } = this;
    if (primitive !== "time") {
      at = putTriple(
        bytes,
        putDigits(bytes, at, (year / 100) | 0, 2),
        0x2d,
        year % 100,
        month,
        day,
      );
    }
    if (primitive === "dateTime") bytes[at++] = 0x54;
    if (primitive !== "date") at = putTriple(bytes, at, 0x3a, hour, minute, second);
    this.length = after.put(this.view, at);
  }
}
