import { daffodilBaseFormat, generalFormatPath } from "./built-in-formats.js";
import { words } from "./names.js";
import { propertyTable } from "./property-table.js";

/* The ends of messages about properties, which say what to write. Each starts with "; " or is "". */

/** The properties of the component at hand. */
interface Scope {
  peek(name: string): string | undefined;
}

export const includeGeneralFormat = `put <xs:include schemaLocation="${generalFormatPath}"/> first in xs:schema`;

/** What is usually written for a property that the general format lacks. */
const usualValues: Readonly<Record<string, string>> = {
  length: 'dfdl:length="4", or an expression such as "{ ../size }"',
  occursCount: 'an expression such as dfdl:occursCount="{ ../count }"',
  prefixLengthType: 'dfdl:prefixLengthType="NAME", where NAME is an xs:simpleType for the prefix',
  prefixIncludesPrefixLength:
    'dfdl:prefixIncludesPrefixLength="no", or "yes" if the prefix counts itself',
  binaryBooleanTrueRep: 'dfdl:binaryBooleanTrueRep="1" and dfdl:binaryBooleanFalseRep="0"',
  binaryBooleanFalseRep: 'dfdl:binaryBooleanFalseRep="0"',
  textBooleanTrueRep: 'dfdl:textBooleanTrueRep="true" and dfdl:textBooleanFalseRep="false"',
  textBooleanFalseRep: 'dfdl:textBooleanFalseRep="false"',
  binaryDecimalVirtualPoint: 'the number of decimal places, as dfdl:binaryDecimalVirtualPoint="2"',
  binaryPackedSignCodes: 'dfdl:binaryPackedSignCodes="C D F C"',
  calendarPattern: 'a pattern such as dfdl:calendarPattern="yyyy-MM-dd"',
  nilKind: 'dfdl:nilKind="literalValue", with a dfdl:nilValue',
  nilValue: 'the text that stands for nil, as dfdl:nilValue="-", or "%ES;" for an empty field',
};

export function cureForMissing(name: string): string {
  if (Object.hasOwn(daffodilBaseFormat, name))
    return `; the general format has a default for it: ${includeGeneralFormat}, and give dfdl:format ref="GeneralFormat"`;
  if (Object.hasOwn(usualValues, name)) return `; write ${usualValues[name]}`;
  const rule = propertyTable.get(name)?.rule;
  return rule?.words?.length ? `; write dfdl:${name} as ${rule.expected}` : "";
}

export function cureForNoLength(scope: Scope, canBeDelimited = true): string {
  const explicit = '; write dfdl:lengthKind="explicit"';
  if (scope.peek("length") !== undefined) return `${explicit} for dfdl:length to count`;
  if (!canBeDelimited) return `${explicit} and a dfdl:length`;
  if (scope.peek("terminator"))
    return '; write dfdl:lengthKind="delimited" to end at the terminator';
  return `${explicit} and a dfdl:length, or dfdl:lengthKind="delimited"`;
}

/** For the properties listed: another, and the values of it without which they do nothing. */
const conditions: readonly (readonly [properties: string, other: string, values: string])[] = [
  ["length", "lengthKind", "explicit"],
  ["lengthPattern", "lengthKind", "pattern"],
  ["prefixLengthType prefixIncludesPrefixLength", "lengthKind", "prefixed"],
  ["escapeSchemeRef", "lengthKind", "delimited"],
  ["lengthUnits", "lengthKind", "explicit prefixed"],
  ["choiceLength", "choiceLengthKind", "explicit"],
  ["occursCount", "occursCountKind", "expression"],
  ["occursStopValue", "occursCountKind", "stopValue"],
  ["calendarPattern", "calendarPatternKind", "explicit"],
  ["textNumberPattern textNumberRep textStandardBase", "representation", "text"],
  ["textStandardDecimalSeparator textStandardGroupingSeparator", "representation", "text"],
  ["textBooleanTrueRep textBooleanFalseRep encoding", "representation", "text"],
  ["byteOrder binaryNumberRep binaryDecimalVirtualPoint", "representation", "binary"],
  ["binaryBooleanTrueRep binaryBooleanFalseRep binaryCalendarRep", "representation", "binary"],
  ["textNumberRoundingMode textNumberRoundingIncrement", "textNumberRounding", "explicit"],
  ["textZonedSignStyle", "textNumberRep", "zoned"],
  ["binaryPackedSignCodes", "binaryNumberRep", "packed"],
  ["textOutputMinLength", "textPadKind", "padChar"],
];

export function cureForIgnored(
  name: string,
  scope: Scope,
  element:
    | { readonly minOccurs: number; readonly maxOccurs: number; readonly nillable: boolean }
    | undefined,
): string {
  if (scope.peek(name) === "") return "";
  if (scope.peek("inputValueCalc") && !name.startsWith("choiceBranch"))
    return "; an element with dfdl:inputValueCalc takes no data";
  if (name.startsWith("occurs") && element?.minOccurs === 1 && element.maxOccurs === 1)
    return '; the element occurs once, so write minOccurs="0" maxOccurs="unbounded"';
  if (/^(nil|useNil)/.test(name) && element?.nillable === false)
    return '; write nillable="true" on the element';
  if (name.startsWith("choiceBranchKey"))
    return '; give the xs:choice a key, such as dfdl:choiceDispatchKey="{ xs:string(./kind) }"';
  const isPadded = [scope.peek("textPadKind"), scope.peek("textTrimKind")].includes("padChar");
  if (/(PadCharacter|Justification)$/.test(name) && !isPadded)
    return '; write dfdl:textTrimKind="padChar" and dfdl:textPadKind="padChar"';
  const [, other, values = ""] = conditions.find(([list]) => words(list).includes(name)) ?? [];
  const actual = other && scope.peek(other);
  if (!actual || words(values).includes(actual)) return "";
  return `; it needs dfdl:${other}="${words(values)[0]}", but ${other} is ${actual}`;
}

/** For names that other ways of describing data have. */
const lookalikes: readonly (readonly [RegExp, string])[] = [
  [
    /^(assert|discriminator|setVariable|newVariableInstance)$/,
    'it is an element, which goes inside <xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">',
  ],
  [/^endian(ness)?$/i, "did you mean byteOrder?"],
  [/^(size|width|bits|bytes)$/, "did you mean length?"],
  [/^(count|repeat)$/, "did you mean occursCount?"],
  [/^delimiter$/, "did you mean separator or terminator?"],
  [/^charset$/, "did you mean encoding?"],
];

export function cureForUnknown(name: string): string {
  const cure = lookalikes.find(([pattern]) => pattern.test(name))?.[1];
  return cure ? `; ${cure}` : "";
}
