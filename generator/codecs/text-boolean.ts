import {
  parseBooleanReps,
  textBooleanCodec,
  type TextBooleanFormat,
} from "../../runtime-min/numbers/text-boolean.js";
import type { Properties } from "../schema/properties.js";
import type { TextCodecContext } from "./number-domain.js";
import { checkedSetting, constantSettings, type Setting } from "./number-settings.js";
import type { CodecPlan } from "./plan.js";

function repSettings(properties: Properties): Setting[] {
  return ["textBooleanTrueRep", "textBooleanFalseRep"].map((property) =>
    checkedSetting(properties, property, parseBooleanReps),
  );
}

/** The length in characters of every representation, or undefined if any is an expression. */
export function booleanRepLengths(properties: Properties): number[] | undefined {
  const lists = constantSettings(repSettings(properties));
  return lists?.flatMap(parseBooleanReps).map((text) => [...text].length);
}

function needsEqualLengths(properties: Properties): boolean {
  const value = (name: string): string | undefined => properties.find(name)?.text.trim();
  const lengthKind = value("lengthKind");
  if (lengthKind !== "explicit" && lengthKind !== "implicit") return false;
  return value("textPadKind") === "none" || value("textTrimKind") === "none";
}

/** Plans a boolean with representation "text" (section 13.9). */
export const planTextBoolean: (properties: Properties, context?: TextCodecContext) => CodecPlan = (
  properties,
) => {
  const settings = repSettings(properties);
  const format: TextBooleanFormat = {
    ignoreCase: properties.flag("ignoreCase", "no"),
    needsEqualLengths: needsEqualLengths(properties),
  };
  const [trueRep, falseRep] = constantSettings(settings) ?? [];
  let expected = "an xs:boolean";
  if (trueRep !== undefined && falseRep !== undefined) {
    const make = (): unknown => textBooleanCodec(format, trueRep, falseRep);
    properties.diagnostics.check(make, properties.location);
    expected += `, one of: ${trueRep} ${falseRep}`;
  }
  return { factory: "textBooleanCodec", format, settings, expected };
};
