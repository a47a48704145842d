import { expect } from "vitest";
import { check, compile, type CompileOptions } from "../../generator/api/index.js";
import { readXml } from "../../generator/xml/read-xml.js";
import { annotation, schema } from "../schema/schema-text.js";
import { readAll } from "../streaming/schemas.js";

export const fromHex = (hex: string) => new Uint8Array(Buffer.from(hex.replaceAll(" ", ""), "hex"));
export const toHex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");

export function binarySchema(body: string, definitions = ""): string {
  return schema(
    `<xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
    ${annotation(`<dfdl:format ref="GeneralFormat" representation="binary"
      fillByte="%#r00;" prefixIncludesPrefixLength="no"/>${definitions}`)}${body}`,
    'xmlns:fn="http://www.w3.org/2005/xpath-functions" xmlns:dfdlc="urn:dfdlc:extensions"',
  );
}

export type Options = Partial<CompileOptions> & { readonly definitions?: string };

export function optionsFor(body: string, { definitions, ...options }: Options = {}) {
  const schema = readXml(binarySchema(body, definitions), "test.xsd");
  return { schema, tunables: { allowRecursion: true }, ...options };
}

export const compileBinary = (body: string, options?: Options) =>
  compile(optionsFor(body, options));

export async function messagesOf(body: string, options?: Options): Promise<string[]> {
  return (await check(optionsFor(body, options))).map(({ message }) => message);
}

export function type(name: string, members: string, kind = "sequence", attributes = ""): string {
  return `<xs:complexType name="${name}"><xs:${kind} ${attributes}>${members}</xs:${kind}></xs:complexType>`;
}

export const counted = (count: string, max = "unbounded") =>
  `minOccurs="0" maxOccurs="${max}" dfdl:occursCountKind="expression" dfdl:occursCount="{ ${count} }"`;

export const inBits = (length: number) =>
  `${sized(length)} dfdl:lengthUnits="bits" dfdl:alignmentUnits="bits"`;

export const sized = (length: string | number) =>
  `dfdl:lengthKind="explicit" dfdl:length="${length}"`;

/** The tree, the cursor and the unparser agree that the bytes are the value. */
export function expectBothWays(module, bytes: Uint8Array, value: unknown): void {
  expect(module.parse(bytes)).toEqual(value);
  expect(toHex(module.unparse(value))).toBe(toHex(bytes));
  for (const chunkBytes of [undefined, 1]) {
    const { records, error } = readAll(module, bytes, chunkBytes);
    expect([records, error]).toEqual([[value], undefined]);
  }
}
