import { refuse } from "../refusals.js";
import { labelOf, type Item, type Sign, type Usage } from "../syntax/items.js";
import { readPicture, type NumericPicture, type Picture } from "../syntax/picture.js";

/* How IBM's Enterprise COBOL stores an elementary item. */

export type Script = "display" | "national" | "dbcs" | "utf8";

export type Form =
  | { readonly kind: "text"; readonly script: Script }
  | { readonly kind: "edited"; readonly script: Script; readonly symbols: string }
  | {
      readonly kind: "zoned";
      readonly script: Script;
      readonly picture: NumericPicture;
      /** Undefined if it has none. */
      readonly sign: Sign | undefined;
    }
  | { readonly kind: "packed"; readonly picture: NumericPicture }
  | { readonly kind: "binary"; readonly picture: NumericPicture; readonly isNative: boolean }
  | { readonly kind: "float" }
  | { readonly kind: "pointer" };

export type Storage = Form & {
  readonly lengthInBytes: number;
  /** Where SYNCHRONIZED puts it. */
  readonly boundary: number;
};

/** The clauses of an item, or else of the nearest group that has them. */
export interface Inherited {
  readonly usage: Usage | undefined;
  readonly sign: Sign | undefined;
  readonly hasDecimalComma: boolean;
}

const fullword = {
  category: "numeric",
  digits: 9,
  scale: 0,
  isSigned: true,
  hasPoint: false,
} as const;

const withoutPicture: Partial<Record<Usage, Storage>> = {
  "COMP-1": { kind: "float", lengthInBytes: 4, boundary: 4 },
  "COMP-2": { kind: "float", lengthInBytes: 8, boundary: 8 },
  INDEX: { kind: "binary", picture: fullword, isNative: true, lengthInBytes: 4, boundary: 4 },
  POINTER: { kind: "pointer", lengthInBytes: 4, boundary: 4 },
  "PROCEDURE-POINTER": { kind: "pointer", lengthInBytes: 8, boundary: 4 },
};

const bytesPerCharacter: Record<Script, number> = { display: 1, national: 2, dbcs: 2, utf8: 4 };

/** IBM stops at 18 digits. A longer number takes the fewest bytes that hold it with a sign. */
function binaryLength(digits: number): number {
  if (digits > 18) return Math.ceil((digits * Math.log2(10) + 1) / 8);
  return digits > 9 ? 8 : digits > 4 ? 4 : 2;
}

function scriptOf({ category }: Picture, usage: Usage | undefined): Script {
  if (category === "dbcs" || category === "utf8") return category;
  if (category === "national") return usage === "DISPLAY-1" ? "dbcs" : "national";
  return usage === "NATIONAL" && category !== "alphanumeric" ? "national" : "display";
}

function characterStorage(item: Item, picture: Picture, { usage, sign }: Inherited): Storage {
  const script = scriptOf(picture, usage);
  const sized = (form: Form, length: number): Storage => ({
    ...form,
    lengthInBytes: item.lengthInBytes ?? length * bytesPerCharacter[script],
    boundary: 1,
  });
  if (picture.category !== "numeric") {
    const { category, symbols, length } = picture;
    return sized(
      category === "edited" ? { kind: category, script, symbols } : { kind: "text", script },
      length,
    );
  }
  // A SIGN clause on the item itself is taken to mean the S that the picture leaves out.
  const isSigned = picture.isSigned || item.sign !== undefined;
  const own = isSigned ? (sign ?? { position: "trailing", isSeparate: false }) : undefined;
  if (script === "national" && own && !own.isSeparate)
    refuse(
      `${labelOf(item)} is a signed NATIONAL number, so it needs SIGN SEPARATE`,
      item.location,
    );
  return sized(
    { kind: "zoned", script, picture: { ...picture, isSigned }, sign: own },
    picture.digits + Number(picture.hasPoint) + Number(own?.isSeparate ?? false),
  );
}

export function storageOf(item: Item, inherited: Inherited): Storage {
  const { usage, hasDecimalComma } = inherited;
  const { location } = item;
  const plain = usage && withoutPicture[usage];
  if (plain) return plain;
  if (item.picture === undefined)
    refuse(`${labelOf(item)} needs a PICTURE, or items below it`, location);
  const picture = readPicture(item.picture, hasDecimalComma, location);
  if (usage !== "BINARY" && usage !== "COMP-5" && usage !== "PACKED-DECIMAL")
    return characterStorage(item, picture, inherited);
  if (picture.category !== "numeric" || picture.hasPoint)
    refuse(`${labelOf(item)} is ${usage}, so its PICTURE can have only S, 9, V and P`, location);
  const { digits } = picture;
  if (usage === "PACKED-DECIMAL")
    return { kind: "packed", picture, lengthInBytes: (digits >> 1) + 1, boundary: 1 };
  const [lengthInBytes, isNative] = [binaryLength(digits), usage === "COMP-5"];
  return { kind: "binary", picture, isNative, lengthInBytes, boundary: Math.min(lengthInBytes, 4) };
}
