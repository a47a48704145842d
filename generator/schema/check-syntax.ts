import { XSD_NAMESPACE } from "../../runtime-min/infoset/xml-text.js";
import { Diagnostics, type Diagnostic } from "../diagnostics/diagnostics.js";
import { attribute, childElements, type XmlElement } from "../xml/element.js";
import { suppressing, suppressions } from "./annotations.js";
import { checkAnnotations, type Reporter } from "./check-annotations.js";
import { checkAttributes, refuseChild, refuseText } from "./shape.js";
import { schemaShape, shapeOf, type XsdShape } from "./xsd-subset.js";

/** Fits the children to the slots, and returns those that fit. */
function checkChildren(xml: XmlElement, shape: XsdShape, diagnostics: Diagnostics): XmlElement[] {
  const { slots, label } = shape;
  const counts = slots.map(() => 0);
  let current = 0;
  const children = childElements(xml);
  const accepted = children.filter((child) => {
    const found = slots.findIndex(
      ({ names, max }, index) =>
        index >= current && counts[index]! < max && names.includes(child.name),
    );
    if (found < 0 || child.namespace !== XSD_NAMESPACE) {
      refuseChild(xml, child, diagnostics);
      return false;
    }
    counts[(current = found)]!++;
    return true;
  });
  const unfilled = slots.find(({ min }, index) => counts[index]! < min);
  if (unfilled && accepted.length === children.length) {
    diagnostics.error(
      `${label} must hold one of: xs:${unfilled.names.join(", xs:")}`,
      xml.location,
    );
  }
  return accepted;
}

function checkElement(xml: XmlElement, shape: XsdShape, around: Reporter): void {
  const { diagnostics } = around;
  const reporter = { diagnostics, suppressed: suppressions(xml, around.suppressed) };
  const isSchema = shape === schemaShape;
  const given = xml.attributes.filter(({ namespace }) => !namespace || namespace === XSD_NAMESPACE);
  checkAttributes(xml, given, shape, shape.label, diagnostics);
  refuseText(xml, diagnostics);
  checkAnnotations(xml, shape.carrier, reporter);
  for (const child of checkChildren(xml, shape, diagnostics)) {
    const childShape = shapeOf(child, isSchema);
    if (childShape) checkElement(child, childShape, isSchema ? reporter : around);
  }
}

function findProblems(schema: XmlElement): readonly Diagnostic[] {
  const diagnostics = new Diagnostics();
  checkElement(schema, schemaShape, { diagnostics, suppressed: [] });
  if (attribute(schema, "attributeFormDefault") !== undefined) {
    const message = "attributeFormDefault is ignored, as DFDL has no attributes";
    const location = suppressing(schema.location, suppressions(schema, []));
    diagnostics.warn("unsupportedAttributeFormDefault", message, location);
  }
  return diagnostics.all;
}

const knownProblems = new WeakMap<XmlElement, readonly Diagnostic[]>();

/** Checks all that can be seen in one document alone. Later steps take its syntax for granted. */
export function checkSyntax(schema: XmlElement, diagnostics: Diagnostics): void {
  const problems = knownProblems.get(schema) ?? findProblems(schema);
  knownProblems.set(schema, problems);
  for (const { id, message, location, property } of problems) {
    if (id === undefined) diagnostics.error(message, location, property);
    else diagnostics.warn(id, message, location);
  }
}
