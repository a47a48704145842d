import { countEncodedCharacters } from "../charsets/code-units.js";
import { Fault, quote } from "../core/errors.js";
import { isIntegerPrimitive, type Primitive, type Value } from "../core/simple-types.js";
import { compareValues } from "../values/compare.js";
import { fromLexical, integerInRange, toLexical } from "../values/lexical.js";
import type { Facets, SimpleInfo } from "./description.js";

function show(primitive: Primitive, value: Value): string {
  return quote(toLexical(primitive, value));
}

function isSameValue(primitive: Primitive, a: Value, b: Value): boolean {
  // XSD 1.0 makes NaN equal to itself.
  if (a === b || Object.is(a, b)) return true;
  return primitive !== "string" && compareValues(primitive, a, b) === 0;
}

/** XSD counts a string in characters, and hexBinary in bytes. */
function lengthOf(value: Value): number {
  return typeof value === "object" ? value.length : countEncodedCharacters(String(value));
}

function findLengthViolation({ minLength, maxLength }: Facets, value: Value): string | undefined {
  if (minLength === undefined && maxLength === undefined) return undefined;
  const length = lengthOf(value);
  if (minLength !== undefined && length < minLength) {
    return `has length ${length}, less than facet minLength (${minLength})`;
  }
  if (maxLength !== undefined && length > maxLength) {
    return `has length ${length}, more than facet maxLength (${maxLength})`;
  }
  return undefined;
}

function findRangeViolation(
  primitive: Primitive,
  { minInclusive, maxInclusive, minExclusive, maxExclusive }: Facets,
  value: Value,
): string | undefined {
  // The tests are negated so that an unordered value, such as NaN, fails them all.
  if (minInclusive !== undefined && !(compareValues(primitive, value, minInclusive) >= 0)) {
    return `is outside facet minInclusive (${toLexical(primitive, minInclusive)})`;
  }
  if (maxInclusive !== undefined && !(compareValues(primitive, value, maxInclusive) <= 0)) {
    return `is outside facet maxInclusive (${toLexical(primitive, maxInclusive)})`;
  }
  if (minExclusive !== undefined && !(compareValues(primitive, value, minExclusive) > 0)) {
    return `is outside facet minExclusive (${toLexical(primitive, minExclusive)})`;
  }
  if (maxExclusive !== undefined && !(compareValues(primitive, value, maxExclusive) < 0)) {
    return `is outside facet maxExclusive (${toLexical(primitive, maxExclusive)})`;
  }
  return undefined;
}

function findDigitsViolation(
  { totalDigits, fractionDigits }: Facets,
  value: Value,
): string | undefined {
  if (totalDigits === undefined && fractionDigits === undefined) return undefined;
  const [whole = "", fraction = ""] = String(value)
    .replace(/^[-+]?0*/, "")
    .split(".");
  let places = fraction.length;
  while (fraction[places - 1] === "0") places--;
  if (totalDigits !== undefined && whole.length + places > totalDigits) {
    return `has more digits than facet totalDigits (${totalDigits})`;
  }
  if (fractionDigits !== undefined && places > fractionDigits) {
    return `has more decimal places than facet fractionDigits (${fractionDigits})`;
  }
  return undefined;
}

function findViolation(primitive: Primitive, facets: Facets, value: Value): string | undefined {
  const { patterns, enumeration, fixed, members } = facets;
  if (patterns) {
    const text = toLexical(primitive, value);
    for (const pattern of patterns) {
      if (!pattern.test(text)) return `does not match facet pattern ${quote(pattern.source)}`;
    }
  }
  if (enumeration && !enumeration.some((each) => isSameValue(primitive, each, value))) {
    const listed = enumeration.slice(0, 8).map((each) => show(primitive, each));
    if (enumeration.length > listed.length) listed.push("…");
    return `is not in facet enumeration (${listed.join(", ")})`;
  }
  if (fixed !== undefined && !isSameValue(primitive, fixed, value)) {
    return `is not the fixed value ${show(primitive, fixed)}`;
  }
  if (members?.every((member) => findViolation(primitive, member, value) !== undefined)) {
    return "is accepted by no member of the union";
  }
  return (
    findLengthViolation(facets, value) ??
    findRangeViolation(primitive, facets, value) ??
    findDigitsViolation(facets, value)
  );
}

/** Says which facet a value breaks, if it breaks any (section 5.3). */
export function findFacetViolation(
  primitive: Primitive,
  facets: Facets,
  value: Value,
): string | undefined {
  const violation = findViolation(primitive, facets, value);
  return violation && `the value ${show(primitive, value)} ${violation}`;
}

export function findValueViolation(
  { primitive, facets }: SimpleInfo,
  given: Value,
): string | undefined {
  let value = given;
  try {
    if (typeof given === "string") value = fromLexical(primitive, given);
    else if (isIntegerPrimitive(primitive)) integerInRange(given as number | bigint, primitive);
  } catch (error) {
    if (error instanceof Fault) return error.message;
    throw error;
  }
  return facets && findFacetViolation(primitive, facets, value);
}

/** dfdl:checkConstraints. A nil element meets them all. */
export function meetsFacets(primitive: Primitive, facets: Facets, value: Value | null): boolean {
  return value === null || findViolation(primitive, facets, value) === undefined;
}
