import { XSD_NAMESPACE, XSI_NAMESPACE } from "../infoset/xml-text.js";
import type { ExiBitReader } from "./bit-reader.js";
import type { ExiBitWriter } from "./bit-writer.js";
import { readExiCharacters, writeExiString } from "./characters.js";
import type { ExiElement, ExiSchema } from "./schema.js";

/** The built-in types of XML Schema, sorted. */
const xsdTypeNames = `ENTITIES ENTITY ID IDREF IDREFS NCName NMTOKEN NMTOKENS NOTATION Name QName
  anySimpleType anyType anyURI base64Binary boolean byte date dateTime decimal double duration float
  gDay gMonth gMonthDay gYear gYearMonth hexBinary int integer language long negativeInteger
  nonNegativeInteger nonPositiveInteger normalizedString positiveInteger short string time token
  unsignedByte unsignedInt unsignedLong unsignedShort`;

/** A name is used again for a few bits, so its length must be bounded. */
const maxNameLength = 1024;

function readName(input: ExiBitReader, length: number): string {
  if (length > maxNameLength) input.fail(`a name has more than ${maxNameLength} characters`);
  return readExiCharacters(input, length);
}

interface Partition {
  readonly namespace: string;
  readonly names: string[];
}

/** The string table of namespaces and local names (section 7.3 and appendix D). */
export class ExiNames {
  readonly #partitions: Partition[] = [
    { namespace: "", names: [] },
    { namespace: "http://www.w3.org/XML/1998/namespace", names: ["base", "id", "lang", "space"] },
    { namespace: XSI_NAMESPACE, names: ["nil", "type"] },
  ];
  /** The tables that have grown since `commit`. */
  readonly #grown: unknown[][] = [];

  constructor(schema: ExiSchema | undefined) {
    if (!schema) return;
    this.#partitions.push({ namespace: XSD_NAMESPACE, names: xsdTypeNames.split(/\s+/) });
    for (const [namespace, names] of schema.names) {
      const known = this.#partitions.find((each) => each.namespace === namespace);
      if (!known) this.#partitions.push({ namespace, names: [...names] });
      else if (namespace === "") for (const name of names) known.names.push(name);
    }
  }

  write(output: ExiBitWriter, { namespace, name }: ExiElement): void {
    const partitions = this.#partitions;
    const found = partitions.findIndex((each) => each.namespace === namespace);
    output.index(found + 1, partitions.length + 1);
    if (found < 0) {
      writeExiString(output, namespace, 0);
      partitions.push({ namespace, names: [] });
    }
    const { names } = partitions.at(found)!;
    const index = names.indexOf(name);
    if (index < 0) {
      writeExiString(output, name, 1);
      names.push(name);
    } else {
      output.unsigned(0);
      output.index(index, names.length);
    }
  }

  read(input: ExiBitReader): ExiElement {
    const partitions = this.#partitions;
    const found = input.index(partitions.length + 1, "namespace") - 1;
    if (found < 0) {
      partitions.push({ namespace: readName(input, input.unsigned()), names: [] });
      this.#grown.push(partitions);
    }
    const { namespace, names } = partitions.at(found)!;
    const length = input.unsigned() - 1;
    if (length < 0) return { namespace, name: names[input.index(names.length, "name")]! };
    names.push(readName(input, length));
    this.#grown.push(names);
    return { namespace, name: names.at(-1)! };
  }

  commit(): void {
    if (this.#grown.length > 0) this.#grown.length = 0;
  }

  /** Forgets the names of an event that is to be read again. */
  rollBack(): void {
    for (const table of this.#grown.splice(0)) table.pop();
  }
}
