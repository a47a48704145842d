/* What a copybook does not say about a file. This module is all that loads without a copybook. */

/** The options that take one of a few words. */
export const copybookChoices = {
  framing: ["fixed", "rdw", "bdw", "lines", "none"],
  rdw: [
    "ibm",
    "big-first-data",
    "big-last",
    "big-last-data",
    "little-first",
    "little-first-data",
    "little-last",
    "little-last-data",
  ],
  newline: ["lf", "crlf", "nel"],
  occurs: ["full", "used"],
  filler: ["keep", "skip"],
  padding: ["space", "nul"],
  floats: ["ibm", "ieee"],
  nativeOrder: ["big", "little"],
  asciiSigns: ["letters", "native"],
  decimalPoint: ["period", "comma"],
  sourceFormat: ["fixed", "free"],
} as const;

export type Choice<Name extends keyof typeof copybookChoices> =
  (typeof copybookChoices)[Name][number];

export interface CopybookOptions {
  /** The code page of the data. The default is IBM037. */
  readonly encoding?: string | undefined;
  /** What marks off the records. The default is "fixed". */
  readonly framing?: Choice<"framing"> | undefined;
  /** The byte order and place of an RDW's length, and with "-data" that it leaves itself out. */
  readonly rdw?: Choice<"rdw"> | undefined;
  /** What is written after a line. The default is "nel" for EBCDIC, and otherwise "lf". */
  readonly newline?: Choice<"newline"> | undefined;
  /** The length in bytes of fixed records that are longer than the copybook says. */
  readonly recordLength?: number | undefined;
  /** What comes before the records: a number of bytes, or the name of a level-01 item. */
  readonly header?: number | string | undefined;
  /** The same for what comes after them. */
  readonly trailer?: number | string | undefined;
  /** Which REDEFINES to read, each as `VIEW:FIELD=VALUE,…`, `VIEW:CONDITION` or `VIEW`. */
  readonly views?: readonly string[] | undefined;
  /** The room that OCCURS DEPENDING ON takes. The default is "full" only in fixed records. */
  readonly occurs?: Choice<"occurs"> | undefined;
  /** Whether the infoset has the bytes that no field covers. The default is "keep". */
  readonly filler?: Choice<"filler"> | undefined;
  /** What fills out text. The default is "space". */
  readonly padding?: Choice<"padding"> | undefined;
  /** The form of COMP-1 and COMP-2. The default is "ibm" for EBCDIC, and otherwise "ieee". */
  readonly floats?: Choice<"floats"> | undefined;
  /** The byte order of COMP-1, COMP-2 and COMP-5. The default is "big". */
  readonly nativeOrder?: Choice<"nativeOrder"> | undefined;
  /** Signed digits outside EBCDIC: -1 is J in "letters", the default, and q in "native". */
  readonly asciiSigns?: Choice<"asciiSigns"> | undefined;
  /** "comma" is DECIMAL-POINT IS COMMA. */
  readonly decimalPoint?: Choice<"decimalPoint"> | undefined;
  /** The default is to tell from the text. */
  readonly sourceFormat?: Choice<"sourceFormat"> | undefined;
}

/** Whether a file's name is that of a copybook. */
export function isCopybook(file: string): boolean {
  return /\.(?:cpy|cob|cbl|copy)$/i.test(file);
}
