/* What each property means. A test holds this list to the table of properties. */

const kinds = {
  String: "a string",
  Number: "a text number",
  Boolean: "a text boolean",
  Calendar: "a text date or time",
};

const padding = Object.entries(kinds).flatMap(([kind, value]): [string, string][] => [
  [
    `text${kind}Justification`,
    `Where ${value} sits in its field. Padding is added and trimmed on the other side.`,
  ],
  [`text${kind}PadCharacter`, `The character that fills the rest of the field of ${value}.`],
]);

const bidirectional =
  "Left over from drafts of the standard on right-to-left text. It has no effect.";

const general = {
  ref: "A named format whose properties apply here too. Those written here win over it.",
  encoding: "The character set of text and delimiters, such as UTF-8 or IBM037.",
  encodingErrorPolicy:
    "Whether bytes that are no character, and characters that the encoding lacks, are an error or are replaced.",
  utf16Width:
    "Whether a surrogate pair in UTF-16 counts as two characters (`fixed`) or as one (`variable`).",
  ignoreCase: "Whether delimiters, nil values and boolean words match in any case.",
  byteOrder: "Whether a binary number starts with its most or its least significant byte.",
  bitOrder: "The end of a byte from which its bits are taken first.",
  outputNewLine: "The line ending that unparsing writes for `%NL;`. Parsing takes any.",
  initiator:
    "Text that comes before the content. Spaces separate alternatives, and unparsing writes the first.",
  terminator:
    "Text that comes after the content. Spaces separate alternatives, and unparsing writes the first.",
  documentFinalTerminatorCanBeMissing:
    "Whether the data may end without the terminator of its last element, as a file may lack its last line end.",
  emptyValueDelimiterPolicy: "Which of its initiator and terminator an empty element keeps.",
  emptyElementParsePolicy:
    "Whether an element with no content is an empty value, or counts as not being there.",
  alignment:
    "The content starts at a multiple of this many `alignmentUnits`. With `implicit`, the type decides.",
  alignmentUnits: "The unit of `alignment`, `leadingSkip` and `trailingSkip`.",
  "dfdlx:alignmentKind":
    "With `manual`, nothing is ever skipped for alignment, not even to start text on a byte.",
  fillByte: "The byte that unparsing writes in skipped, aligned and unused space.",
  leadingSkip: "How many `alignmentUnits` to pass over before the alignment and the initiator.",
  trailingSkip: "How many `alignmentUnits` to pass over after the terminator.",
  "dfdlx:parseUnparsePolicy":
    "Whether the schema is for parsing, unparsing or both. What only the other direction needs may be left out.",
  lengthKind:
    "How the end of the content is found: by `length`, at a delimiter, from a prefix, from the type or the children, by a pattern, or at the end of the parent.",
  length: "The length of the content in `lengthUnits`, where `lengthKind` is `explicit`.",
  lengthUnits: "What a length counts: bytes, bits, or characters of the encoding.",
  lengthPattern:
    "A regular expression whose match is the content, where `lengthKind` is `pattern`. No match gives a length of zero.",
  prefixLengthType:
    "The simple type of the number that comes before the content and gives its length.",
  prefixIncludesPrefixLength: "Whether the number in a length prefix counts the prefix itself.",
  "dfdlx:runtimeProperties":
    "Pairs of key=value. With stringAsXml=true, an XML infoset holds the string as markup.",
  textBidi: "Whether text runs in both directions. Only `no` is supported.",
  textBidiSymmetric: bidirectional,
  textBidiTextShaped: bidirectional,
  textBidiTextOrdering: bidirectional,
  textBidiOrientation: bidirectional,
  textBidiNumeralShapes: bidirectional,
};

const occurrences = {
  nilKind:
    "What marks a nil element: given text, a given value of the type, or one character that fills the field.",
  nilValue: "The text, values or character that mean nil. Unparsing writes the first.",
  nilValueDelimiterPolicy: "Which of its initiator and terminator a nil element keeps.",
  useNilForDefault: "Whether a required element that is empty or left out becomes nil.",
  floating: "Whether the element may come anywhere among its siblings in an ordered sequence.",
  occursCountKind:
    "How many occurrences are parsed: `maxOccurs` (`fixed`), `occursCount` (`expression`), as many as parse (`parsed`), the same within the bounds (`implicit`), or up to a stop value.",
  occursCount:
    "An expression for the number of occurrences, where `occursCountKind` is `expression`.",
  "dfdlc:keepEmptyOccurrences":
    "Whether unparsing writes a separator for each empty occurrence in the infoset.",
};

