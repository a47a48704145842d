import { MAX_IMPLIED_ZEROS, MAX_NUMBER_DIGITS } from "../../runtime-min/numbers/numeral.js";
import { defaultMaxXmlDepth } from "../xml/read-xml.js";

/** The tunables of Daffodil that change results, under their names there, and dfdlc's own. */
export const defaultTunables = {
  allowExpressionResultCoercion: true,
  allowExternalPathExpressions: false,
  allowLastUpStepToResolveToArray: true,
  /** An element may contain itself, which DFDL 1.0 forbids. */
  allowRecursion: false,
  allowSignedIntegerLength1Bit: true,
  defaultEmptyElementParsePolicy: "treatAsEmpty" as "treatAsEmpty" | "treatAsAbsent",
  escalateWarningsToErrors: false,
  infosetIncludeDataType: false,
  invalidRestrictionPolicy: "error" as "error" | "ignore" | "validate",
  maxBinaryDecimalVirtualPoint: MAX_IMPLIED_ZEROS,
  minBinaryDecimalVirtualPoint: -MAX_IMPLIED_ZEROS,
  maxHexBinaryLengthInBytes: 1073741823,
  maxLookaheadFunctionBits: 512,
  maxOccursBounds: 2147483647,
  maxSkipLengthInBytes: 2147483647,
  maxValidYear: 9999,
  minValidYear: 0,
  /** These two hold only where they are set. Otherwise the limit maxTextBytes does. */
  maximumRegexMatchLengthInCharacters: Infinity,
  maximumSimpleElementSizeInCharacters: Infinity,
  parseUnparsePolicy: "fromRoot" as "fromRoot" | "both" | "parseOnly" | "unparseOnly",
  requireBitOrderProperty: false,
  requireEmptyElementParsePolicyProperty: false,
  requireEncodingErrorPolicyProperty: false,
  requireFloatingProperty: false,
  requireTextBidiProperty: false,
  requireTextStandardBaseProperty: false,
  suppressSchemaDefinitionWarnings: "",
  unqualifiedPathStepPolicy: "noNamespace" as
    "noNamespace" | "defaultNamespace" | "preferDefaultNamespace",
  /** Where Daffodil ignores a property that the standard defines, ignore it too. */
  daffodilCompatibility: false,
  /** The compiler recurses over expressions, where each operator of a chain is a level, and XML. */
  maxExpressionDepth: 500,
  maxXmlDepth: defaultMaxXmlDepth,
  maxImpliedZeros: MAX_IMPLIED_ZEROS,
  maxNumberDigits: MAX_NUMBER_DIGITS,
  /** Groups are expanded where they are used, which a small schema could make exponential. */
  maxSchemaTerms: 100_000,
  /** False keeps a string as text in XML, whatever its dfdlx:runtimeProperties say. */
  stringAsXml: true,
};

export type Tunables = Readonly<typeof defaultTunables>;
