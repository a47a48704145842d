import type { Location } from "vscode-languageserver";
import type { SourceLocation } from "../../diagnostics/diagnostics.js";
import { locate } from "../../schema/locate.js";
import type { SchemaNode } from "../../schema/nodes.js";
import type { Span } from "../../xml/xml-source.js";
import { elementsAfter } from "../model/paths.js";
import type { Place } from "../model/place.js";
import type { Files } from "../project/files.js";
import { wordAt } from "../text/spot.js";

/** What the name at a place refers to. A path in a type that is used twice can have two ends. */
export function referentsAt(place: Place): { span: Span; nodes: SchemaNode[] } | undefined {
  const { draft, expression, role, subject } = place;
  const { outline } = place.schema;
  const span = expression?.span ?? wordAt(draft.text, place.offset, place.spot.span, /\S/);
  const text = draft.text.slice(span.start, span.end);
  const kind = expression ? expression.kind === "variable" && "variable" : role?.refersTo;
  if (kind) return { span, nodes: [outline.lookUp(kind, text, place) ?? []].flat() };
  if (!expression || expression.kind === "variable" || !subject) return undefined;
  if (draft.text[span.end] === "(") return undefined;
  const name = text.slice(text.lastIndexOf(":") + 1);
  const found = elementsAfter(outline, subject, expression);
  return { span, nodes: found.filter((node) => outline.elementName(node)?.name === name) };
}

/** The property whose name is at a place. */
export function propertyNamedAt(place: Place): string | undefined {
  const { kind, attribute } = place.spot;
  if (kind === "attribute name" && attribute)
    return place.propertyOf(attribute.name) ?? place.namedProperty;
  return kind === "content" ? undefined : place.namedProperty;
}

function targetsAt(place: Place, files: Files): SourceLocation[] {
  const { role, spot, draft, schema } = place;
  if (role?.attribute?.endsWith(" schemaLocation")) {
    const search = { host: files, paths: schema.entry.paths };
    const found = locate(spot.attribute!.value, draft.file, search);
    return found ? [{ file: found.name, line: 1, column: 1 }] : [];
  }
  const property = propertyNamedAt(place);
  if (property !== undefined) return [place.effective(property)?.location ?? []].flat();
  return referentsAt(place)?.nodes.map(({ location }) => location) ?? [];
}

/** A built-in schema is no file, so its definitions are left out. */
export function findDefinitions(place: Place, files: Files): Location[] {
  return targetsAt(place, files).flatMap((location) => {
    const draft = files.findDraft(location.file);
    if (!draft) return [];
    const { start, end } = draft.spanOf(location);
    const range = draft.rangeOf({ start, end: draft.tagOf(location)?.headEnd ?? end });
    return { uri: files.uriOf(location.file), range };
  });
}
