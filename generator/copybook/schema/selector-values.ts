import type { Charset } from "../../../runtime-min/charsets/charset.js";
import { overpunchedDigits } from "../../../runtime-min/numbers/overpunch.js";
import type { Placed } from "../layout/places.js";
import type { Storage } from "../layout/storage.js";
import type { Selector } from "../layout/views.js";
import { refuse, unsupported } from "../refusals.js";
import type { Settings } from "../settings.js";
import { labelOf, type ValueRange } from "../syntax/items.js";
import { signStyles } from "./formats.js";

/* The values that choose a view: as the infoset has them, and as the data has them. */

type NumberStorage = Extract<Storage, { picture: unknown }>;

const maxRangeLength = 1000;

export function isWholeNumber(storage: Storage | undefined): storage is NumberStorage {
  return storage !== undefined && "picture" in storage && storage.picture.scale === 0;
}

function encoded(text: string, charset: Charset): Uint8Array {
  const bytes = new Uint8Array(charset.measure(text) / 8);
  charset.encode(text, bytes, 0);
  return bytes;
}

function bytesOfHex(hex: string): Uint8Array {
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/** The characters of a literal, in a field of `length`. */
function textOf(literal: string, length: number, { charset }: Settings): string {
  const ofHex = (hex: string) => charset.decode(bytesOfHex(hex), 0, hex.length * 4);
  const [, prefix, quote, content] = /^(ALL |[A-Z]*)(['"])(.*)\2$/is.exec(literal) ?? [];
  if (content !== undefined) {
    const text = /^x$/i.test(prefix!) ? ofHex(content) : content.replaceAll(quote! + quote, quote!);
    return prefix === "ALL " ? "".padEnd(length, text) : text;
  }
  const fill = { ZER: "0", SPA: " ", LOW: "\0", NUL: "\0", QUO: '"', HIG: ofHex("FF") }[
    literal.slice(0, 3)
  ];
  return fill?.repeat(length) ?? literal;
}

function sequence(first: bigint, last: bigint, field: Placed): bigint[] {
  if (last - first >= maxRangeLength)
    unsupported(`a --view by a range of more than ${maxRangeLength} values`, field.item.location);
  return Array.from({ length: Number(last - first + 1n) }, (_, at) => first + BigInt(at));
}

function numbersOf({ from, to = from }: ValueRange, field: Placed, settings: Settings): string[] {
  const [first, last] = [from, to].map((literal) => {
    const text = textOf(literal, 1, settings).trim();
    if (/^[+-]?\d+$/.test(text)) return BigInt(text);
    return refuse(
      `${labelOf(field.item)} is a number, so it is never ${literal}`,
      field.item.location,
    );
  });
  return sequence(first!, last!, field).map(String);
}

/** A range holds the numerals between two numerals, or else differs only in its last character. */
function textsOf({ from, to }: ValueRange, field: Placed, settings: Settings): string[] {
  const first = textOf(from, field.size, settings);
  if (to === undefined) return [first];
  const last = textOf(to, field.size, settings);
  if (first.length === last.length && /^\d+$/.test(first + last))
    return sequence(BigInt(first), BigInt(last), field).map((each) =>
      `${each}`.padStart(first.length, "0"),
    );
  const stem = first.slice(0, -1);
  if (first.length !== last.length || !last.startsWith(stem))
    unsupported(`a --view by the range ${from} THRU ${to}`, field.item.location);
  const [low, high] = [first, last].map((each) => BigInt(encoded(each, settings.raw).at(-1)!));
  return sequence(low!, high!, field).map(
    (byte) => stem + String.fromCharCode(settings.raw.byteTable![Number(byte)]!),
  );
}

/** Numbers in their shortest form, and text without its padding. */
export function valuesOf({ field, values }: Selector, settings: Settings): string[] {
  if (isWholeNumber(field.storage))
    return [...new Set(values.flatMap((range) => numbersOf(range, field, settings)))];
  const { item, size, storage } = field;
  if (storage && storage.kind !== "text")
    refuse(
      `${labelOf(item)} cannot choose a view: it is neither text nor a whole number`,
      item.location,
    );
  const pad = settings.padding === "nul" ? "\0+" : " +";
  const padding = new RegExp(item.isJustified ? `^${pad}` : `${pad}$`);
  const texts = values
    .flatMap((range) => textsOf(range, field, settings))
    .map((text) => text.replace(padding, ""));
  for (const text of texts) {
    if (text.length > size || settings.charset.findUnmappable(text) >= 0)
      refuse(`${labelOf(item)} cannot hold "${text}"`, item.location);
  }
  return [...new Set(texts)];
}

function numberBytes(value: bigint, storage: NumberStorage, settings: Settings): Uint8Array[] {
  const { lengthInBytes, picture } = storage;
  const isNegative = value < 0n;
  const magnitude = String(isNegative ? -value : value);
  if (storage.kind === "binary") {
    const hex = BigInt.asUintN(lengthInBytes * 8, value).toString(16);
    const bytes = bytesOfHex(hex.padStart(lengthInBytes * 2, "0"));
    return [storage.isNative && settings.nativeOrder === "little" ? bytes.reverse() : bytes];
  }
  if (storage.kind === "packed") {
    const digits = magnitude.padStart(lengthInBytes * 2 - 1, "0");
    return [...(isNegative ? "D" : "CF")].map((sign) => bytesOfHex(digits + sign));
  }
  const digits = magnitude.padStart(picture.digits, "0");
  const leads = storage.sign?.position === "leading";
  if (storage.sign?.isSeparate) {
    const sign = isNegative ? "-" : "+";
    return [encoded(leads ? sign + digits : digits + sign, settings.charset)];
  }
  const signed = overpunchedDigits(settings.charset, signStyles[settings.asciiSigns]);
  const punched = digits.replace(
    leads ? /^./ : /.$/,
    (digit) => signed[isNegative ? "negative" : "positive"][Number(digit)]!,
  );
  const texts = !storage.sign ? [digits] : isNegative ? [punched] : [punched, digits];
  return texts.map((text) => encoded(text, settings.charset));
}

/** Each way in which the field may hold one of `valuesOf`. */
export function bytesOfValue(value: string, field: Placed, settings: Settings): Uint8Array[] {
  const { storage, size, item } = field;
  if (storage && "script" in storage && storage.script !== "display")
    unsupported("a --view by a NATIONAL or DBCS field that is not yet read", item.location);
  if (isWholeNumber(storage)) return numberBytes(BigInt(value), storage, settings);
  const room = Math.max(size - settings.charset.measure(value) / 8, 0);
  const pad = (settings.padding === "nul" ? "\0" : " ").repeat(room);
  return [encoded(item.isJustified ? pad + value : value + pad, settings.charset)];
}
