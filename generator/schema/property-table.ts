import { words } from "./names.js";
import {
  anyText,
  either,
  empty,
  expression,
  integer,
  listOf,
  matching,
  oneOf,
  qName,
  type ValueRule,
} from "./value-rules.js";

/** What may carry properties: a format annotation (section 7.1), or an xs:enumeration. */
export type Carrier =
  | "format"
  | "element"
  | "simpleType"
  | "sequence"
  | "choice"
  | "group"
  | "escapeScheme"
  | "enumeration";

export interface PropertyDefinition {
  readonly rule: ValueRule;
  readonly carriers: readonly Carrier[];
}

/** Text whose meaning only a later stage can check. A leading brace is no expression here. */
export const literal: ValueRule = { ...anyText };

const orExpression = (rule: ValueRule) => either(rule, expression);
const yesNo = oneOf("yes no");
const count = integer(0);
const checkPolicy = oneOf("strict lax");
const justification = oneOf("left right center");
const delimiterPolicy = oneOf("none initiator terminator both");

const integers = listOf(matching(/^[+-]?\d+$/, "an integer"));

const timeZone: ValueRule = {
  expected: "empty, UTC, an offset such as UTC-05:00, or a zone such as Europe/Paris",
  accepts(text) {
    if (/^(UTC([+-][01]?\d(:[0-5]\d){0,2})?)?$/.test(text)) return true;
    try {
      new Intl.DateTimeFormat("en", { timeZone: text });
      return /^[A-Za-z]/.test(text);
    } catch {
      return false;
    }
  },
};

/** A key may list several names. */
type Rules = Readonly<Record<string, ValueRule>>;

/** Sections 11 and 12. */
const framing: Rules = {
  "encoding initiator terminator outputNewLine": anyText,
  byteOrder: orExpression(oneOf("bigEndian littleEndian")),
  bitOrder: oneOf("mostSignificantBitFirst leastSignificantBitFirst"),
  utf16Width: oneOf("fixed variable"),
  ignoreCase: yesNo,
  encodingErrorPolicy: oneOf("error replace"),
  alignment: either(integer(1), oneOf("implicit")),
  alignmentUnits: oneOf("bits bytes"),
  "dfdlx:alignmentKind": oneOf("automatic manual"),
  fillByte: literal,
  "leadingSkip trailingSkip": count,
};

/** Properties of elements that Daffodil lets a model group have as well. */
const tolerated: Rules = {
  textBidi: yesNo,
  emptyElementParsePolicy: oneOf("treatAsEmpty treatAsAbsent"),
  "dfdlx:emptyElementParsePolicy": oneOf("treatAsEmpty treatAsAbsent treatAsMissing"),
  "dfdlx:parseUnparsePolicy daf:parseUnparsePolicy": oneOf("both parseOnly unparseOnly"),
};

