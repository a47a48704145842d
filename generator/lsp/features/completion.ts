import { dirname, relative, sep } from "node:path";
import { CompletionItemKind, type CompletionItem } from "vscode-languageserver";
import { builtInCharsets } from "../../../runtime-min/charsets/built-in-charsets.js";
import { builtInLayers } from "../../codecs/built-in-layers.js";
import { codePages } from "../../codecs/code-page-index.js";
import { builtInFunctions } from "../../expressions/functions/calls.js";
import { documentationOf } from "../../schema/annotations.js";
import { builtInLocations } from "../../schema/built-in-schemas.js";
import { definedName, type DefinitionKind } from "../../schema/definitions.js";
import { appinfoSource } from "../../schema/namespaces.js";
import { isComplex } from "../../schema/types.js";
import { primitiveNames } from "../../schema/value-type.js";
import { boolean } from "../../schema/value-rules.js";
import { attribute } from "../../xml/element.js";
import { elementsAfter } from "../model/paths.js";
import type { Place, ValueRole } from "../model/place.js";
import type { ExpressionSpot } from "../text/expression-spot.js";
import { wordAt } from "../text/spot.js";
import { attributeOffers, propertyOffers, tagOffers } from "./complete-names.js";
import { itemsOf, spell, spellUsual, valueOffers, type Offer } from "./offers.js";

/** The character entities of section 6.3.1 that delimiters are most often made of. */
const entities = "NL LF CR HT SP NUL ESC FS GS RS US WSP WSP* WSP+ ES".split(" ");
const takesEntities =
  /^(initiator|terminator|separator|nilValue|fillByte|outputNewLine|\w+PadCharacter)$/;

function primitiveOffers(place: Place): Offer[] {
  return primitiveNames.map((name) => ({
    ...spellUsual(place, `xs:${name}`, true),
    kind: CompletionItemKind.TypeParameter,
  }));
}

function variableOffers(place: Place): Offer[] {
  return place.schema.resolved().variables.all.map((variable) => ({
    ...spell(place, variable, true),
    kind: CompletionItemKind.Variable,
    detail: `xs:${variable.primitive}`,
  }));
}

function referenceOffers(place: Place, kind: DefinitionKind, role: ValueRole): Offer[] {
  if (kind === "variable") return variableOffers(place);
  const takesComplex = role.attribute === "xs:element type";
  const defined = [...place.schema.definitions.all(kind).values()]
    .filter((node) => node !== place.subject && (takesComplex || !isComplex(node)))
    .map((node) => ({
      ...spell(place, definedName(node), true),
      kind: CompletionItemKind.Reference,
      detail: node.xml.name,
      documentation: documentationOf(node.xml),
    }));
  return kind === "type" && !role.property ? [...defined, ...primitiveOffers(place)] : defined;
}

function expressionOffers(place: Place, spot: ExpressionSpot): Offer[] {
  if (spot.kind === "variable") return variableOffers(place);
  const { subject, schema } = place;
  const { outline } = schema;
  const elements = (subject ? elementsAfter(outline, subject, spot) : []).flatMap((node) => {
    const name = outline.elementName(node);
    const { xml } = outline.declarationOf(node);
    const about = { detail: attribute(xml, "type"), documentation: documentationOf(xml) };
    const takesDefault = schema.entry.tunables.unqualifiedPathStepPolicy !== "noNamespace";
    const isBare = name?.namespace === "";
    const spelling = name && spell(place, name, takesDefault && !isBare);
    return spelling ? { ...spelling, ...about, kind: CompletionItemKind.Field } : [];
  });
  if (spot.kind === "step") return elements;
  const own = schema.entry.plugins.filter((plugin) => plugin.kind === "function");
  const suffix = place.draft.text[spot.span.end] === "(" ? undefined : "($0)";
  const functions = [
    ...[...builtInFunctions.keys()].map((name) => spellUsual(place, name, true)),
    ...own.map((name) => spell(place, name, true)),
  ].map((spelling) => ({ ...spelling, kind: CompletionItemKind.Function, suffix }));
  return [...elements, ...functions];
}

function locationOffers({ draft }: Place, schemas: readonly string[]): Offer[] {
  const paths = schemas
    .filter((file) => file !== draft.file)
    .map((file) => relative(dirname(draft.file), file).replaceAll(sep, "/"));
  return [...paths, ...builtInLocations].map((label) => ({ label, kind: CompletionItemKind.File }));
}

function wordOffers(place: Place, role: ValueRole, schemas: readonly string[]): Offer[] {
  const { plugins } = place.schema.entry;
  if (role.refersTo) return referenceOffers(place, role.refersTo, role);
  if (role.attribute?.endsWith(":property name"))
    return propertyOffers(place, false).filter(({ label }) => label !== "ref");
  if (role.attribute?.endsWith(" schemaLocation")) return locationOffers(place, schemas);
  if (role.attribute === "dfdl:defineVariable type") return primitiveOffers(place);
  if (role.attribute === "xs:appinfo source") return valueOffers([appinfoSource]);
  if (role.property === "encoding") {
    const own = plugins.filter((plugin) => plugin.kind === "charset");
    const charsets = [...builtInCharsets].map(([charset]) => charset);
    return valueOffers([...own, ...charsets, ...codePages].map(({ name }) => name));
  }
  if (role.property === "dfdlx:layer") {
    return [...plugins, ...builtInLayers.map(({ layer }) => layer)]
      .filter((plugin) => plugin.kind === "layer")
      .map((layer) => ({ ...spell(place, layer, true), kind: CompletionItemKind.Reference }));
  }
  if (takesEntities.test(role.property ?? ""))
    return valueOffers(entities.map((each) => `%${each};`));
  return valueOffers(role.rule === boolean ? ["true", "false"] : (role.rule?.words ?? []));
}

/** `schemas` are the files that an include could name. */
export function complete(
  place: Place,
  schemas: readonly string[],
  takesSnippets: boolean,
): CompletionItem[] {
  const { spot, role, expression, draft, offset } = place;
  if (spot.kind === "tag name") return itemsOf(place, spot.span, tagOffers(place), takesSnippets);
  if (spot.kind === "attribute name")
    return itemsOf(place, spot.span, attributeOffers(place), takesSnippets);
  if (expression)
    return itemsOf(place, expression.span, expressionOffers(place, expression), takesSnippets);
  if (!role || /^\s*\{/.test(draft.text.slice(spot.span.start, offset))) return [];
  const isEntity = takesEntities.test(role.property ?? "");
  const word = wordAt(draft.text, offset, spot.span, /\S/);
  // An entity may follow other text, or another entity.
  const typed = /%[A-Z]*[*+]?$|$/.exec(draft.text.slice(word.start, offset))![0];
  const span = isEntity ? { start: offset - typed.length, end: offset } : word;
  return itemsOf(place, span, wordOffers(place, role, schemas), takesSnippets);
}
