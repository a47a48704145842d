import { XSD_NAMESPACE } from "../../../runtime-min/infoset/xml-text.js";
import { isPropertyElement } from "../../schema/annotations.js";
import { annotationShapes } from "../../schema/check-annotations.js";
import type { DefinitionKind } from "../../schema/definitions.js";
import { parseQName, usualName } from "../../schema/names.js";
import { dfdlNamespace } from "../../schema/namespaces.js";
import type { SchemaDocument, SchemaNode } from "../../schema/nodes.js";
import { propertyTable, type Carrier } from "../../schema/property-table.js";
import type { Shape } from "../../schema/shape.js";
import type { SourceText } from "../../schema/source-text.js";
import type { ValueRule } from "../../schema/value-rules.js";
import { schemaShape, shapeOf, type XsdShape } from "../../schema/xsd-subset.js";
import { attribute, type Namespaces, type XmlElement } from "../../xml/element.js";
import type { Draft } from "../text/draft.js";
import { expressionSpotAt, type ExpressionSpot } from "../text/expression-spot.js";
import type { Spot } from "../text/spot.js";
import type { OpenSchema } from "./open-schema.js";
import { referenceKinds } from "./references.js";

/** What the text at a spot is the value of. */
export interface ValueRole {
  /** As in attribute form, if it is a property. */
  readonly property?: string;
  /** The usual names of the element and the attribute, if it is not. */
  readonly attribute?: string;
  readonly rule?: ValueRule | undefined;
  readonly refersTo: DefinitionKind | undefined;
}

const formatAnnotations = /^dfdl:(format|element|simpleType|sequence|choice|group|escapeScheme)$/;

/** A spot in a schema, with what the markup around it means. */
export class Place {
  readonly schema: OpenSchema;
  readonly draft: Draft;
  readonly document: SchemaDocument;
  readonly spot: Spot;
  readonly offset: number;
  /** Of the spot's tag and those around it, the outermost first. A half-typed one is left out. */
  readonly elements: readonly XmlElement[];

  constructor(
    schema: OpenSchema,
    draft: Draft,
    document: SchemaDocument,
    spot: Spot,
    offset: number,
  ) {
    this.schema = schema;
    this.draft = draft;
    this.document = document;
    this.spot = spot;
    this.offset = offset;
    this.elements = spot.path.flatMap((tag) => draft.elementOf(tag) ?? []);
  }

  /** Of the spot's own tag. */
  get element(): XmlElement | undefined {
    return this.draft.elementOf(this.spot.tag);
  }

  get namespaces(): Namespaces {
    return this.elements.at(-1)!.namespaces;
  }

  /** The component or definition that the spot is on, or in an annotation of. */
  get subject(): SchemaNode | undefined {
    for (const xml of this.elements.toReversed()) {
      const node = this.schema.outline.nodeOf(xml);
      if (node) return node;
    }
    return undefined;
  }

  xsdShapeOf(xml: XmlElement): XsdShape | undefined {
    if (xml.namespace !== XSD_NAMESPACE) return undefined;
    return xml === this.elements[0] ? schemaShape : shapeOf(xml, xml === this.elements[1]);
  }

  /** The attributes of the spot's tag that are no properties. */
  get shape(): Shape | undefined {
    const { element } = this;
    return element && (this.xsdShapeOf(element) ?? annotationShapes[usualName(element)]);
  }

  /** What takes the properties that are written at the spot. */
  get carrier(): Carrier | undefined {
    const { element } = this;
    const holder = element && isPropertyElement(element) ? this.elements.at(-2) : element;
    if (!holder || holder === this.elements[0]) return undefined;
    const annotated = formatAnnotations.exec(usualName(holder))?.[1] as Carrier | undefined;
    return annotated ?? this.xsdShapeOf(holder)?.carrier;
  }

  /** A name as the tables have it: `length`, `dfdl:length` or `dfdlx:layer`. */
  usualNameOf(written: string): string {
    const name = written.includes(":") ? parseQName(written, this.namespaces) : undefined;
    return name ? usualName(name) : written;
  }

  /** The property that an attribute of the spot's tag gives, if it gives one. */
  propertyOf(written: string): string | undefined {
    const { element } = this;
    const name = this.usualNameOf(written);
    const isShort = element?.namespace === XSD_NAMESPACE;
    if (!element || !this.carrier || isPropertyElement(element)) return undefined;
    if (isShort && !name.includes(":")) return undefined;
    return isShort ? name.replace(/^dfdl:/, "") : name;
  }

  /** The property that the spot's dfdl:property names. */
  get namedProperty(): string | undefined {
    const { element } = this;
    if (!element || !isPropertyElement(element)) return undefined;
    return this.usualNameOf(attribute(element, "name")?.trim() ?? "").replace(/^dfdl:/, "");
  }

  get role(): ValueRole | undefined {
    const { element, spot } = this;
    if (!element || (spot.kind !== "attribute value" && spot.kind !== "content")) return undefined;
    const property = spot.attribute ? this.propertyOf(spot.attribute.name) : this.namedProperty;
    if (property !== undefined) {
      const rule = propertyTable.get(property)?.rule;
      return { property, rule, refersTo: referenceKinds.get(property) };
    }
    const name = this.usualNameOf(spot.attribute?.name ?? "");
    const key = `${usualName(element)} ${name}`;
    const rules = this.shape?.attributes ?? {};
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    return { attribute: key, rule, refersTo: referenceKinds.get(key) };
  }

  get expression(): ExpressionSpot | undefined {
    const { role, element } = this;
    if (!role || (role.property === undefined && element?.namespace !== dfdlNamespace))
      return undefined;
    return expressionSpotAt(this.draft.text, this.offset, this.spot.span);
  }

  /** Where a property is given for the subject, by the rules of section 8.1. */
  effective(property: string): SourceText | undefined {
    const { subject, schema } = this;
    if (!subject) return undefined;
    const { scoping } = schema.resolved();
    const name = property.slice(property.indexOf(":") + 1);
    const hasNoDefaults = subject.xml.name.startsWith("define");
    return schema.diagnostics.attempt(
      () =>
        scoping.explicit(subject).get(name) ??
        (hasNoDefaults
          ? undefined
          : scoping.properties(schema.outline.chainOf(subject), subject.location).find(name)),
    );
  }
}