/** Sections 12 and 13. */
const content: Rules = {
  emptyValueDelimiterPolicy: delimiterPolicy,

  lengthKind: oneOf("explicit delimited prefixed implicit pattern endOfParent"),
  lengthUnits: oneOf("bytes characters bits"),
  length: orExpression(count),
  "prefixLengthType dfdlx:repType": qName,
  representation: oneOf("text binary"),
  "dfdlx:runtimeProperties": literal,
  "dfdlx:objectKind": oneOf("bytes chars"),
  "textPadKind textTrimKind": oneOf("none padChar"),
  textOutputMinLength: count,
  escapeSchemeRef: either(qName, empty),
  "prefixIncludesPrefixLength truncateSpecifiedLengthString decimalSigned": yesNo,
  "textStringJustification textNumberJustification": justification,
  "textBooleanJustification textCalendarJustification": justification,
  "textStringPadCharacter textNumberPadCharacter": literal,
  "textBooleanPadCharacter textCalendarPadCharacter": literal,
  "lengthPattern textNumberPattern calendarPattern binaryCalendarEpoch": literal,
  "textNumberCheckPolicy binaryNumberCheckPolicy calendarCheckPolicy": checkPolicy,

  textNumberRep: oneOf("standard zoned"),
  textNumberRounding: oneOf("pattern explicit"),
  textNumberRoundingMode: oneOf(`roundCeiling roundFloor roundDown roundUp roundHalfEven
    roundHalfDown roundHalfUp roundUnnecessary`),
  textNumberRoundingIncrement: matching(
    /^([+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|-?INF|NaN)$/,
    "a number",
  ),
  "textStandardDecimalSeparator textStandardGroupingSeparator": anyText,
  "textStandardExponentRep textStandardExponentCharacter": anyText,
  "textStandardInfinityRep textStandardNaNRep textStandardZeroRep": literal,
  textStandardBase: oneOf("2 8 10 16"),
  "dfdlc:zonedPoint": oneOf(". ,"),
  textZonedSignStyle: oneOf(
    "asciiStandard asciiTranslatedEBCDIC asciiCARealiaModified asciiTandemModified",
  ),
  binaryNumberRep: oneOf("binary packed bcd ibm4690Packed"),
  "dfdlc:varint": oneOf("none leb128 signedLeb128 zigzag bigEndian berLength"),
  "dfdlc:varintMaxBytes": integer(1, 1024),
  binaryDecimalVirtualPoint: integer(-(2 ** 31), 2 ** 31 - 1),
  binaryPackedSignCodes: matching(/^[ACEF]\s+[BD]\s+F\s+[ACEF0]$/, 'four signs such as "C D F C"'),
  binaryFloatRep: orExpression(oneOf("ieee ibm390Hex")),

  "textBooleanTrueRep textBooleanFalseRep": anyText,
  binaryBooleanTrueRep: either(count, empty),
  binaryBooleanFalseRep: count,

  calendarPatternKind: oneOf("explicit implicit"),
  calendarTimeZone: timeZone,
  calendarObserveDST: yesNo,
  calendarFirstDayOfWeek: oneOf("Monday Tuesday Wednesday Thursday Friday Saturday Sunday"),
  calendarDaysInFirstWeek: integer(1, 7),
  calendarCenturyStart: integer(0, 99),
  calendarLanguage: orExpression(
    matching(/^[a-z]{1,8}([-_][a-z0-9]{1,8})*$/i, "a language such as en-US"),
  ),
  binaryCalendarRep: oneOf("packed bcd ibm4690Packed binarySeconds binaryMilliseconds"),

  // These have left the standard, but published formats still give them.
  "textBidiSymmetric textBidiTextShaped": yesNo,
  textBidiTextOrdering: oneOf("implicit visual"),
  textBidiOrientation: oneOf("LTR RTL contextual_LTR contextual_RTL"),
  textBidiNumeralShapes: oneOf("nominal national"),
};

/** Sections 13.16, 14.4 and 16. */
const occurrence: Rules = {
  nilKind: oneOf("literalValue logicalValue literalCharacter"),
  "nilValue occursStopValue": literal,
  nilValueDelimiterPolicy: delimiterPolicy,
  "useNilForDefault floating dfdlc:keepEmptyOccurrences": yesNo,
  occursCountKind: oneOf("fixed expression parsed implicit stopValue"),
  occursCount: expression,
};

/** Section 14. */
const sequence: Rules = {
  sequenceKind: oneOf("ordered unordered"),
  separator: anyText,
  separatorPosition: oneOf("infix prefix postfix"),
  separatorSuppressionPolicy: oneOf("never anyEmpty trailingEmpty trailingEmptyStrict"),
  separatorPolicy: oneOf("required suppressed suppressedAtEndStrict suppressedAtEndLax"),
  "dfdlx:layer dfdlc:checksumVariable": qName,
  "dfdlc:compressionLevel": integer(0, 9),
};

/** Section 15. */
const choice: Rules = {
  choiceLengthKind: oneOf("implicit explicit"),
  choiceLength: count,
  choiceDispatchKey: expression,
};

/** Section 13.2.1. */
const escapeScheme: Rules = {
  escapeKind: oneOf("escapeCharacter escapeBlock escapeSequence"),
  "escapeCharacter escapeEscapeCharacter": anyText,
  "escapeBlockStart escapeBlockEnd": literal,
  extraEscapedCharacters: orExpression(literal),
  generateEscapeBlock: oneOf("always whenNeeded"),
  escapeCharacterPolicy: oneOf("all delimiters"),
  "dfdlc:encloseEmpty dfdlc:refuseTextAfterBlock": yesNo,
  "dfdlc:sequences dfdlc:finalSequences": orExpression(literal),
  "dfdlc:hexPrefix": literal,
};

const terms = ["element", "sequence", "choice", "group"] as const;

const groups: readonly (readonly [readonly Carrier[], Rules])[] = [
  [["format", "simpleType", ...terms, "escapeScheme"], { ref: qName }],
  [
    ["format", "simpleType", ...terms],
    { ...framing, ...tolerated, "choiceBranchKey dfdlx:choiceBranchKeyRanges": literal },
  ],
  [["format", "element", "simpleType"], content],

  [["format", "element"], occurrence],
  [["format", "sequence", "group"], sequence],
  [["format", "choice", "group"], choice],
  [["format", "sequence", "choice", "group"], { initiatedContent: yesNo }],

  [["format"], { documentFinalTerminatorCanBeMissing: yesNo }],
  [["element"], { "inputValueCalc outputValueCalc": expression }],
  [["sequence"], { hiddenGroupRef: qName }],
  [["escapeScheme"], escapeScheme],
  [["enumeration"], { "dfdlx:repValues dfdlx:repValueRanges": integers }],
];

/** Every property, by its name in attribute form. */
export const propertyTable: ReadonlyMap<string, PropertyDefinition> = new Map(
  groups.flatMap(([carriers, rules]) =>
    Object.entries(rules).flatMap(([names, rule]) =>
      words(names).map((name) => [name, { rule, carriers }] as const),
    ),
  ),
);

export interface OldSpelling {
  readonly current: string;
  readonly values?: Readonly<Record<string, string>>;
  /** The id of the warning that it earns, if any. */
  readonly warning?: string;
}

/** Names from drafts of the standard and from earlier releases of Daffodil. */
export const oldSpellings: ReadonlyMap<string, OldSpelling> = new Map(
  Object.entries({
    separatorPolicy: {
      current: "separatorSuppressionPolicy",
      values: {
        required: "never",
        suppressed: "anyEmpty",
        suppressedAtEndStrict: "trailingEmptyStrict",
        suppressedAtEndLax: "trailingEmpty",
      },
    },
    textStandardExponentCharacter: { current: "textStandardExponentRep" },
    "dfdlx:emptyElementParsePolicy": {
      current: "emptyElementParsePolicy",
      values: { treatAsMissing: "treatAsAbsent" },
      warning: "deprecatedPropertyDFDLXError",
    },
    "daf:parseUnparsePolicy": {
      current: "dfdlx:parseUnparsePolicy",
      warning: "deprecatedPropertyDAFError",
    },
  }),
);
