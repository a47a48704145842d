import { Fault, quote } from "../../runtime-min/core/errors.js";
import { isBlankXmlText, unmapXmlText, XSI_NAMESPACE } from "../../runtime-min/infoset/xml-text.js";
import { compareValues } from "../../runtime-min/values/compare.js";
import { fromLexical } from "../../runtime-min/values/lexical.js";
import { isCalendarPrimitive, type Primitive } from "../../runtime-min/core/simple-types.js";
import { attribute, childElements, clarkName, textOf, type XmlElement } from "../xml/element.js";
import { isTrue, tdmlNamespace } from "./suite.js";

export interface ComparisonContext {
  readonly blobs: { read(uri: string): Uint8Array };
  readonly strictNamespaces: boolean;
  /** No leniency for anything else. */
  readonly strict: boolean;
}

/**
 * Published suites often leave namespaces out, let TDML's own leak in as the default, or qualify
 * local elements that their schema does not. Unless `strict`, none of those states an expectation.
 */
function isSameNamespace(expected: string, actual: string, isRoot: boolean, strict: boolean) {
  if (expected === actual) return true;
  return !strict && (expected === "" || expected === tdmlNamespace || (actual === "" && !isRoot));
}

function zoneOf(calendar: string): string | undefined {
  return /(Z|[-+]\d\d:\d\d)$/.exec(calendar)?.[0].replace(/^[-+]00:00$/, "Z");
}

function isSameString(expectedText: string, actualText: string, strict: boolean): boolean {
  const expected = unmapXmlText(expectedText);
  const actual = unmapXmlText(actualText);
  // Daffodil's XML has LF for CR and for CR LF, and expected infosets were made with it.
  return expected === actual || (!strict && expected === actual.replace(/\r\n?/g, "\n"));
}

function isSameValue(
  primitive: Primitive,
  expectedText: string,
  actualText: string,
  strict: boolean,
): boolean {
  if (expectedText === actualText) return true;
  if (primitive === "string") return isSameString(expectedText, actualText, strict);
  try {
    const expected = fromLexical(primitive, expectedText);
    const actual = fromLexical(primitive, actualText);
    if (typeof actual === "number") return Object.is(expected, actual);
    if (isCalendarPrimitive(primitive) && zoneOf(`${expected}`) !== zoneOf(`${actual}`))
      return false;
    return compareValues(primitive, expected, actual) === 0;
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

function findValueDifference(
  primitive: Primitive,
  expected: string,
  actual: string,
  { blobs, strict }: ComparisonContext,
): string | undefined {
  if (primitive === "anyURI") {
    const isSame = Buffer.compare(blobs.read(expected.trim()), blobs.read(actual)) === 0;
    return isSame ? undefined : `the BLOB differs from ${expected.trim()}`;
  }
  if (isSameValue(primitive, expected, actual, strict)) return undefined;
  // A quotation is short, so it starts near the first difference.
  let shared = 0;
  while (shared < expected.length && expected[shared] === actual[shared]) shared++;
  const show = (text: string) => quote(shared > 40 ? `…${text.slice(shared - 20)}` : text);
  return `expected ${show(expected)}, found ${show(actual)} (xs:${primitive})`;
}

/** All of an element that XML gives meaning to, but for comments and instructions. */
function meaningOf(node: XmlElement | string): unknown {
  if (typeof node === "string") return node;
  const attributes = node.attributes.map((each) => `${clarkName(each)}=${each.value}`).sort();
  return [clarkName(node), attributes, node.children.map(meaningOf)];
}

/** For a string with stringAsXml, whose element has one wrapper around one document. */
function isSameMarkup(expected: XmlElement, actual: XmlElement): boolean {
  const textIn = (element: XmlElement) =>
    JSON.stringify(childElements(element).flatMap(childElements).map(meaningOf));
  return textIn(expected) === textIn(actual);
}

function findContentDifference(
  expected: XmlElement,
  actual: XmlElement,
  context: ComparisonContext,
): string | undefined {
  const expectsNil = isTrue(attribute(expected, "nil", XSI_NAMESPACE));
  if (expectsNil !== isTrue(attribute(actual, "nil", XSI_NAMESPACE))) {
    return expectsNil ? "expected nil, found content" : "expected content, found nil";
  }
  const text = textOf(expected);
  const primitive = attribute(actual, "type", XSI_NAMESPACE)?.replace(/^.*:/, "");
  if (primitive === undefined || childElements(expected).length > 0) {
    if (primitive !== undefined) return `expected elements, found a value of xs:${primitive}`;
    return isBlankXmlText(text) ? undefined : `expected ${quote(text)}, found no simple value`;
  }
  return findValueDifference(primitive as Primitive, text, textOf(actual), context);
}

/** An element's step in a path, with its position if it has namesakes. */
function stepOf(element: XmlElement, siblings: readonly XmlElement[]): string {
  const namesakes = siblings.filter(({ name }) => name === element.name);
  return `/${element.name}${namesakes.length > 1 ? `[${namesakes.indexOf(element) + 1}]` : ""}`;
}

function findListDifference(
  expectedList: readonly XmlElement[],
  actualList: readonly XmlElement[],
  context: ComparisonContext,
  isRoot: boolean,
): { path: string; reason: string } | undefined {
  for (let index = 0; index < Math.max(expectedList.length, actualList.length); index++) {
    const expected = expectedList[index];
    const actual = actualList[index];
    if (
      !expected ||
      expected.name !== actual?.name ||
      !isSameNamespace(expected.namespace, actual.namespace, isRoot, context.strictNamespaces)
    ) {
      const show = (element: XmlElement | undefined) =>
        element
          ? `element ${expected?.name === actual?.name ? clarkName(element) : element.name}`
          : "no more elements";
      const reason = `expected ${show(expected)}, found ${show(actual)} (child ${index + 1})`;
      return { path: "", reason };
    }
    if (attribute(actual, "type", XSI_NAMESPACE) && childElements(actual).length > 0) {
      if (isSameMarkup(expected, actual)) continue;
      return { path: stepOf(actual, actualList), reason: "the XML in stringAsXml differs" };
    }
    const reason = findContentDifference(expected, actual, context);
    const inner = reason
      ? { path: "", reason }
      : findListDifference(childElements(expected), childElements(actual), context, false);
    if (inner) return { ...inner, path: stepOf(actual, actualList) + inner.path };
  }
  return undefined;
}

/** Says where two infosets first differ. The actual one gives its simple types by xsi:type. */
export function findInfosetDifference(
  expected: XmlElement,
  actual: XmlElement,
  context: ComparisonContext,
): string | undefined {
  const difference = findListDifference([expected], [actual], context, true);
  return difference && `infoset differs at ${difference.path || "/"}: ${difference.reason}`;
}
