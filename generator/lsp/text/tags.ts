import { defaultMaxXmlDepth } from "../../xml/read-xml.js";
import { referent } from "../../xml/references.js";
import type { WrittenAttribute, WrittenElement } from "../../xml/written-tree.js";
import type { Span } from "../../xml/xml-source.js";

/* Reads any text as XML. Where the text is not well-formed, it guesses what is being typed. */

export interface TagAttribute extends WrittenAttribute {
  /** Between the quotes. Undefined until the first quote is typed. */
  readonly valueSpan: Span | undefined;
}

export interface Tag extends WrittenElement {
  readonly attributes: TagAttribute[];
  readonly children: (Tag | string)[];
  end: number;
  /** After the ">" of the start tag, or where that breaks off. */
  headEnd: number;
  /** "cut" lacks its ">". */
  head: "open" | "empty" | "cut";
  contentEnd: number;
}

export interface Tags {
  readonly root: Tag | undefined;
  readonly comments: readonly Span[];
}

const name = /[^\s<>/="']*/y;
const space = /\s*/y;
const openingQuote = /\s*=\s*["']/y;
const restOfEndTag = /\s*>/y;

export function childTags({ children }: Tag): Tag[] {
  return children.filter((child) => typeof child !== "string");
}

function expand(text: string): string {
  return text.includes("&") ? text.replace(/&#?\w+;/g, (each) => referent(each) ?? each) : text;
}

class TagReader {
  readonly comments: Span[] = [];
  readonly top: (Tag | string)[] = [];
  readonly #text: string;
  readonly #open: Tag[] = [];
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  readAll(): void {
    const text = this.#text;
    while (this.#at < text.length) {
      const start = this.#at;
      if (text[start] !== "<") {
        const next = text.indexOf("<", start);
        this.#at = next < 0 ? text.length : next;
        this.#addText(expand(text.slice(start, this.#at)));
      } else if (text.startsWith("<!--", start)) {
        this.#takeUpTo("-->", "<!--");
        this.comments.push({ start, end: this.#at });
      } else if (text.startsWith("<![CDATA[", start))
        this.#addText(this.#takeUpTo("]]>", "<![CDATA["));
      else if (text[start + 1] === "?") this.#takeUpTo("?>", "<?");
      else if (text[start + 1] === "!") this.#takeUpTo(">", "<!");
      else if (text[start + 1] === "/") this.#readEndTag();
      else this.#readStartTag();
    }
    while (this.#open.length > 0) this.#endUnclosed(text.length);
  }

  get #siblings(): (Tag | string)[] {
    return this.#open.at(-1)?.children ?? this.top;
  }

  #addText(piece: string): void {
    const siblings = this.#siblings;
    if (typeof siblings.at(-1) === "string") siblings[siblings.length - 1] += piece;
    else siblings.push(piece);
  }

  #take(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    const taken = pattern.exec(this.#text)?.[0] ?? "";
    this.#at += taken.length;
    return taken;
  }

  #lineEnd(from: number): number {
    const found = this.#text.indexOf("\n", from);
    return found < 0 ? this.#text.length : found;
  }

  /** What is never closed ends with its line. */
  #takeUpTo(closer: string, opener: string): string {
    const start = this.#at + opener.length;
    const found = this.#text.indexOf(closer, start);
    this.#at = found < 0 ? this.#lineEnd(start) : found + closer.length;
    return this.#text.slice(start, found < 0 ? this.#at : found);
  }

  #readStartTag(): void {
    const start = this.#at++;
    const ends = { end: start, headEnd: start, contentEnd: start };
    const tag: Tag = {
      name: this.#take(name),
      attributes: [],
      children: [],
      head: "cut",
      start,
      ...ends,
    };
    while (tag.head === "cut") {
      this.#take(space);
      const next = this.#text[this.#at];
      if (next === undefined || next === "<") break;
      if (next === ">") tag.head = "open";
      if (next === "/" && this.#text[this.#at + 1] === ">") tag.head = "empty";
      if (`>/="'`.includes(next)) this.#at += tag.head === "empty" ? 2 : 1;
      else tag.attributes.push(this.#readAttribute());
    }
    tag.end = tag.headEnd = tag.contentEnd = this.#at;
    this.#siblings.push(tag);
    if (tag.head !== "empty" && this.#open.length < defaultMaxXmlDepth) this.#open.push(tag);
  }

  #readAttribute(): TagAttribute {
    const start = this.#at;
    const key = this.#take(name);
    const quote = this.#take(openingQuote).at(-1);
    if (!quote) return { name: key, value: "", start, end: this.#at, valueSpan: undefined };
    const valueSpan = { start: this.#at, end: this.#valueEnd(quote) };
    this.#at = valueSpan.end + (this.#text[valueSpan.end] === quote ? 1 : 0);
    const value = expand(this.#text.slice(valueSpan.start, valueSpan.end).replace(/[\t\n]/g, " "));
    return { name: key, value, start, end: this.#at, valueSpan };
  }

  /** The next quote closes the value unless it is in another tag, or opens another value. */
  #valueEnd(quote: string): number {
    const [text, start] = [this.#text, this.#at];
    const found = text.indexOf(quote, start);
    const body = text.slice(start, found < 0 ? text.length : found);
    const isInTag = found >= 0 && !/<[/!\w]/.test(body);
    if (isInTag && /^(?:\s|\/?>|$)/.test(text.slice(found + 1, found + 3))) return found;
    const nextAttribute = isInTag ? body.search(/\s[^\s=]+\s*=\s*$/) : -1;
    if (isInTag && nextAttribute < 0) return found;
    const line = (isInTag ? body.slice(0, nextAttribute) : body).split(/\n|<[/!\w]/, 1)[0]!;
    return start + line.replace(/\/?>\s*$/, "").length;
  }

  #readEndTag(): void {
    const start = this.#at;
    this.#at += "</".length;
    const written = this.#take(name);
    this.#take(restOfEndTag);
    const depth = this.#open.findLastIndex((tag) => tag.name === written);
    if (depth < 0) return;
    while (this.#open.length > depth + 1) this.#endUnclosed(start);
    Object.assign(this.#open.pop()!, { contentEnd: start, end: this.#at });
  }

  /** Undefined for a tag that does not start its line. */
  #indentOf({ start }: Tag): number | undefined {
    const before = this.#text.slice(this.#text.lastIndexOf("\n", start) + 1, start);
    return before.trim() === "" ? before.length : undefined;
  }

  /** An element with no end tag keeps what is indented below it. The rest are its siblings. */
  #endUnclosed(limit: number): void {
    const tag = this.#open.pop()!;
    const indent = this.#indentOf(tag) ?? Infinity;
    const isSibling = (child: Tag | string) =>
      typeof child !== "string" &&
      (tag.head === "cut" || (this.#indentOf(child) ?? Infinity) <= indent);
    const first = this.#open.length > 0 ? tag.children.findIndex(isSibling) : -1;
    const siblings = first < 0 ? [] : tag.children.splice(first);
    tag.end = tag.contentEnd = (siblings[0] as Tag | undefined)?.start ?? limit;
    for (const sibling of siblings) this.#siblings.push(sibling);
  }
}

/** `text` has normalised line ends. */
export function readTags(text: string): Tags {
  const reader = new TagReader(text);
  reader.readAll();
  const tags = reader.top.filter((each) => typeof each !== "string");
  const root = tags.find((tag) => /(^|:)schema$/.test(tag.name)) ?? tags[0];
  return { root, comments: reader.comments };
}
