import { Fault } from "../core/errors.js";
import type { TextCodec } from "../text/codec.js";
import { literalText, splitList } from "../text/literal.js";

export type TextBooleanFormat = {
  readonly ignoreCase: boolean;
  /** True when the field has a specified length and is not both padded and trimmed. */
  readonly needsEqualLengths: boolean;
};

/** The texts that textBooleanTrueRep or textBooleanFalseRep lists. */
export function parseBooleanReps(list: string): string[] {
  const literals = splitList(list);
  if (literals.length > 0) return literals.map(literalText);
  throw new Fault("the representation of a boolean cannot be empty", "schema");
}

/** A boolean as text (section 13.9). */
export function textBooleanCodec(
  { ignoreCase, needsEqualLengths }: TextBooleanFormat,
  trueRep: string,
  falseRep: string,
): TextCodec<boolean> {
  const trueTexts = parseBooleanReps(trueRep);
  const falseTexts = parseBooleanReps(falseRep);
  const lengths = new Set([...trueTexts, ...falseTexts].map((text) => [...text].length));
  if (needsEqualLengths && lengths.size > 1) {
    throw new Fault(
      "textBooleanTrueRep and textBooleanFalseRep must have the same length, since lengthKind " +
        'is "explicit" or "implicit" and textPadKind or textTrimKind is "none"',
      "schema",
    );
  }
  const fold = (text: string): string => (ignoreCase ? text.toUpperCase().toLowerCase() : text);
  const values = new Map<string, boolean>();
  for (const text of falseTexts) values.set(fold(text), false);
  for (const text of trueTexts) values.set(fold(text), true);
  return {
    parse: (text) => values.get(fold(text)),
    format(value) {
      if (typeof value === "boolean") return value ? trueTexts[0]! : falseTexts[0]!;
      throw new Fault(`xs:boolean needs true or false, but found a value of type ${typeof value}`);
    },
  };
}
