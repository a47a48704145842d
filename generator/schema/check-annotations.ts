import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { attribute, childElements, type XmlElement } from "../xml/element.js";
import {
  annotationParts,
  componentBindings,
  dfdlAnnotations,
  isDfdlAppinfo,
  isPropertyElement,
  isStatement,
  isSuppression,
  longBindings,
  suppressing,
  type Binding,
} from "./annotations.js";
import { usualName } from "./names.js";
import { appinfoSource, dfdlNamespace } from "./namespaces.js";
import { cureForUnknown } from "./property-cures.js";
import { propertyTable, type Carrier } from "./property-table.js";
import { checkAttributes, refuseChild, refuseChildren, refuseText, type Shape } from "./shape.js";
import { suggestion } from "./suggestion.js";
import { anyText, boolean, complaint, expression, ncName, oneOf, qName } from "./value-rules.js";

/* The syntax of DFDL annotations (section 7), which must hold whether or not they are used. */

const test = {
  test: expression,
  testKind: oneOf("expression pattern"),
  testPattern: anyText,
  message: anyText,
  failureType: oneOf("processingError recoverableError"),
};
const testShape = { attributes: test };
const named = { attributes: { name: ncName }, required: ["name"] };

/** The statements and definitions, by their usual names. */
export const annotationShapes: Readonly<Record<string, Shape>> = {
  "dfdl:assert": testShape,
  "dfdl:discriminator": testShape,
  "dfdl:setVariable": { attributes: { ref: qName, value: anyText }, required: ["ref"] },
  "dfdl:newVariableInstance": {
    attributes: { ref: qName, defaultValue: anyText },
    required: ["ref"],
  },
  "dfdl:defineFormat": named,
  "dfdl:defineEscapeScheme": named,
  "dfdl:defineVariable": {
    ...named,
    attributes: {
      name: ncName,
      type: qName,
      defaultValue: anyText,
      external: boolean,
      "dfdlx:direction": oneOf("both parseOnly unparseOnly"),
    },
  },
};

const definedCarriers: Readonly<Record<string, Carrier>> = {
  defineFormat: "format",
  defineEscapeScheme: "escapeScheme",
};

const propertyShape: Shape = { attributes: { name: anyText }, required: ["name"] };

/** Where problems go, and the warnings that are suppressed on the component at hand. */
export interface Reporter {
  readonly diagnostics: Diagnostics;
  readonly suppressed: readonly string[];
}

function checkBinding(binding: Binding, carrier: Carrier | undefined, reporter: Reporter): void {
  const { name, text, form, namespaces, location } = binding;
  const { diagnostics, suppressed } = reporter;
  const refuse = (message: string) => diagnostics.error(message, location, name);
  const definition = propertyTable.get(name);
  if (!definition) {
    const message = `there is no property ${name}${cureForUnknown(name) || suggestion(name, propertyTable.keys())}`;
    // Section 8.2.2: an extension that a processor does not know earns a warning only.
    if (!/^(dfdlx|daf):/.test(name)) refuse(message);
    else diagnostics.warn("ignoreDFDLProperty", message, suppressing(location, suppressed));
  } else if (!carrier || (carrier === "format" && form === "short")) {
    const cure = carrier
      ? "put it on dfdl:format"
      : "put it on an element, a sequence or a choice, or in a DFDL annotation that takes it";
    refuse(`property ${name} cannot be given here; ${cure}`);
  } else if (!definition.carriers.includes(carrier)) {
    const places = definition.carriers.join(", ");
    const message = `property ${name} is not allowed on ${carrier}, only on: ${places}`;
    const isTolerated =
      form === "element" || name === "hiddenGroupRef" || name.startsWith("dfdlx:");
    if (!isTolerated) refuse(message);
    else diagnostics.warn("misplacedProperty", message, suppressing(location, suppressed));
  } else if (form === "element" && name === "ref") {
    refuse("property ref cannot be given by dfdl:property; use an attribute");
  } else {
    const problem = complaint(definition.rule, text, namespaces);
    if (problem) refuse(`property ${name} ${problem}`);
  }
}

