import { isCalendarPrimitive, isIntegerPrimitive } from "../../runtime-min/core/simple-types.js";
import type { ElementComponent, SimpleTypeComponent } from "../schema/components.js";
import { checkOverlap } from "../schema/enumeration.js";
import { isBigInteger, valueType, withinSafeIntegers } from "../schema/value-type.js";
import { readBinaryForm } from "./binary-representation.js";
import { withEnumerationChecked } from "./enumerations.js";
import { heldAsNumber } from "./exact-numbers.js";
import { checkTextAlignment, noFraming, readFraming } from "./framing.js";
import { readGroupAlignment } from "./group.js";
import { readLength, readLengthUnits } from "./length.js";
import { readEmptyIsAbsent, readEmptyPolicy, readLogicalValues, readNil } from "./nil-and-empty.js";
import { TermReader, type TermContext } from "./reader.js";
import { readStatements } from "./statements.js";
import type { ComplexContent, Content, ElementTerm, Framing, Length, Occurs } from "./term.js";
import { readTextForm, type SimpleForm } from "./text-representation.js";
import { readVarint } from "./varint.js";

type Shape = { readonly framing: Framing; readonly content: Content };
/** A type that closes a cycle is still being built, and has no content yet. */
type TypeUse = Pick<ComplexContent, "type" | "closesCycle">;

/** Section 16.1. */
function readOccurs(reader: TermReader, component: ElementComponent): Occurs {
  const { properties } = reader;
  const { minOccurs: min, maxOccurs: max, type } = component;
  if (min === 1 && max === 1) return { kind: "once", min, max };
  const kinds = ["fixed", "implicit", "parsed", "expression", "stopValue"] as const;
  const kind = properties.oneOf("occursCountKind", kinds);
  if (kind === "fixed" && min !== max) {
    properties.fail("occursCountKind", "is fixed, so minOccurs and maxOccurs must be equal");
  }
  if (kind === "expression") {
    const count = reader.computed("occursCount", { primitive: "long", as: "count" }, "parse");
    return { kind, min, max, count };
  }
  if (kind !== "stopValue") return { kind, min, max };
  if (type.kind === "complex") {
    return properties.fail("occursCountKind", "cannot be stopValue for a complex element");
  }
  return { kind, min, max, values: readLogicalValues(reader, "occursStopValue", type.primitive) };
}

/** The rules of section 17 for inputValueCalc and outputValueCalc. */
function calculatedType(
  reader: TermReader,
  component: ElementComponent,
  property: string,
): SimpleTypeComponent {
  const { type, minOccurs, maxOccurs, defaultValue } = component;
  const refuse = (what: string) => reader.properties.fail(property, `cannot be on ${what}`);
  if (type.kind === "complex") return refuse("a complex element");
  if (minOccurs !== 1 || maxOccurs !== 1) refuse("an optional element or an array");
  if (defaultValue !== undefined) {
    const which = component.fixed ? "fixed" : "default";
    reader.warn("unusedDefault", `${property} overrides the ${which} value`);
  }
  if (property === "outputValueCalc") {
    if (reader.properties.find("inputValueCalc")) refuse("an element with inputValueCalc");
    if (reader.properties.find("repType")) refuse("an element with dfdlx:repType");
  }
  return type;
}

function readEnumeration(reader: TermReader, type: SimpleTypeComponent): Shape {
  const { properties, context } = reader;
  const refuse = (why: string) => properties.fail("repType", why);
  if (type.primitive !== "string") refuse(`needs an xs:string, not an xs:${type.primitive}`);
  const component = context.schema.simpleTypeAsElement(properties.source("repType"));
  if (component.type.kind !== "simple" || !isIntegerPrimitive(component.type.primitive)) {
    refuse("must name a type derived from xs:integer");
  }
  const items = type.enumeration;
  if (items.length === 0) refuse("needs a type with at least one enumeration");
  if (items.some(({ repRanges }) => repRanges.length === 0)) {
    refuse("needs dfdlx:repValues or dfdlx:repValueRanges on every enumeration");
  }
  checkOverlap(items, context.diagnostics);
  const rep = readElement(context, component, undefined, false, true);
  return {
    framing: noFraming,
    content: { kind: "enumeration", type: valueType("string"), rep, items },
  };
}

