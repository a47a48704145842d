import { constantText, isExpression, type Properties } from "../schema/properties.js";
import type { CodecPlan } from "./plan.js";

export type Setting = CodecPlan["settings"][number];

/** A property that may be an expression. If it is not, `check` is given its text. */
export function checkedSetting(
  properties: Properties,
  property: string,
  check: (text: string) => unknown,
): Setting {
  const source = properties.source(property);
  if (!isExpression(source)) properties.parse(property, check);
  return { property, source };
}

/** The text of each setting, or undefined if any is an expression. */
export function constantSettings(settings: readonly Setting[]): string[] | undefined {
  if (settings.some(({ source }) => isExpression(source))) return undefined;
  return settings.map(({ source }) => constantText(source));
}

/** Converts a property that is never an expression, and in which braces are therefore only text. */
export function parseVerbatim<T>(
  properties: Properties,
  property: string,
  convert: (text: string) => T,
): T {
  const { diagnostics } = properties;
  const source = properties.source(property);
  if (isExpression(source)) {
    diagnostics.warn(
      "nonExpressionPropertyValueLooksLikeExpression",
      `property ${property} cannot be an expression, so ${source.text} is taken as text`,
      source.location,
    );
  }
  return diagnostics.check(() => convert(constantText(source)), source.location, property);
}
