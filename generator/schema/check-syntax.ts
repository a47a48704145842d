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

/** Checks one element, and returns the children that are to be checked in turn. */
function checkElement(xml: XmlElement, shape: XsdShape, reporter: Reporter): XmlElement[] {
  const { diagnostics } = reporter;
  const given = xml.attributes.filter(({ namespace }) => !namespace || namespace === XSD_NAMESPACE);
  checkAttributes(xml, given, shape, shape.label, diagnostics);
  refuseText(xml, diagnostics);
  checkAnnotations(xml, shape.carrier, reporter);
  return checkChildren(xml, shape, diagnostics);
}

function checkTree(xml: XmlElement, isGlobal: boolean, around: Reporter): void {
  const shape = shapeOf(xml, isGlobal);
  if (!shape) return;
  const reporter = { ...around, suppressed: suppressions(xml, around.suppressed) };
  for (const child of checkElement(xml, shape, reporter)) checkTree(child, false, around);
}

/** The errors within each global component that has any. They matter only if it is used. */
export type ComponentErrors = ReadonlyMap<XmlElement, readonly Diagnostic[]>;

interface Findings {
  readonly general: readonly Diagnostic[];
  readonly componentErrors: ComponentErrors;
}

function examine(schema: XmlElement): Findings {
  const diagnostics = new Diagnostics();
  const suppressed = suppressions(schema, []);
  const children = checkElement(schema, schemaShape, { diagnostics, suppressed });
  if (attribute(schema, "attributeFormDefault") !== undefined) {
    const message = "attributeFormDefault is ignored, as DFDL has no attributes";
    const location = suppressing(schema.location, suppressed);
    diagnostics.warn("unsupportedAttributeFormDefault", message, location);
  }
  const general = [...diagnostics.all];
  const componentErrors = new Map<XmlElement, Diagnostic[]>();
  for (const child of children) {
    const own = new Diagnostics();
    checkTree(child, true, { diagnostics: own, suppressed });
    const isComponent = !["include", "import", "annotation"].includes(child.name);
    const isDeferred = ({ severity }: Diagnostic) => isComponent && severity === "error";
    for (const each of own.all) if (!isDeferred(each)) general.push(each);
    if (own.all.some(isDeferred)) componentErrors.set(child, own.all.filter(isDeferred));
  }
  return { general, componentErrors };
}

const knownFindings = new WeakMap<XmlElement, Findings>();

/** Checks all that can be seen in one document alone. Later steps take its syntax for granted. */
export function checkSyntax(schema: XmlElement, diagnostics: Diagnostics): ComponentErrors {
  const findings = knownFindings.get(schema) ?? examine(schema);
  knownFindings.set(schema, findings);
  for (const { id, message, location, property } of findings.general) {
    if (id === undefined) diagnostics.error(message, location, property);
    else diagnostics.warn(id, message, location);
  }
  return findings.componentErrors;
}
