import { XSD_NAMESPACE } from "../../../runtime-min/infoset/xml-text.js";
import type { Diagnostics } from "../../diagnostics/diagnostics.js";
import { dfdlcNamespace, dfdlNamespace, dfdlxNamespace } from "../../schema/namespaces.js";
import type { FileShape } from "../layout/file.js";
import type { Settings } from "../settings.js";
import { ContentWriter } from "./content.js";
import { formatTags } from "./formats.js";
import { FramingWriter } from "./framing.js";
import { annotation, tag, type Tag } from "./tags.js";

function allTags(each: Tag): Tag[] {
  return [each, ...each.children.flatMap(allTags)];
}

/** The whole schema, which declares only the formats and namespaces that it uses. */
export function schemaTag(file: FileShape, settings: Settings, diagnostics: Diagnostics): Tag {
  const content = new ContentWriter(settings, diagnostics);
  const framing = new FramingWriter(settings, content);
  const body = [framing.root(file), ...framing.definitions.values(), ...content.groups];
  const attributes = body.flatMap(allTags).map((each) => each.attributes);
  const formats = new Set(attributes.map((each) => each["dfdl:ref"]));
  const hasDefaults = attributes.some((each) => each.default !== undefined);
  const namespaces = {
    "xmlns:xs": XSD_NAMESPACE,
    "xmlns:fn": "http://www.w3.org/2005/xpath-functions",
    "xmlns:dfdl": dfdlNamespace,
    "xmlns:dfdlc": attributes.some((each) => "dfdlc:zonedPoint" in each)
      ? dfdlcNamespace
      : undefined,
    // Filler has a default so that a writer may leave it out, and not for parsing.
    ...(hasDefaults && {
      "xmlns:dfdlx": dfdlxNamespace,
      "dfdlx:suppressSchemaDefinitionWarnings": "noEmptyDefault",
    }),
  };
  const defaults = annotation([], ...formatTags(settings, (name) => formats.has(name)));
  return tag("xs:schema", namespaces, ...defaults, ...body);
}
