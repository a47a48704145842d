import {
  readDecoded,
  type QuickCodec,
  type QuickParser,
  type TextParser,
  type TextPrinter,
} from "../text/codec.js";
import { makerFor, type NumberMaker } from "./number-makers.js";
import { hasShapes, shapedNumberReader } from "./number-shapes.js";
import {
  resolveNumberSymbols,
  zeroRepMatcher,
  zeroRepText,
  type NumberSymbols,
} from "./number-symbols.js";
import {
  makeNumeral,
  numeralFromValue,
  shiftNumeral,
  type NumberDomain,
  type NumericValue,
} from "./numeral.js";
import { plainDigitsOf, plainNumberReader } from "./plain-number.js";
import { withSmallPrinter } from "./small-printer.js";
import type { StandardNumberFormat } from "./standard-format.js";
import { affixNumber, printStandardNumber } from "./standard-printer.js";
import { StandardNumberScanner } from "./standard-scanner.js";

/** Parses without the quick paths. */
export function generalNumberParser<T>(
  format: StandardNumberFormat,
  scanner: StandardNumberScanner,
  { ofNumeral }: NumberMaker<T>,
): TextParser<T> {
  const { domain, zeroReps } = format;
  const zeroMatcher = zeroReps.length > 0 && zeroRepMatcher(zeroReps, format.zeroIgnoresCase);
  const zero = ofNumeral(makeNumeral(false, "", 0), domain);
  return {
    parse(text) {
      if (zeroMatcher && zeroMatcher.test(text)) return zero;
      const number = scanner.scan(text);
      if (typeof number !== "object") return number as T | undefined;
      return ofNumeral(shiftNumeral(number, -format.scale), domain);
    },
  };
}

/** Prints without the quick path. */
export function generalNumberPrinter(
  format: StandardNumberFormat,
  symbols: NumberSymbols,
): TextPrinter<NumericValue> {
  const { domain, zeroReps, infinityRep, nanRep } = format;
  const floating = domain.kind === "float" || domain.kind === "double";
  const zeroText = zeroReps[0] === undefined ? undefined : zeroRepText(zeroReps[0]);
  return {
    format(value) {
      if (floating && typeof value === "number" && !Number.isFinite(value)) {
        return Number.isNaN(value) ? nanRep! : affixNumber(infinityRep!, value < 0, format);
      }
      const numeral = numeralFromValue(value, domain);
      if (zeroText !== undefined && numeral.digits === "") return zeroText;
      return printStandardNumber(numeral, format, symbols);
    },
  };
}

export function standardNumberParser<T>(
  format: StandardNumberFormat,
  symbols: NumberSymbols,
  makerOf: (domain: NumberDomain) => NumberMaker<T>,
): QuickParser<T> {
  const { domain, scale, zeroReps } = format;
  const maker = makerOf(domain);
  const scanner = new StandardNumberScanner(format, symbols);
  const general = generalNumberParser(format, scanner, maker);
  const shapes = hasShapes(format, symbols)
    ? shapedNumberReader((text) => scanner.scan(text), scale, maker.ofSmall, zeroReps.length > 0)
    : () => undefined;
  const plain = plainDigitsOf(format, symbols);
  const read = plain ? plainNumberReader(plain, scale, maker.ofSmall, shapes) : shapes;
  return { read, parse: (text) => readDecoded(read, text) ?? general.parse(text) };
}

export function standardNumberPrinter(
  format: StandardNumberFormat,
  symbols: NumberSymbols,
): TextPrinter<NumericValue> {
  const general = generalNumberPrinter(format, symbols);
  return { format: withSmallPrinter(general.format, format, symbols) };
}

/** The operands are those of `standardNumberCodec`. */
export function standardNumberSymbols(
  format: StandardNumberFormat,
  exponentRep: string,
  ...separators: string[]
): NumberSymbols {
  const grouping = format.groupingSize > 0 ? separators.shift() : undefined;
  return resolveNumberSymbols(format, exponentRep, grouping, separators[0]);
}

/**
 * A number with textNumberRep "standard" in base 10 (section 13.6.1.1).
 *
 * @param separators The grouping separator if the pattern has groups, and then the decimal
 * separator if it is defined.
 */
export function standardNumberCodec<T extends NumericValue = NumericValue>(
  format: StandardNumberFormat,
  exponentRep: string,
  ...separators: string[]
): QuickCodec<T> {
  const symbols = standardNumberSymbols(format, exponentRep, ...separators);
  const parser = standardNumberParser(format, symbols, makerFor(format.domain)) as QuickParser<T>;
  const printer = standardNumberPrinter(format, symbols);
  return { read: parser.read, parse: parser.parse, format: printer.format };
}