function readSimpleForm(reader: TermReader, type: SimpleTypeComponent, length: Length): SimpleForm {
  const { primitive, facets } = type;
  const { properties } = reader;
  properties.find("representation");
  const isText =
    primitive === "string" ||
    (primitive !== "hexBinary" &&
      primitive !== "anyURI" &&
      properties.oneOf("representation", ["text", "binary"]) === "text");
  const form = (isText ? readTextForm : readBinaryForm)(reader, type, length);
  const { minLength = 0, maxLength = Infinity } = facets;
  const isPadded =
    form.representation.kind === "text" && (form.representation.pads || form.representation.trims);
  if (length.kind === "implicit" && maxLength < Infinity && minLength !== maxLength && !isPadded) {
    properties.fail("lengthKind", "is implicit, so minLength and maxLength must be equal");
  }
  if (length.kind === "fixed" && readLengthUnits(reader) !== "bits") {
    if (length.count < minLength || (length.count > maxLength && !isPadded)) {
      const message = `the length of ${length.count} is out of the range that the facets allow`;
      reader.warn("facetExplicitLengthOutOfRange", message);
    }
  }
  return form;
}

function checkAlignment(
  reader: TermReader,
  { representation, type }: SimpleForm,
  framing: Framing,
): void {
  const { properties } = reader;
  if (properties.find("alignmentKind")?.text.trim() === "manual") return;
  if (representation.kind === "text") {
    checkTextAlignment(reader, representation.encoding, framing.alignmentInBits);
  } else if (representation.kind === "packed" && framing.alignmentInBits % 4 !== 0) {
    const why = "be a multiple of 4 bits for packed data";
    if (!isCalendarPrimitive(type.primitive)) properties.fail("alignment", `must ${why}`);
    reader.warn("packedAlignment", `property alignment should ${why}`);
  }
}

function readRepresented(
  reader: TermReader,
  component: ElementComponent,
  complex: TypeUse | undefined,
): Shape {
  const { context, properties } = reader;
  const { type } = component;
  // Daffodil holds a computed length against a decimal only at run time.
  const foldsLiteral = type.kind === "complex" || type.primitive !== "decimal";
  const readPrefix = (prefix: ElementComponent) =>
    readElement(context, prefix, undefined, false, true);
  const varint = type.kind === "simple" ? readVarint(reader, type) : undefined;
  const given = varint?.length ?? readLength(reader, readPrefix, foldsLiteral);
  const form = varint ?? (type.kind === "simple" ? readSimpleForm(reader, type, given) : undefined);
  const length = form?.length ?? given;
  const isSpecified = length.kind === "fixed" || length.kind === "expression";
  const kind = form?.representation.kind;
  const alignmentOfContent = () =>
    type.kind === "complex" && complex!.closesCycle
      ? readGroupAlignment(context, type.content)
      : complex!.type.group.framing.alignmentInBits;
  const framing = readFraming(reader, {
    implicitAlignmentInBits: form?.implicitAlignmentInBits ?? alignmentOfContent(),
    fills: isSpecified && (!form || kind === "text" || kind === "bytes"),
    scansForTerminator: form !== undefined && length.kind === "delimited",
  });
  if (form) checkAlignment(reader, form, framing);
  if (length.kind === "delimited" && framing.trailingSkipInBits > 0 && !framing.terminator) {
    properties.fail("trailingSkip", "needs a terminator where lengthKind is delimited");
  }
  const needsEncoding =
    length.kind === "pattern" ||
    ("unitInBits" in length && length.unitInBits === 0) ||
    (form !== undefined && length.kind === "delimited");
  const nilForm = form && { primitive: form.type.primitive, isText: kind === "text" };
  const shared = {
    length,
    nil: component.nillable ? readNil(reader, framing, length, nilForm) : undefined,
    emptyPolicy: readEmptyPolicy(reader, framing, length),
    emptyIsAbsent: readEmptyIsAbsent(reader),
    encoding: needsEncoding ? reader.encoding : reader.constantEncoding,
  };
  if (!form) return { framing, content: { kind: "complex", ...complex!, ...shared } };
  if (component.defaultValue !== undefined && !component.fixed) {
    if (length.kind === "fixed" && length.count > 0) {
      reader.warn(
        "noEmptyDefault",
        "the element cannot be empty, so parsing never uses its default",
      );
    }
  }
  const { representation, conversion } = form;
  const ownOrder = representation.kind === "text" && representation.encoding.charset?.bitOrder;
  const leastSignificantBitFirst = ownOrder === "leastSignificantBitFirst";
  return {
    framing: ownOrder ? { ...framing, leastSignificantBitFirst } : framing,
    content: { kind: "simple", type: form.type, representation, conversion, ...shared },
  };
}