const groups = {
  sequenceKind: "Whether the members come in the order of the schema, or in any order.",
  separator:
    "Text between the members of a sequence, and between their occurrences. Spaces separate alternatives.",
  separatorPosition: "Whether the separator comes between the members, before each or after each.",
  separatorSuppressionPolicy:
    "When an optional member that is absent goes without its separator: never, only at the end of the sequence, or anywhere.",
  initiatedContent:
    "With `yes`, every member has an initiator, and finding it settles that the member is there.",
  hiddenGroupRef:
    "A global group that is parsed here, but left out of the infoset. Expressions can still read it.",
  "dfdlx:layer":
    "A transform, such as gzip or a checksum, through which the sequence's bytes pass.",
  "dfdlc:checksumVariable": "The variable that gets the result of a checksum layer.",
  "dfdlc:compressionLevel": "How hard a layer compresses when unparsing.",
  choiceLengthKind: "Whether a choice is as long as its branch, or always takes `choiceLength`.",
  choiceLength: "The bytes that a choice takes, where `choiceLengthKind` is `explicit`.",
  choiceDispatchKey:
    "An expression for a string that picks the branch with that `choiceBranchKey`. No other is tried.",
  choiceBranchKey: "The values of the choice's `choiceDispatchKey` that pick this branch.",
  "dfdlx:choiceBranchKeyRanges":
    "Pairs of integers. A `choiceDispatchKey` from the first of a pair to the second picks this branch.",
};

const escapes = {
  escapeKind:
    "How a value can hold a delimiter: after an escape character, within a block such as quotes, or as a named sequence.",
  escapeCharacter: "The character after which a delimiter is plain text.",
  escapeEscapeCharacter:
    "The character after which an escape character or a block's end is plain text.",
  escapeBlockStart: "The text that opens a block in which delimiters are plain text.",
  escapeBlockEnd: "The text that closes such a block.",
  extraEscapedCharacters: "Characters that unparsing escapes although they are no delimiters.",
  generateEscapeBlock: "Whether unparsing puts every value in a block, or only those that need it.",
  escapeCharacterPolicy:
    "Whether the escape character acts before any character, or only before a delimiter.",
  "dfdlc:encloseEmpty": "Whether an empty string is written as an empty block.",
  "dfdlc:refuseTextAfterBlock": "Whether text between a block's end and the delimiter is an error.",
  "dfdlc:sequences": "The named escape sequences, as a list of `NAME=CHARACTER`.",
  "dfdlc:finalSequences":
    "Named sequences for characters that need one only at the end of a value.",
  "dfdlc:hexPrefix": "What starts an escape sequence that gives bytes in hexadecimal.",
  "dfdlx:repValues": "The integers that stand for this value. Unparsing writes the first.",
  "dfdlx:repValueRanges": "Pairs of integers, between which each one stands for this value.",
};

const simple = {
  inputValueCalc: "An expression that gives the value when parsing. The element takes no data.",
  outputValueCalc:
    "An expression that gives the value when unparsing, such as the length of a later field.",
  occursStopValue: "The values that end an array, where `occursCountKind` is `stopValue`.",
  representation: "Whether a number, boolean, date or time is written as text or in binary.",
  "dfdlx:repType": "An integer type that is in the data in place of this enumerated string.",
  "dfdlx:objectKind":
    "Makes an xs:anyURI a large object, whose bytes are kept outside the infoset.",
  textPadKind: "Whether unparsing fills a short text value with its pad character.",
  textTrimKind: "Whether parsing removes the pad character from a text value.",
  textOutputMinLength: "The length to which text is padded where its length is not given.",
  escapeSchemeRef: "The escape scheme that lets a delimited value hold delimiters. Empty is none.",
  truncateSpecifiedLengthString:
    "Whether unparsing cuts a string that is too long for its field, in place of failing.",
};

