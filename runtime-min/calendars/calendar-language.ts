import { Fault, quote } from "../core/errors.js";

/**
 * The locale of Intl that is nearest to a calendarLanguage, and "en" if it has none: never the
 * machine's own. Throws a "schema" `Fault` if the language is malformed.
 */
export function calendarLocale(language: string): string {
  if (!/^[A-Za-z]{1,8}([-_][A-Za-z0-9]{1,8})*$/.test(language)) {
    throw new Fault(
      `calendarLanguage ${quote(language)} is not a language such as en-US`,
      "schema",
    );
  }
  if (/^en([-_]US)?$/i.test(language) || typeof Intl === "undefined") return "en";
  for (const subtags = language.split(/[-_]/); subtags.length > 0; subtags.pop()) {
    try {
      return Intl.DateTimeFormat.supportedLocalesOf(subtags.join("-"))[0] ?? "en";
    } catch {
      // DFDL allows subtags that BCP 47 does not, so try with fewer.
    }
  }
  return "en";
}

/** The part of one type that Intl writes for an instant. */
export function intlCalendarPart(
  formatter: Intl.DateTimeFormat,
  type: Intl.DateTimeFormatPartTypes,
  utcMilliseconds: number,
): string {
  return formatter.formatToParts(utcMilliseconds).find((part) => part.type === type)?.value ?? "";
}
