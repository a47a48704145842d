import type { CalendarFormat } from "../../runtime-min/calendars/calendar-format.js";
import { parseLiteral, splitList } from "../../runtime-min/text/literal.js";
import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { isSetOperation } from "../expressions/node-sets.js";
import { dfdlcNamespace } from "../schema/namespaces.js";
import { isExpression } from "../schema/properties.js";
import { partsOf, type Syntax } from "../syntax/xpath-tree.js";
import { parseExpression } from "../syntax/xpath.js";
import type {
  Codec,
  ComplexContent,
  ElementTerm,
  Encoding,
  Expression,
  Setting,
  SimpleContent,
  Term,
} from "../terms/term.js";
import { innerTerms } from "../terms/traits.js";
import type { Analysis } from "./analyse.js";
import type { Instance } from "./instances.js";
import type { Path, TypedExpression } from "./paths.js";
import { subexpressionsOf } from "./needs.js";

/*
 * The parts of the standard that Daffodil 4.2 lacks. What the tunable daffodilCompatibility turns
 * off is not in the terms, and so is not reported.
 */

type Findings = Iterable<string>;

const refuses = (feature: string) => `Daffodil refuses ${feature}`;
const ignores = (feature: string) => `Daffodil ignores ${feature}`;

const daffodilEncodings =
  /^(UTF-8|UTF-(16|32)(BE|LE)?|(US-)?ASCII|ISO-8859-1|IBM037|EBCDIC-CP-US|X-DFDL-.*)$/i;

function* encodingFindings({ name, strict, utf16Width }: Encoding): Findings {
  if (typeof name === "string" && !daffodilEncodings.test(name.trim())) {
    yield refuses(`encoding "${name}"`);
  }
  if (utf16Width === "variable") yield ignores('utf16Width "variable"');
  if (strict) yield ignores('encodingErrorPolicy "error"');
}

/** Daffodil takes %#rXX; for the character U+00XX, which is right in some encodings. */
function* literalFindings(text: Setting, encoding: Encoding): Findings {
  yield* encodingFindings(encoding);
  if (typeof text !== "string") return;
  for (const part of splitList(text).flatMap(parseLiteral)) {
    if (part.kind !== "byte" || encoding.charset?.byteTable?.[part.value] === part.value) continue;
    yield `Daffodil takes the byte value entity in "${text}" for a character`;
  }
}

function* calendarFindings({ factory, format }: Codec): Findings {
  if (factory === "isoCalendarCodec") yield refuses("the calendarPattern symbols I and T");
  const { zone, observeDst, centuryStart, parts = [] } = format as Partial<CalendarFormat>;
  if (typeof zone === "string") {
    yield refuses(`calendarTimeZone "${zone}"`);
    if (!observeDst) yield ignores("calendarObserveDST");
  }
  const hasShortYear = parts.some(
    (part) => typeof part !== "string" && "yY".includes(part.letter) && part.count === 2,
  );
  if (hasShortYear && centuryStart !== undefined) yield ignores("calendarCenturyStart");
}

function* simpleFindings({ representation, conversion }: SimpleContent): Findings {
  if (conversion.kind === "codec") {
    yield* calendarFindings(conversion.codec);
    if (conversion.codec.factory === "zonedPointCodec") yield "Daffodil lacks dfdlc:zonedPoint";
  }
  if (representation.kind === "text") {
    yield* literalFindings(representation.padCharacter, representation.encoding);
    if (representation.escape?.unportable) yield refuses(representation.escape.unportable);
  }
  if (representation.kind === "varint") yield "Daffodil lacks dfdlc:varint";
  if (representation.kind === "float" && representation.floatRep !== "ieee") {
    yield refuses('any binaryFloatRep but the constant "ieee"');
  }
}

