import { utf8BytesOf } from "../charsets/utf-8.js";

/** Bytes that are copied eight at a time. No UTF-8 reads as a NaN, which a copy could change. */
export class Snippet {
  readonly length: number;
  private readonly words: Float64Array;
  /** Most markup fits these two, which cost less to reach than the array. */
  private readonly first: number = 0.5;
  private readonly second: number = 0.5;

  constructor(text: string) {
    const bytes = utf8BytesOf(text);
    const view = new DataView(new ArrayBuffer(Math.max(Math.ceil(bytes.length / 8), 2) * 8));
    new Uint8Array(view.buffer).set(bytes);
    const wordAt = (_: unknown, at: number) => view.getFloat64(at * 8, true);
    this.words = Float64Array.from({ length: view.byteLength / 8 }, wordAt);
    this.first = this.words[0]!;
    this.second = this.words[1]!;
    this.length = bytes.length;
  }

  /** Returns the index after it. Up to eight more bytes are written over. */
  put(view: DataView, at: number): number {
    const { length } = this;
    view.setFloat64(at, this.first, true);
    if (length > 8) view.setFloat64(at + 8, this.second, true);
    if (length > 16) this.putRest(view, at);
    return at + length;
  }

  private putRest(view: DataView, at: number): void {
    const words = this.words;
    for (let word = 2; word < words.length; word++)
      view.setFloat64(at + word * 8, words[word]!, true);
  }
}

export type TextFormat = "json" | "jsonl" | "xml";

/** What stands around an element's content in one format. */
export interface TagForm {
  readonly before: Snippet;
  readonly after: Snippet;
  readonly nil: Snippet;
  /** What starts its array in JSON. */
  readonly list: Snippet;
}

export type TagContent = "string" | "literal" | "children";
/** In JSON an item has no key. A record is an item of a document, or a line by itself. */
export type TagRole = "member" | "item" | "record" | "root";

type Texts = readonly [before: string, after: string, nil: string, list: string];

/** An element as a text names it. */
export class Tag {
  readonly forms: Record<TextFormat, TagForm | undefined> = {
    json: undefined,
    jsonl: undefined,
    xml: undefined,
  };
  readonly name: string;
  readonly #content: TagContent;
  readonly #role: TagRole;
  readonly #xmlStart: string;

  /** `xmlStart` is its name in XML, with any attributes. */
  constructor(name: string, content: TagContent, role: TagRole = "member", xmlStart = name) {
    this.name = name;
    this.#content = content;
    this.#role = role;
    this.#xmlStart = xmlStart;
  }

  formOf(format: TextFormat): TagForm {
    const [before, after, nil, list] = format === "xml" ? this.#inXml() : this.#inJson(format);
    const form = {
      before: new Snippet(before),
      after: new Snippet(after),
      nil: new Snippet(nil),
      list: new Snippet(list),
    };
    return (this.forms[format] = form);
  }

  #inXml(): Texts {
    const [start, end] = [`<${this.#xmlStart}`, `</${this.#xmlStart.split(" ")[0]}>`];
    return [`${start}>`, end, `${start} xsi:nil="true">${end}`, ""];
  }

  /** Each value but a record is followed by a comma, which the end of its parent takes back. */
  #inJson(format: TextFormat): Texts {
    const role = this.#role;
    const key = `"${this.name}":${format === "json" ? " " : ""}`;
    const isKeyed =
      role === "member" || role === "root" || (role === "record" && format === "jsonl");
    const [start, end] = [isKeyed ? key : "", role === "member" || role === "item" ? "," : ""];
    const [opening, closing] = { string: '""', literal: ["", ""], children: "{}" }[this.#content];
    return [start + opening, closing + end, `${start}null${end}`, `${key}[`];
  }
}
