import type { SourceLocation } from "../../diagnostics/diagnostics.js";

export type Usage =
  | "DISPLAY"
  | "DISPLAY-1"
  | "NATIONAL"
  | "UTF-8"
  | "BINARY"
  | "COMP-1"
  | "COMP-2"
  | "COMP-5"
  | "PACKED-DECIMAL"
  | "INDEX"
  | "POINTER"
  | "PROCEDURE-POINTER";

export interface Sign {
  readonly position: "leading" | "trailing";
  readonly isSeparate: boolean;
}

/** A name, and then those of the groups around it, from the inside out. */
export type QualifiedName = readonly string[];

export interface Occurs {
  readonly min: number;
  readonly max: number;
  readonly dependingOn: QualifiedName | undefined;
}

/** Literals as they are written. */
export interface ValueRange {
  readonly from: string;
  readonly to?: string;
}

/** A level-88 entry. */
export interface Condition {
  readonly name: string;
  readonly values: readonly ValueRange[];
}

export interface Clauses {
  picture?: string;
  /** The BYTE-LENGTH phrase of a picture. */
  lengthInBytes?: number;
  usage?: Usage;
  sign?: Sign;
  occurs?: Occurs;
  redefines?: string;
  values?: ValueRange[];
  isJustified?: true;
  isBlankWhenZero?: true;
  isSynchronized?: true;
}

/** A data description entry, with those below it. */
export interface Item extends Readonly<Clauses> {
  readonly level: number;
  /** Undefined for FILLER. */
  readonly name: string | undefined;
  /** The entry on one line. */
  readonly source: string;
  readonly location: SourceLocation;
  /** The comments about it, and the entries of levels 66 and 88 that belong to it. */
  readonly notes: string[];
  readonly conditions: Condition[];
  readonly children: Item[];
}

export interface Copybook {
  /** The level-01 items. */
  readonly records: readonly Item[];
  /** The records of each FD, which share their storage. */
  readonly files: readonly (readonly Item[])[];
  readonly hasDecimalComma: boolean;
}

export function labelOf({ name }: Item): string {
  return name ?? "FILLER";
}

/** Whether two names are one, as a user may spell them: in any case, and with "_" for "-". */
export function isSameName(one: string | undefined, other: string): boolean {
  const plain = (name: string) => name.toUpperCase().replaceAll("_", "-").replaceAll(":", "");
  return one !== undefined && plain(one) === plain(other);
}