function checkBindings(
  bindings: Binding[],
  carrier: Carrier | undefined,
  reporter: Reporter,
): void {
  const seen = new Map<string, Binding>();
  for (const binding of bindings) {
    const { name, form, location } = binding;
    checkBinding(binding, carrier, reporter);
    const earlier = seen.get(name);
    if (earlier?.form === "element") {
      const message = `property ${name} is given twice, and the last one counts`;
      const place = suppressing(location, reporter.suppressed);
      reporter.diagnostics.warn("repeatedProperty", message, place);
    } else if (earlier) {
      const message = `property ${name} is given twice, in ${earlier.form} and in ${form} form`;
      reporter.diagnostics.error(message, location, name);
    }
    seen.set(name, binding);
  }
}

function checkPropertyElements(annotation: XmlElement, diagnostics: Diagnostics): void {
  refuseText(annotation, diagnostics);
  for (const child of childElements(annotation)) {
    if (isPropertyElement(child)) {
      checkAttributes(child, child.attributes, propertyShape, "dfdl:property", diagnostics);
      refuseChildren(child, diagnostics);
    } else refuseChild(annotation, child, diagnostics);
  }
}

function checkStatementOrDefinition(xml: XmlElement, shape: Shape, reporter: Reporter): void {
  const { diagnostics } = reporter;
  const label = usualName(xml);
  const given = xml.attributes.filter((each) => !isSuppression(each));
  checkAttributes(xml, given, shape, label, diagnostics);
  const carrier = definedCarriers[xml.name];
  if (!carrier) return refuseChildren(xml, diagnostics);
  const contents = childElements(xml);
  const [content] = contents;
  const isForeign = contents.some((each) => usualName(each) !== `dfdl:${carrier}`);
  if (!content || contents.length > 1 || isForeign) {
    const message = `${label} must hold exactly one dfdl:${carrier}`;
    if (isForeign || carrier !== "format") return diagnostics.error(message, xml.location);
    const place = suppressing(xml.location, reporter.suppressed);
    return diagnostics.warn("invalidUnusedComponent", `${message} (an error if it is used)`, place);
  }
  checkPropertyElements(content, diagnostics);
  checkBindings(longBindings(content), carrier, reporter);
}

function checkSources(xml: XmlElement, { diagnostics, suppressed }: Reporter): void {
  for (const appinfo of annotationParts(xml, "appinfo")) {
    const source = attribute(appinfo, "source");
    const location = suppressing(appinfo.location, suppressed);
    if (isDfdlAppinfo(appinfo) && source !== appinfoSource) {
      const message = `the source of xs:appinfo is "${source}" but should be "${appinfoSource}"`;
      diagnostics.warn("appinfoDFDLSourceWrong", message, location);
    }
    if (source !== undefined) continue;
    if (childElements(appinfo).some(({ namespace }) => namespace === dfdlNamespace)) {
      const message = `this xs:appinfo is ignored, as it lacks source="${appinfoSource}"`;
      diagnostics.warn("appinfoNoSource", message, location);
    }
  }
}

/** Checks the DFDL annotations and short-form properties of one XSD element. */
export function checkAnnotations(
  xml: XmlElement,
  carrier: Carrier | undefined,
  reporter: Reporter,
): void {
  const { diagnostics, suppressed } = reporter;
  checkSources(xml, reporter);
  checkBindings(componentBindings(xml), carrier, reporter);
  let hasFormat = false;
  for (const annotation of dfdlAnnotations(xml)) {
    const label = usualName(annotation);
    const shape = label.startsWith("dfdl:") ? annotationShapes[label] : undefined;
    if (!carrier || carrier === "enumeration") {
      const message = `${label} is ignored, as this ${usualName(xml)} is no annotation point`;
      const location = suppressing(annotation.location, suppressed);
      diagnostics.warn("invalidAnnotationPoint", message, location);
    } else if (label === `dfdl:${carrier}`) {
      if (hasFormat) diagnostics.error(`only one ${label} is allowed here`, annotation.location);
      hasFormat = true;
      checkPropertyElements(annotation, diagnostics);
    } else if (shape && isStatement(annotation) !== (carrier === "format")) {
      checkStatementOrDefinition(annotation, shape, reporter);
    } else {
      const others = carrier === "format" ? "definitions" : "statements";
      const message = `${usualName(xml)} takes dfdl:${carrier} and ${others}, but not ${label}`;
      const hint = shape
        ? ""
        : suggestion(label, [`dfdl:${carrier}`, ...Object.keys(annotationShapes)]);
      diagnostics.error(message + hint, annotation.location);
    }
  }
}
