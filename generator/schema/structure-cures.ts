import { XSD_NAMESPACE } from "../../runtime-min/infoset/xml-text.js";
import type { Namespaces } from "../xml/element.js";
import { appinfoSource } from "./namespaces.js";
import { includeGeneralFormat } from "./property-cures.js";
import { suggestion } from "./suggestion.js";
import { primitiveNames } from "./value-type.js";

/* The ends of messages about XML Schema's own parts. Each starts with "; " or is "". */

/** By the usual names of a parent and of a child that it cannot have there. */
const placements: readonly (readonly [RegExp, string])[] = [
  [/^xs:\w+ dfdl:/, `put it inside <xs:annotation><xs:appinfo source="${appinfoSource}">`],
  [/^xs:schema xs:(include|import)$/, "put it before the first element or type"],
  [/ xs:annotation$/, "it must be the first child, and the only one of its kind"],
  [/ xs:(attribute|attributeGroup|anyAttribute)$/, "describe each field by an xs:element"],
  [/ xs:all$/, 'write xs:sequence, with dfdl:sequenceKind="unordered" for any order'],
  [/^xs:element xs:(sequence|choice|group)$/, "wrap it in xs:complexType"],
  [/^xs:element xs:element$/, "wrap it in xs:complexType and xs:sequence"],
  [/^xs:element xs:restriction$/, "wrap it in xs:simpleType"],
  [/^xs:complexType xs:(element|sequence|choice)$/, "wrap all of the content in one xs:sequence"],
  [/ xs:(complexContent|simpleContent)$/, "share elements between types by an xs:group"],
];

export function cureForPlacement(parent: string, child: string): string {
  const cure = placements.find(([pattern]) => pattern.test(`${parent} ${child}`))?.[1];
  return cure ? `; ${cure}` : "";
}

const integerNames: Readonly<Record<string, string>> = {
  8: "Byte",
  16: "Short",
  32: "Int",
  64: "Long",
};

/** The built-in type that a programming language calls by this name. */
function builtInCalled(name: string): string | undefined {
  const [, sign, bits = ""] = /^(u|uint|i|s|int)(\d+)(?:_t)?$/i.exec(name) ?? [];
  const size = integerNames[bits];
  if (sign && size) return /^u/i.test(sign) ? `unsigned${size}` : size.toLowerCase();
  if (/^(bytes|binary|blob|base64Binary)$/i.test(name)) return "hexBinary";
  if (/^(str|char|text|token|normalizedString)$/i.test(name)) return "string";
  if (/^(f|float)(32|64)$/i.test(name)) return name.endsWith("32") ? "float" : "double";
  return /^bool$/i.test(name) ? "boolean" : primitiveNames.find((each) => each === name);
}

export function cureForBuiltIn(name: string, namespaces: Namespaces): string {
  const builtIn = builtInCalled(name);
  return builtIn ? `; did you mean ${spelled(XSD_NAMESPACE, builtIn, namespaces)}?` : "";
}

function spelled(namespace: string, name: string, namespaces: Namespaces): string | undefined {
  const prefix = [...namespaces].find(([, each]) => each === namespace)?.[0];
  return prefix === undefined ? undefined : prefix ? `${prefix}:${name}` : name;
}

/** For a reference that finds nothing. `known` are the names of that kind, as `{namespace}name`. */
export function cureForReference(
  kind: string,
  name: string,
  known: readonly string[],
  namespaces: Namespaces,
): string {
  const near = suggestion(name, known);
  const [, namespace, local] = /\{(.*)\}(.*)\?$/.exec(near) ?? [];
  if (namespace !== undefined) {
    const written = spelled(namespace, local!, namespaces);
    if (written) return `; did you mean ${written}?`;
    return `; declare xmlns:tns="${namespace}" on xs:schema, and write tns:${local}`;
  }
  if (kind === "format" && /(^|})GeneralFormat$/.test(name)) return `; ${includeGeneralFormat}`;
  if (kind === "escape scheme" && known.length === 0)
    return "; define it by a dfdl:defineEscapeScheme beside the schema's dfdl:format";
  return (kind === "type" && cureForBuiltIn(name, namespaces)) || near;
}

/** For a value that an attribute does not take. */
export function cureForValue(label: string, name: string, text: string): string {
  if (name === "maxOccurs" && label === "xs:element" && text.includes("{"))
    return '; for a count in the data, write maxOccurs="unbounded", dfdl:occursCountKind="expression" and dfdl:occursCount';
  if (name.endsWith("Occurs") && label !== "xs:element")
    return "; only an element can repeat or be optional, so wrap the group in one";
  return "";
}
