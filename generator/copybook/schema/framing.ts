import type { FileShape } from "../layout/file.js";
import type { RecordShape } from "../layout/parts.js";
import type { Choice } from "../options.js";
import { hasLengthPrefix, type Settings } from "../settings.js";
import type { ContentWriter } from "./content.js";
import { lengthExpression } from "./lengths.js";
import {
  annotation,
  complexType,
  dfdl,
  standalone,
  tag,
  type Attributes,
  type Tag,
} from "./tags.js";

/* The file around the records: descriptor words, blocks, line ends, a header and a trailer. */

/** The four bytes before a record or a block. Two hold its length, and two are zero. */
interface DescriptorWord {
  readonly byteOrder: string;
  readonly isLengthFirst: boolean;
  readonly countsItself: boolean;
}

const wordLength = 4;
const zeros = "%#r00;%#r00;";
const many = { minOccurs: 0, maxOccurs: "unbounded" };

function descriptorWord(layout: Choice<"rdw">): DescriptorWord {
  const [order, place, isData] = (layout === "ibm" ? "big-first" : layout).split("-");
  return { byteOrder: `${order}Endian`, isLengthFirst: place === "first", countsItself: !isData };
}

export class FramingWriter {
  /** The global types and groups that the framing needs. */
  readonly definitions = new Map<string, Tag>();
  readonly #settings: Settings;
  readonly #content: ContentWriter;

  constructor(settings: Settings, content: ContentWriter) {
    this.#settings = settings;
    this.#content = content;
  }

  root({ header, record, trailer }: FileShape): Tag {
    const isBlocked = this.#settings.framing === "bdw";
    const records = this.#record("record", record, many);
    const repeated = isBlocked
      ? this.#prefixed({ name: "block", ...many }, [], [records])
      : records;
    const children = [
      ...this.#end("header", header),
      trailer === undefined ? repeated : this.#before(trailer, repeated),
      ...this.#end("trailer", trailer),
    ];
    return tag(
      "xs:element",
      { name: "file", ...dfdl({ lengthKind: "implicit" }) },
      complexType(children),
    );
  }

  #end(name: string, end: RecordShape | number | undefined): Tag[] {
    if (typeof end === "object") return [this.#record(name, end, {})];
    const properties = dfdl({ length: end, encoding: this.#content.rawEncoding });
    return end === undefined
      ? []
      : [tag("xs:element", { name, type: "xs:string", default: "", ...properties })];
  }

  /** A trailer might pass for a record, so a record is one only while more than that is left. */
  #before(trailer: RecordShape | number, repeated: Tag): Tag {
    const { framing } = this.#settings;
    const isLine = typeof trailer === "object" && framing === "lines";
    const length =
      typeof trailer === "number" ? trailer : trailer.size + (framing === "rdw" ? wordLength : 0);
    const testPattern = isLine ? String.raw`(?s)[^\n\x85]*[\n\x85].` : `(?s).{${length + 1}}`;
    const discriminator = tag("dfdl:discriminator", { testKind: "pattern", testPattern });
    const lines = repeated.children.at(-2)?.children[0]?.lines ?? [];
    return {
      ...repeated,
      attributes: { ...repeated.attributes, ...dfdl({ encoding: this.#content.rawEncoding }) },
      children: [...annotation(lines, discriminator), repeated.children.at(-1)!],
    };
  }

  #record(name: string, shape: RecordShape, occurs: Attributes): Tag {
    const { framing } = this.#settings;
    const isPrefixed = hasLengthPrefix(this.#settings);
    const { parts, notes, location, size, isBoxed } = shape;
    const attributes = { name, ...occurs };
    const plain = (properties: Attributes, children: readonly Tag[]): Tag => ({
      ...tag(
        "xs:element",
        { ...attributes, ...dfdl(properties) },
        ...annotation(notes),
        complexType(children),
      ),
      comment: framing === "fixed" ? `${size} bytes` : undefined,
      location,
    });
    if (framing === "rdw" && !isPrefixed)
      return plain({ lengthKind: "implicit" }, this.#measured(name, shape));
    const children = this.#content.tagsOf(parts, []);
    if (isPrefixed) return { ...this.#prefixed(attributes, notes, children), location };
    const terminator = framing === "lines" ? "%NL;" : undefined;
    return plain(isBoxed ? { length: size } : { lengthKind: "implicit", terminator }, children);
  }

  /**
   * The length of a descriptor word is a prefix of two bytes, with the zeros as an initiator before
   * or after it. Where that would count wrongly, the zeros are the high bytes of a prefix of four.
   */
  #prefixed(attributes: Attributes, notes: readonly string[], children: readonly Tag[]): Tag {
    const { byteOrder, isLengthFirst, countsItself } = descriptorWord(this.#settings.rdw);
    const isShort = isLengthFirst === countsItself;
    const name = "descriptorLength";
    const base = isShort ? "xs:unsignedShort" : "xs:unsignedInt";
    const prefix = dfdl({ ref: "binary", length: isShort ? 2 : wordLength, byteOrder });
    this.definitions.set(
      name,
      tag("xs:simpleType", { name, ...prefix }, tag("xs:restriction", { base })),
    );
    const properties = dfdl({
      lengthKind: "prefixed",
      prefixLengthType: name,
      prefixIncludesPrefixLength: countsItself ? "yes" : "no",
      initiator: isShort && !isLengthFirst ? zeros : undefined,
    });
    const initiator = isShort && isLengthFirst ? zeros : undefined;
    return tag(
      "xs:element",
      { ...attributes, ...properties },
      ...annotation(notes),
      complexType(children, { initiator }),
    );
  }

  /** The other layouts have a hidden length, which is computed from the parts and checked. */
  #measured(record: string, { parts, location }: RecordShape): Tag[] {
    const { byteOrder, isLengthFirst, countsItself } = descriptorWord(this.#settings.rdw);
    const last = parts.at(-1)!;
    const rest = last.kind === "gap" && last.length === "rest" ? last : undefined;
    const taken = (prefix: string) =>
      lengthExpression(parts, countsItself ? wordLength : 0, prefix);
    const restLength = rest ? ` + dfdl:valueLength(../${rest.name}, 'bytes')` : "";
    const length = dfdl({
      ref: "binary",
      length: 2,
      byteOrder,
      [isLengthFirst ? "terminator" : "initiator"]: zeros,
      outputValueCalc: `{ ${taken("../")}${restLength} }`,
    });
    const name = `${record}Descriptor`;
    const word = tag("xs:element", { name: "rdw.length", type: "xs:unsignedShort", ...length });
    this.definitions.set(name, {
      ...tag("xs:group", { name }, tag("xs:sequence", {}, word)),
      location,
    });
    const test = `{ rdw.length ${rest ? "ge" : "eq"} ${taken("")} }`;
    const tags = [
      tag("xs:sequence", dfdl({ hiddenGroupRef: name })),
      ...this.#content.tagsOf(rest ? parts.slice(0, -1) : parts, []),
      standalone(
        tag("dfdl:assert", { test, message: "the length in the RDW does not suit the record" }),
      ),
    ];
    if (!rest) return tags;
    const gap = this.#content.gap({ ...rest, length: 0 }, []);
    const properties = dfdl({
      length: `{ ../rdw.length - (${taken("../")}) }`,
      textTrimKind: "none",
      textPadKind: "none",
    });
    const element = {
      ...gap,
      attributes: { ...gap.attributes, default: undefined, ...properties },
    };
    return [...tags, this.#settings.filler === "keep" ? element : this.#content.hidden(element)];
  }
}
