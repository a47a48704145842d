import { XSD_NAMESPACE } from "../../runtime-min/infoset/xml-text.js";
import type { XmlElement } from "../xml/element.js";
import { readXml } from "../xml/read-xml.js";
import {
  daffodilBaseFormat,
  generalFormatPath,
  ibmEscapeScheme,
  ibmFormat,
} from "./built-in-formats.js";
import { appinfoSource, dfdlNamespace } from "./namespaces.js";

type Attributes = Readonly<Record<string, string>>;

interface BuiltInSchema {
  readonly targetNamespace?: string;
  readonly include?: string;
  readonly definitions: readonly string[];
}

function tag(name: string, attributes: Attributes, content = ""): string {
  const pairs = Object.entries(attributes).map(([key, value]) => {
    return ` ${key}="${value.replaceAll('"', "&quot;")}"`;
  });
  return `<${name}${pairs.join("")}>${content}</${name}>`;
}

function format(name: string, properties: Attributes): string {
  return tag("dfdl:defineFormat", { name }, tag("dfdl:format", properties));
}

const baseFormatPath = "/org/apache/daffodil/xsd/DFDLGeneralFormatBase.dfdl.xsd";

function generalFormat(properties: Attributes): BuiltInSchema {
  const definition = format("GeneralFormat", { ref: "GeneralFormatBase", ...properties });
  return { include: baseFormatPath, definitions: [definition] };
}

function layer(name: string, ...variables: Attributes[]): [string, BuiltInSchema] {
  const targetNamespace = `urn:org.apache.daffodil.layers.${name}`;
  const definitions = variables.map((variable) => tag("dfdl:defineVariable", variable));
  return [
    `/org/apache/daffodil/layers/xsd/${name}Layer.dfdl.xsd`,
    { targetNamespace, definitions },
  ];
}

const builtInSchemas = new Map<string, BuiltInSchema>([
  [baseFormatPath, { definitions: [format("GeneralFormatBase", daffodilBaseFormat)] }],
  [generalFormatPath, generalFormat({ emptyElementParsePolicy: "treatAsEmpty" })],
  [
    "/org/apache/daffodil/xsd/DFDLGeneralFormatPortable.dfdl.xsd",
    generalFormat({ calendarTimeZone: "UTC", encodingErrorPolicy: "error" }),
  ],
  [
    "/IBMdefined/GeneralPurposeFormat.xsd",
    {
      targetNamespace: "http://www.ibm.com/dfdl/GeneralPurposeFormat",
      definitions: [
        format("GeneralPurposeFormat", ibmFormat),
        tag(
          "dfdl:defineEscapeScheme",
          { name: "GeneralBlockEscapeScheme" },
          tag("dfdl:escapeScheme", ibmEscapeScheme),
        ),
      ],
    },
  ],
  layer("base64_MIME"),
  layer("boundaryMark", { name: "boundaryMark" }, { name: "layerEncoding" }),
  layer("byteSwap", { name: "requireLengthInWholeWords", defaultValue: "no" }),
  layer("fixedLength", { name: "fixedLength", type: "xs:unsignedInt" }),
  layer("gzip", { name: "compressionLevel", type: "xs:int", defaultValue: "-1", external: "true" }),
  layer("lineFolded"),
]);

export const builtInLocations: readonly string[] = [...builtInSchemas.keys()];

const parsed = new Map<string, XmlElement>();

function schemaText({ targetNamespace, include, definitions }: BuiltInSchema): string {
  const attributes = {
    "xmlns:xs": XSD_NAMESPACE,
    "xmlns:dfdl": dfdlNamespace,
    ...(targetNamespace && { targetNamespace, "xmlns:tns": targetNamespace }),
  };
  const included = include === undefined ? "" : tag("xs:include", { schemaLocation: include });
  const appinfo = tag("xs:appinfo", { source: appinfoSource }, definitions.join("\n"));
  return tag("xs:schema", attributes, included + tag("xs:annotation", {}, appinfo));
}

/** The location of the built-in schema that has the same file name, if there is one. */
export function builtInNamesake(location: string): string | undefined {
  const name = `/${location.split("/").at(-1)}`;
  return [...builtInSchemas.keys()].find((each) => each.endsWith(name));
}

/** The schema that public DFDL schemas expect to find at a well-known absolute location. */
export function builtInSchema(location: string): XmlElement | undefined {
  const schema = builtInSchemas.get(location);
  if (schema && !parsed.has(location)) parsed.set(location, readXml(schemaText(schema), location));
  return parsed.get(location);
}
