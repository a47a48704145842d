import { doubleBytePartOf } from "../../codecs/encodings.js";
import type { Placed } from "../layout/places.js";
import type { Script, Storage } from "../layout/storage.js";
import type { Settings } from "../settings.js";
import type { NumericPicture } from "../syntax/picture.js";
import { editedNumber, type EditedNumber } from "./edited.js";
import type { FormatName } from "./formats.js";
import type { Attributes } from "./tags.js";

/* The type and the properties of an elementary item. */

export interface ValueForm {
  readonly type: string;
  readonly format?: FormatName;
  readonly properties: Attributes;
  /** Why it is not read as what it is. */
  readonly shortfall?: string;
}

function integerType(digits: number, isSigned: boolean): string {
  if (digits > 18) return isSigned ? "xs:integer" : "xs:nonNegativeInteger";
  if (digits > 9) return isSigned ? "xs:long" : "xs:unsignedLong";
  return isSigned ? "xs:int" : "xs:unsignedInt";
}

function numberForm(
  picture: NumericPicture,
  format: FormatName,
  properties: Attributes,
): ValueForm {
  const { digits, scale, isSigned } = picture;
  if (scale === 0) return { type: integerType(digits, isSigned), format, properties };
  const decimalSigned = isSigned ? undefined : "no";
  return { type: "xs:decimal", format, properties: { ...properties, decimalSigned } };
}

function digitPattern({ digits, scale, hasPoint }: NumericPicture): string {
  const zeros = (count: number) => "0".repeat(count);
  if (scale <= 0) return zeros(digits) + "P".repeat(-scale);
  if (scale > digits) return "P".repeat(scale - digits) + zeros(digits);
  return zeros(digits - scale) + (hasPoint ? "." : "V") + zeros(scale);
}

function zeroRep(text: string | undefined, { decimalPoint }: Settings): Attributes {
  const local = decimalPoint === "comma" ? text?.replace(".", ",") : text;
  return { textStandardZeroRep: local?.replaceAll(" ", "%SP;") };
}

function zonedForm(
  storage: Storage & { kind: "zoned" },
  isBlankWhenZero: boolean,
  settings: Settings,
): ValueForm {
  const { picture, sign, script } = storage;
  const digits = digitPattern(picture);
  const signed = (mark: string) => (sign?.position === "leading" ? mark + digits : digits + mark);
  if (sign ? !sign.isSeparate : script === "display" && !isBlankWhenZero) {
    const mark = settings.decimalPoint === "comma" ? "," : ".";
    return numberForm(picture, "zoned", {
      textNumberPattern: signed("+").replace(".", "V"),
      ...(picture.hasPoint && { "dfdlc:zonedPoint": mark }),
    });
  }
  const blank = isBlankWhenZero ? " ".repeat(picture.digits + (sign ? 1 : 0)) : undefined;
  return numberForm(picture, "edited", {
    textNumberPattern: sign ? `${signed("+")};${signed("-")}` : digits,
    ...zeroRep(blank, settings),
  });
}

function editedForm(number: EditedNumber, settings: Settings): ValueForm {
  const { pattern, digits, isInteger, zero } = number;
  const picture = { digits, scale: isInteger ? 0 : 1, isSigned: pattern.includes(";") };
  return numberForm({ ...picture, category: "numeric", hasPoint: false }, "edited", {
    textNumberPattern: pattern,
    ...zeroRep(zero, settings),
  });
}

/** Undefined if the encoding of the data has no double-byte characters. */
function scriptProperties(script: Script, settings: Settings): Attributes | undefined {
  const { encoding, charset, isEbcdic, padding } = settings;
  if (script === "display") return {};
  if (script === "utf8") return { encoding: "UTF-8" };
  if (script === "national") return { encoding: "UTF-16BE", utf16Width: "fixed" };
  const isMixedAscii = !isEbcdic && charset.widthInBits === 0 && encoding !== "UTF-8";
  const doubleByte = isMixedAscii ? encoding : doubleBytePartOf(encoding);
  if (doubleByte === undefined) return undefined;
  return {
    encoding: doubleByte,
    textStringPadCharacter: padding === "space" ? "%#x3000;" : undefined,
  };
}

function characterForm(
  { item }: Placed,
  storage: Storage & { script: Script },
  settings: Settings,
): ValueForm {
  const script = scriptProperties(storage.script, settings);
  if (!script) {
    const shortfall = `bytes, since ${settings.encoding} has no double-byte characters; name a page such as IBM930 with --encoding`;
    return { type: "xs:hexBinary", properties: {}, shortfall };
  }
  const isBlankWhenZero = item.isBlankWhenZero ?? false;
  const number = storage.kind === "edited" && editedNumber(storage.symbols, isBlankWhenZero);
  const form: ValueForm =
    storage.kind === "zoned"
      ? zonedForm(storage, isBlankWhenZero, settings)
      : number
        ? editedForm(number, settings)
        : {
            type: "xs:string",
            properties: { textStringJustification: item.isJustified && "right" },
          };
  return { ...form, properties: { ...form.properties, ...script } };
}

export function valueForm(placed: Placed, settings: Settings): ValueForm {
  const storage = placed.storage!;
  switch (storage.kind) {
    case "text":
    case "edited":
    case "zoned":
      return characterForm(placed, storage, settings);
    case "packed":
    case "binary": {
      const { picture, kind } = storage;
      const format = kind === "binary" && storage.isNative ? "native" : kind;
      return numberForm(picture, format, { binaryDecimalVirtualPoint: picture.scale || undefined });
    }
    case "float":
      return {
        type: placed.size === 4 ? "xs:float" : "xs:double",
        format: "float",
        properties: {},
      };
    case "pointer":
      return { type: "xs:hexBinary", properties: {} };
  }
}