function* contentFindings(content: SimpleContent | ComplexContent): Findings {
  const { length, nil } = content;
  if (content.kind === "complex" && content.closesCycle) yield refuses("recursion");
  if (length.kind === "endOfParent") yield refuses('lengthKind "endOfParent"');
  if (length.kind === "prefixed") {
    const { content: prefix } = length.prefix;
    if (prefix.kind === "simple" && prefix.length.kind === "prefixed") {
      yield refuses("a length prefix that has a prefix of its own");
    }
    if (length.unitInBits === 0) yield refuses("a prefixed length in characters of varying width");
  }
  const isExplicit = length.kind === "fixed" || length.kind === "expression";
  if (content.kind === "complex" && isExplicit && length.unitInBits === 0) {
    yield refuses("to unparse a complex element whose length is in characters of varying width");
  }
  if (length.kind === "pattern" && content.encoding) yield* encodingFindings(content.encoding);
  if (content.emptyPolicy) yield ignores('any emptyValueDelimiterPolicy but "both"');
  if (nil?.kind === "logicalValue") yield refuses('nilKind "logicalValue"');
  if (nil?.kind === "literalValue") yield* literalFindings(nil.values.text, nil.values.encoding);
  if (nil?.kind === "literalCharacter") yield* literalFindings(nil.literal, nil.encoding);
  if (content.kind === "simple") yield* simpleFindings(content);
}

function* elementFindings(element: ElementTerm): Findings {
  const { content, defaultValue } = element;
  if (element.hasForm) yield refuses("the form attribute");
  if (element.floating) yield refuses('floating "yes"');
  if (element.keepsEmpty) yield "Daffodil lacks dfdlc:keepEmptyOccurrences";
  if (element.occurs.kind === "stopValue") yield refuses('occursCountKind "stopValue"');
  if (element.framing.finalTerminatorCanBeMissing) {
    yield ignores("documentFinalTerminatorCanBeMissing");
  }
  if (defaultValue === null) yield ignores("useNilForDefault");
  else if (defaultValue !== undefined) yield "Daffodil only partly supports default and fixed";
  if (content.kind === "simple" || content.kind === "complex") yield* contentFindings(content);
}

function hasSetOperation(syntax: Syntax): boolean {
  return partsOf(syntax).some(hasSetOperation) || isSetOperation(syntax);
}

function* termFindings(term: Term): Findings {
  const separator = term.kind === "sequence" ? term.separator?.delimiter : undefined;
  for (const delimiter of [term.framing.initiator, term.framing.terminator, separator]) {
    if (delimiter) yield* literalFindings(delimiter.text, delimiter.encoding);
  }
  for (const { condition } of term.statements.tests) {
    if ("pattern" in condition) yield* encodingFindings(condition.encoding);
  }
  for (const { source } of term.expressions) {
    if (isExpression(source) && hasSetOperation(parseExpression(source.text))) {
      yield refuses("the operators intersect and except");
    }
  }
  const layer = term.kind === "sequence" ? term.layer?.definition : undefined;
  if (layer?.namespace === dfdlcNamespace) yield `Daffodil lacks the layer dfdlc:${layer.name}`;
  if (term.kind === "element") yield* elementFindings(term);
}

function targetsOf(path: Path): readonly ElementTerm[] {
  if (path.kind === "open") return [path.element];
  return path.ways.flatMap(({ steps }) => steps.at(-1)!.elements);
}

function* expressionFindings({ property }: Expression, typed: TypedExpression): Findings {
  for (const node of subexpressionsOf(typed)) {
    if (node.kind !== "query") continue;
    const { query, path } = node;
    if (path.kind === "descent" && path.ways.length > 1) {
      yield refuses(`${path.text} wherever it matches more than one element`);
    }
    if (!("units" in query)) continue;
    if (query.units === "characters") yield refuses(`dfdl:${query.kind} in characters`);
    const truncates = targetsOf(path).some(
      ({ content }) =>
        content.kind === "simple" &&
        content.representation.kind === "text" &&
        content.representation.truncates,
    );
    if (truncates && query.kind === "valueLength" && property === "outputValueCalc") {
      yield "Daffodil does not support dfdl:valueLength of a string that may be truncated";
    }
  }
}

/** Warns of each feature in use that Daffodil would refuse or ignore. */
export function checkPortability({ document, instance }: Analysis, diagnostics: Diagnostics): void {
  // A set visits what is added to it meanwhile, and a shared type only once.
  const terms = new Set<Term>([document.root]);
  for (const term of terms) {
    for (const message of termFindings(term)) diagnostics.warn("portable", message, term.location);
    for (const inner of innerTerms(term)) terms.add(inner);
  }
  const instances = new Set<Instance>([instance]);
  for (const { typed, children } of instances) {
    for (const [expression, value] of typed) {
      for (const message of expressionFindings(expression, value)) {
        diagnostics.warn("portable", message, expression.source.location);
      }
    }
    for (const child of children.values()) instances.add(child);
  }
  diagnostics.throwIfErrors();
}