const numbers = {
  decimalSigned: "Whether an xs:decimal may be negative.",
  textNumberRep:
    "Whether a text number has a sign of its own, or one that is part of a digit (`zoned`).",
  textNumberPattern:
    "The layout of a text number, such as `#,##0.00`. A `V` is a decimal point that is not in the data.",
  textNumberCheckPolicy:
    "Whether a text number must fit its pattern exactly, or may differ in spaces and grouping.",
  textNumberRounding:
    "Whether unparsing rounds as the pattern implies, or by the rounding mode and increment.",
  textNumberRoundingMode: "Which way a number with too many digits is rounded.",
  textNumberRoundingIncrement: "Numbers are rounded to a multiple of this. Zero is no increment.",
  textStandardDecimalSeparator: "The character in the data for the pattern's decimal point.",
  textStandardGroupingSeparator:
    "The character in the data for the pattern's comma between groups.",
  textStandardExponentRep: "The text before an exponent, such as `E`.",
  textStandardInfinityRep: "The text for an infinite float or double.",
  textStandardNaNRep: "The text for a float or double that is not a number.",
  textStandardZeroRep: "Other texts that mean zero. Unparsing writes the first.",
  textStandardBase: "The radix of a text integer. With any but 10, the pattern is not used.",
  textZonedSignStyle:
    "Which characters stand for a digit with a sign, in an encoding based on ASCII.",
  "dfdlc:zonedPoint": "A decimal point that a zoned number has in the data, at the pattern's `V`.",
  "dfdlc:varint": "How an integer is written in as many bytes as its value needs.",
  "dfdlc:varintMaxBytes": "The most bytes that such an integer may take.",
  binaryNumberRep:
    "Whether a binary number is in base two, or has a decimal digit in each half byte.",
  binaryNumberCheckPolicy:
    "Whether a packed number may have any usual sign, or only those of `binaryPackedSignCodes`.",
  binaryDecimalVirtualPoint: "How many digits of a binary xs:decimal come after the point.",
  binaryPackedSignCodes:
    "The sign digits of a packed number: positive, negative, unsigned and zero.",
  binaryFloatRep: "Whether a binary float or double is IEEE 754, or IBM's hexadecimal kind.",
};

const booleans = {
  textBooleanTrueRep: "The texts that mean true. Unparsing writes the first.",
  textBooleanFalseRep: "The texts that mean false. Unparsing writes the first.",
  binaryBooleanTrueRep: "The number that means true. If it is empty, all but false does.",
  binaryBooleanFalseRep: "The number that means false.",
};

const calendars = {
  calendarPatternKind: "Whether a date or time follows `calendarPattern`, or the ISO 8601 layout.",
  calendarPattern: "The layout of a date or time, such as `yyyyMMdd`.",
  calendarCheckPolicy: "Whether a field out of range, such as day 32, is an error or carries over.",
  calendarTimeZone: "The time zone of a value that gives none. Empty is unknown.",
  calendarObserveDST: "Whether a named `calendarTimeZone` has summer time.",
  calendarFirstDayOfWeek: "The day that starts a week, for patterns with week numbers.",
  calendarDaysInFirstWeek: "How many days of the new year a week needs to be its first.",
  calendarCenturyStart:
    "A year of two digits is in the 1900s from this one on, and in the 2000s below.",
  calendarLanguage: "The language of the names of months and days.",
  binaryCalendarRep: "Whether a binary date or time is packed digits, or a count since an epoch.",
  binaryCalendarEpoch: "The moment from which seconds or milliseconds are counted.",
};

/** By the name in attribute form. Old spellings have none. */
export const meanings: ReadonlyMap<string, string> = new Map([
  ...[general, occurrences, groups, escapes, simple, numbers, booleans, calendars].flatMap((each) =>
    Object.entries(each),
  ),
  ...padding,
]);

/** The kinds of element whose properties differ. */
export type ValueKind = keyof typeof kinds | "other" | "complex";

/** False for a property that can have no effect on an element of this kind. */
export function appliesTo(property: string, kind: ValueKind): boolean {
  const padded = /^text(\w+)(?:Justification|PadCharacter)$/.exec(property)?.[1];
  if (padded) return padded === kind;
  // A packed date has a sign too.
  if (kind === "Calendar" && /^binary(PackedSignCodes|NumberCheckPolicy)$/.test(property))
    return true;
  if (property in numbers) return kind === "Number";
  if (property in booleans) return kind === "Boolean";
  if (property in calendars) return kind === "Calendar";
  return !(property in simple) || kind !== "complex";
}
