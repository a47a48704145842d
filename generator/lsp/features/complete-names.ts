import { CompletionItemKind } from "vscode-languageserver";
import { isCalendarPrimitive, isIntegerPrimitive } from "../../../runtime-min/core/simple-types.js";
import { componentBindings, longBindings } from "../../schema/annotations.js";
import { annotationShapes } from "../../schema/check-annotations.js";
import { usualName } from "../../schema/names.js";
import { dfdlNamespace } from "../../schema/namespaces.js";
import { propertyTable } from "../../schema/property-table.js";
import { childElements, type XmlElement } from "../../xml/element.js";
import type { Place } from "../model/place.js";
import { appliesTo, meanings, type ValueKind } from "./meanings.js";
import { spellUsual, type Offer } from "./offers.js";

/* Completion of the names of tags, attributes and properties. */

function valueKindAt({ subject, schema }: Place): ValueKind | undefined {
  const type = subject && schema.outline.typeClassOf(subject);
  if (type === undefined || type === "complex") return type;
  if (isCalendarPrimitive(type)) return "Calendar";
  if (isIntegerPrimitive(type) || ["decimal", "float", "double"].includes(type)) return "Number";
  return type === "string" ? "String" : type === "boolean" ? "Boolean" : "other";
}

/** The properties that the component has in any form, but for the one at the caret. */
function givenProperties({ subject, draft, offset }: Place): Set<string> {
  const xml = subject?.xml;
  const isDefinition = xml?.namespace === dfdlNamespace;
  const bindings = isDefinition
    ? childElements(xml).flatMap(longBindings)
    : xml && componentBindings(xml);
  const others = bindings?.filter(({ location }) => {
    const { start, end } = draft.spanOf(location);
    return offset < start || offset > end;
  });
  return new Set(others?.map(({ name }) => name));
}

/** The properties that the component takes, and does not have yet. */
export function propertyOffers(place: Place, isShortForm: boolean): Offer[] {
  const { carrier } = place;
  const kind = valueKindAt(place);
  const given = givenProperties(place);
  return [...meanings].flatMap(([name, documentation]) => {
    if (!carrier || !propertyTable.get(name)?.carriers.includes(carrier)) return [];
    if (given.has(name) || (kind && !appliesTo(name, kind))) return [];
    const inherited = place.effective(name);
    return {
      ...spellUsual(place, isShortForm && !name.includes(":") ? `dfdl:${name}` : name, false),
      kind: CompletionItemKind.Property,
      detail: inherited && `now "${inherited.text}"`,
      documentation,
    };
  });
}

export function attributeOffers(place: Place): Offer[] {
  const { element, spot, shape, namedProperty } = place;
  if (!element) return [];
  const taken = spot.tag.attributes
    .filter((each) => each !== spot.attribute)
    .map(({ name }) => name);
  const own = Object.keys(shape?.attributes ?? {});
  if (namedProperty !== undefined) own.push("name");
  if (usualName(element) === "xs:appinfo") own.push("source");
  // Until it has a name, a local element may yet become a reference.
  if (own.includes("form") && !taken.includes("name")) own.push("ref");
  const offers = [
    ...own.map((name) => ({ ...spellUsual(place, name, false), kind: CompletionItemKind.Field })),
    ...(namedProperty === undefined ? propertyOffers(place, shape !== undefined) : []),
  ];
  const suffix = spot.attribute?.valueSpan ? undefined : '="$0"';
  return offers.filter(({ label }) => !taken.includes(label)).map((each) => ({ ...each, suffix }));
}

function childNames(place: Place, parent: XmlElement): string[] {
  const name = usualName(parent);
  if (name === "dfdl:defineFormat") return ["dfdl:format"];
  if (name === "dfdl:defineEscapeScheme") return ["dfdl:escapeScheme"];
  if (parent.namespace === dfdlNamespace) return name in annotationShapes ? [] : ["dfdl:property"];
  if (name !== "xs:appinfo") {
    const slots = place.xsdShapeOf(parent)?.slots ?? [];
    return slots.flatMap(({ names }) => names.map((each) => `xs:${each}`));
  }
  const component = place.elements[place.elements.indexOf(parent) - 2];
  const carrier = component && place.xsdShapeOf(component)?.carrier;
  if (!carrier || carrier === "enumeration") return [];
  const others = Object.keys(annotationShapes).filter(
    (each) => each.startsWith("dfdl:define") === (carrier === "format"),
  );
  return [`dfdl:${carrier}`, ...others];
}

export function tagOffers(place: Place): Offer[] {
  const parentTag = place.spot.path.at(-2);
  const parent = parentTag && place.draft.elementOf(parentTag);
  return (parent ? childNames(place, parent) : []).map((name) => ({
    ...spellUsual(place, name, true),
    kind: CompletionItemKind.Class,
  }));
}