function readShape(
  reader: TermReader,
  component: ElementComponent,
  complex: TypeUse | undefined,
): Shape {
  const { properties } = reader;
  if (properties.find("inputValueCalc")) {
    const { primitive } = calculatedType(reader, component, "inputValueCalc");
    const isCut = reader.context.int64 === "number" && isBigInteger(valueType(primitive));
    const target = isCut ? ({ primitive, as: "number" } as const) : { primitive };
    const value = reader.computed("inputValueCalc", target, "parse");
    const type = isCut ? withinSafeIntegers(valueType(primitive)) : valueType(primitive);
    return {
      framing: noFraming,
      content: { kind: "calculated", type, value },
    };
  }
  if (component.type.kind === "simple" && properties.find("repType")) {
    return readEnumeration(reader, component.type);
  }
  return readRepresented(reader, component, complex);
}

/** dfdlx:runtimeProperties is a list of key=value. Other keys are for Daffodil's own outputters. */
function holdsXml({ properties, context }: TermReader, { type }: ElementComponent): boolean {
  if (type.kind !== "simple" || type.primitive !== "string") return false;
  const pairs = properties.find("runtimeProperties")?.text ?? "";
  return context.tunables.stringAsXml && /(^|\s)stringAsXml=true(\s|$)/.test(pairs);
}

/** A "quasi" element is a simple type that stands for a length prefix or a dfdlx:repType. */
export function readElement(
  context: TermContext,
  component: ElementComponent,
  complex: TypeUse | undefined,
  hidden: boolean,
  isQuasi = false,
): ElementTerm {
  const reader = new TermReader(context, component);
  const { properties } = reader;
  const { name, namespace, prefix, documentation, location, nillable, type } = component;
  const policy = properties.oneOf(
    "parseUnparsePolicy",
    ["both", "parseOnly", "unparseOnly"],
    "both",
  );
  if (policy !== "both" && context.directions.some((each) => `${each}Only` !== policy)) {
    properties.fail("parseUnparsePolicy", `is ${policy}, which the root element's does not allow`);
  }
  const occurs = readOccurs(reader, component);
  let outputValue;
  if (properties.find("outputValueCalc")) {
    const { primitive } = calculatedType(reader, component, "outputValueCalc");
    outputValue = reader.computed("outputValueCalc", { primitive }, "unparse");
  }
  const { framing, content } = readShape(reader, component, complex);
  const isRepresented = content.kind !== "calculated";
  if (isRepresented && !isQuasi) {
    reader.expect("floating", context.tunables.requireFloatingProperty, "floatingError");
  }
  const nilIsDefault =
    nillable &&
    content.kind === "simple" &&
    properties.flag("useNilForDefault", "no") &&
    !context.tunables.daffodilCompatibility;
  const element: ElementTerm = {
    kind: "element",
    ...{ name, namespace, prefix, documentation, location, nillable, hidden },
    ...{ occurs, framing, content, outputValue },
    isArray: occurs.max !== 1,
    hasForm: component.hasForm,
    ...(holdsXml(reader, component) && { holdsXml: true }),
    floating: isRepresented && properties.flag("floating", "no"),
    keepsEmpty: properties.flag("keepEmptyOccurrences", "no"),
    defaultValue: nilIsDefault ? null : component.defaultValue,
    facets: type.kind === "simple" ? type.facets : {},
    statements: readStatements(reader, component.statements, "after"),
    expressions: reader.expressions,
  };
  if (content.kind === "enumeration") reader.expressions.push(...content.rep.expressions);
  else if (content.kind !== "calculated" && content.length.kind === "prefixed") {
    reader.expressions.push(...content.length.prefix.expressions);
  }
  if (isQuasi) return element;
  reader.warnOfUnusedProperties();
  const checked =
    context.enumerations === "checked" ? withEnumerationChecked(reader, element) : element;
  return context.int64 === "number" ? heldAsNumber(checked) : checked;
}
