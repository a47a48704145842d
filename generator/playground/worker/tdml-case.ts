import { DfdlError } from "../../../runtime-min/core/errors.js";
import { escapeXmlText, XML_DECLARATION } from "../../../runtime-min/infoset/xml-text.js";
import { hexFromBytes } from "../../../runtime-min/values/hex.js";
import { Diagnostics } from "../../diagnostics/diagnostics.js";
import { stemOf, type DataFile, type ProjectFile } from "../project.js";
import { blobPrefix, type Format } from "./format.js";
import { Refusal } from "./take-jobs.js";

/* A TDML case that expects what the data gives now. */

const bytesPerLine = 32;

const attribute = (name: string, value: string) =>
  `${name}="${escapeXmlText(value).replaceAll('"', "&quot;")}"`;

function tag(name: string, lines: readonly string[], ...attributes: string[]): string[] {
  return [
    `<${[name, ...attributes].join(" ")}>`,
    ...lines.map((line) => `  ${line}`),
    `</${name}>`,
  ];
}

function documentOf(bytes: Uint8Array): string[] {
  const lines = Array.from({ length: Math.ceil(bytes.length / bytesPerLine) }, (_, line) =>
    hexFromBytes(bytes.subarray(line * bytesPerLine, (line + 1) * bytesPerLine)),
  );
  return tag("tdml:document", tag("tdml:documentPart", lines, 'type="byte"'));
}

/** A binding's name has a prefix or none, so a namespace in braces becomes a declaration. */
function bindingOf([key, value]: readonly [string, string]): string {
  const [, namespace, name] = /^(?:\{([^}]*)\}|[^:]*:)?(.*)$/s.exec(key)!;
  const attributes = namespace
    ? `${attribute("xmlns:v", namespace)} ${attribute("name", `v:${name}`)}`
    : attribute("name", name!);
  return `<daf:bind ${attributes}>${escapeXmlText(String(value))}</daf:bind>`;
}

function configOf({ setup: { options } }: Format): string[] {
  const bindings = Object.entries(options.variables ?? {}).map(bindingOf);
  const tunables = Object.entries(options.tunables ?? {}).map(
    ([name, value]) => `<daf:${name}>${escapeXmlText(String(value))}</daf:${name}>`,
  );
  const sections = [
    ...(bindings.length > 0 ? tag("daf:externalVariableBindings", bindings) : []),
    ...(tunables.length > 0 ? tag("daf:tunables", tunables) : []),
  ];
  const namespace = 'xmlns:daf="urn:ogf:dfdl:2013:imp:daffodil.apache.org:2018:ext"';
  return sections.length > 0 ? tag("tdml:defineConfig", sections, 'name="options"', namespace) : [];
}

/** The most that holds: the bytes come back, or the infoset does, or neither. */
function roundTripOf(format: Format, bytes: Uint8Array, xml: string): string {
  try {
    const written = format.unparse(format.plain.fromXml(xml));
    if (written.length === bytes.length && written.every((byte, at) => byte === bytes[at]))
      return "onePass";
    const again = format.safeParse(written);
    return again.ok && format.plain.toXml(again.value) === xml ? "twoPass" : "none";
  } catch (error) {
    if (error instanceof DfdlError) return "none";
    throw error;
  }
}

function errorsOf(list: string, ...messages: string[]): string[] {
  const lines = messages.map((message) => `<tdml:error>${escapeXmlText(message)}</tdml:error>`);
  return tag(`tdml:${list}`, lines);
}

function expectationOf(format: Format, bytes: Uint8Array, validate: boolean) {
  const outcome = format.safeParse(bytes, validate);
  if (!outcome.ok) {
    const { kind, leftOver, message } = outcome.error;
    if (kind !== "parse" && kind !== "schema") throw new Refusal(`TDML cannot expect a ${message}`);
    const parseClass = leftOver ? "Left over data" : "Parse Error";
    const lines = errorsOf("errors", kind === "parse" ? parseClass : "Schema Definition Error");
    return { roundTrip: "none", lines };
  }
  const xml = format.plain.toXml(outcome.value);
  const hasBlobs = format.terms.some(
    ({ term }) =>
      term.kind === "element" &&
      term.content.kind === "simple" &&
      term.content.type.primitive === "anyURI",
  );
  if (hasBlobs && xml.includes(`>${blobPrefix}`))
    throw new Refusal("A TDML case needs each BLOB as a file, which the playground does not make.");
  // Indenting would change a value that has a line break.
  const root = xml.replace(XML_DECLARATION, "").trim();
  const lines = [
    ...tag("tdml:infoset", [`<tdml:dfdlInfoset>\n${root}`, "</tdml:dfdlInfoset>"]),
    ...(outcome.validationErrors.length > 0
      ? errorsOf("validationErrors", "Validation Error")
      : []),
  ];
  return { roundTrip: roundTripOf(format, bytes, xml), lines };
}

/** TDML cannot name a copybook, so the case of one names the schema that is made of it. */
function importedSchemaOf({ setup: { options, environment } }: Format): ProjectFile | undefined {
  const { importer, host } = environment;
  const copybook = options.schema as string;
  const context = { host, paths: [], diagnostics: new Diagnostics(), onSource: undefined };
  const text = importer?.importSchema(copybook, options.copybook ?? {}, context).text();
  return text === undefined ? undefined : { name: `${stemOf(copybook)}.dfdl.xsd`, text };
}

/** The TDML file, and then any file that it needs and the project lacks. */
export function tdmlFilesOf(format: Format, data: DataFile, validate: boolean): ProjectFile[] {
  const main = format.setup.options.schema as string;
  const imported = importedSchemaOf(format);
  const config = configOf(format);
  const { roundTrip, lines } = expectationOf(format, data.bytes, validate);
  const testCase = tag(
    "tdml:parserTestCase",
    [...documentOf(data.bytes), ...lines],
    attribute(
      "name",
      stemOf(data.name)
        .replace(/[^\w-]/g, "_")
        .replace(/^(?![a-z_])/i, "_"),
    ),
    attribute("root", format.rootName),
    attribute("model", imported?.name ?? main),
    attribute("roundTrip", roundTrip),
    ...(validate ? ['validation="limited"'] : []),
    ...(config.length > 0 ? ['config="options"'] : []),
  );
  const namespace = 'xmlns:tdml="http://www.ibm.com/xmlns/dfdl/testData"';
  const suite = tag("tdml:testSuite", [...config, ...testCase], namespace);
  const text = [XML_DECLARATION, ...suite, ""].join("\n");
  return [{ name: `${stemOf(main)}.tdml`, text }, ...(imported ? [imported] : [])];
}
