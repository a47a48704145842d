import { referent } from "./references.js";
import type { Span, XmlSource } from "./xml-source.js";

/*
 * fast-xml-parser makes a tree of almost any text, and gives no places for attributes. So this one
 * pass goes first. It refuses what is not well-formed, and notes places. It builds no tree.
 */

export interface Markup {
  /** Every attribute, from its name to its closing quote, in the order of the document. */
  readonly attributes: readonly Span[];
  /** The XML declaration and the processing instructions. */
  readonly instructions: readonly Span[];
}

// XML 1.0, section 2.3. The surrogates, which are known to be paired, are U+10000 to U+EFFFF.
const nameStart =
  ":A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d" +
  "\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\udb7f\\uf900-\\ufdcf\\ufdf0-\\ufffd";
const nameRest = `\\u0300-\\u036f${nameStart}\\-.0-9\\xb7\\u203f\\u2040\\udc00-\\udfff`;
const name = new RegExp(`[${nameStart}][${nameRest}]*`, "y");
const reference = new RegExp(`&[${nameRest}#]*;?`, "y");
const space = /[ \t\n]*/y;
const equals = /[ \t\n]*=[ \t\n]*/y;
const plainText = /[^<&\]]*/y;
const plainValue = { '"': /[^<&"]*/y, "'": /[^<&']*/y };

const setting = (key: string, value: string) =>
  `${space.source}[ \\t\\n]${key}${equals.source}(?:"(?:${value})"|'(?:${value})')`;
const declaration = new RegExp(
  `${setting("version", "1\\.\\d+")}(?:${setting("encoding", "[A-Za-z][-.\\w]*")})?` +
    `(?:${setting("standalone", "yes|no")})?${space.source}\\?>`,
  "y",
);

class MarkupChecker implements Markup {
  readonly attributes: Span[] = [];
  readonly instructions: Span[] = [];
  readonly #source: XmlSource;
  readonly #text: string;
  readonly #maxDepth: number;
  readonly #open: { readonly tag: string; readonly start: number }[] = [];
  #at = 0;
  #hasRoot = false;

  constructor(source: XmlSource, maxDepth: number) {
    this.#source = source;
    this.#text = source.text;
    this.#maxDepth = maxDepth;
  }

  checkDocument(): void {
    this.#checkCharacters();
    for (;;) {
      this.#skip(this.#open.length > 0 ? plainText : space);
      const start = this.#at;
      if (start === this.#text.length) break;
      if (this.#accept("<")) this.#checkMarkup(start);
      else if (this.#open.length === 0) this.#fail("there is text outside the root element");
      else if (this.#text[start] === "&") this.#checkReference();
      else if (this.#accept("]]>")) this.#fail("]]> must be written ]]&gt;", start);
      else this.#at++;
    }
    const unclosed = this.#open.at(-1);
    if (unclosed) this.#fail(`the document ends before ${this.#describeEndTag(unclosed)}`);
    if (!this.#hasRoot) this.#fail("there is no root element");
  }

  /** The range is what has been read since `start`, or else the next character. */
  #fail(reason: string, start = this.#at): never {
    const end = Math.min(Math.max(this.#at, start + 1), this.#text.length);
    return this.#source.malformed(reason, { start, end });
  }

  #accept(word: string): boolean {
    const isNext = this.#text.startsWith(word, this.#at);
    if (isNext) this.#at += word.length;
    return isNext;
  }

  /** Whether a sticky pattern took anything. */
  #skip(pattern: RegExp): boolean {
    const start = (pattern.lastIndex = this.#at);
    if (pattern.test(this.#text)) this.#at = pattern.lastIndex;
    return this.#at > start;
  }

  #skipPast(closer: string, start: number, what: string): void {
    const found = this.#text.indexOf(closer, this.#at);
    if (found < 0) this.#fail(`this ${what} is never closed`, start);
    this.#at = found + closer.length;
  }

  #takeName(expected: string): string {
    const start = this.#at;
    if (!this.#skip(name)) this.#fail(`expected ${expected}`);
    return this.#text.slice(start, this.#at);
  }

  #describeEndTag({ tag, start }: { readonly tag: string; readonly start: number }): string {
    return `</${tag}>, for the start tag on line ${this.#source.positionOf(start).line}`;
  }

  #checkCharacters(): void {
    const found = this.#text.search(this.#source.version.forbiddenCharacter);
    if (found < 0) return;
    const code = this.#text.charCodeAt(found).toString(16).toUpperCase().padStart(4, "0");
    this.#fail(`XML forbids the character U+${code}`, found);
  }

  #checkReference(): void {
    const start = this.#at;
    this.#skip(reference);
    const written = this.#text.slice(start, this.#at);
    const character = referent(written);
    if (character !== undefined && !this.#source.version.forbiddenReferent.test(character)) return;
    if (!written.endsWith(";")) this.#fail("& must be written &amp;", start);
    const fault = written[1] === "#" ? "character that XML allows" : "entity that XML defines";
    this.#fail(`${written} is no ${fault}`, start);
  }

  #checkMarkup(start: number): void {
    if (this.#accept("/")) {
      this.#checkEndTag(start);
    } else if (this.#accept("?")) {
      this.#checkInstruction(start);
    } else if (!this.#accept("!")) {
      this.#checkStartTag(start);
    } else if (this.#accept("--")) {
      this.#skipPast("--", start, "comment");
      if (!this.#accept(">")) this.#fail("a comment cannot hold --", this.#at - "--".length);
    } else if (this.#accept("[CDATA[")) {
      if (this.#open.length === 0) this.#fail("there is text outside the root element", start);
      this.#skipPast("]]>", start, "CDATA section");
    } else if (this.#accept("DOCTYPE")) {
      this.#source.refuse("a DOCTYPE is not allowed", { start, end: this.#at });
    } else {
      this.#fail("<! must start a comment or a CDATA section", start);
    }
  }

  #checkInstruction(start: number): void {
    const target = this.#takeName("the name of a processing instruction");
    if (target.toLowerCase() === "xml") {
      if (start > 0) this.#fail("the XML declaration must be at the start of the document", start);
      if (target !== "xml" || !this.#skip(declaration)) {
        this.#fail('expected a declaration like <?xml version="1.0" encoding="UTF-8"?>', start);
      }
    } else {
      if (target.includes(":")) this.#fail(`the name ${target} cannot have a colon`, start);
      // Strictly, only white space or the end may follow the name. A "?" does no harm.
      if (!this.#skip(space) && this.#text[this.#at] !== "?") this.#fail("expected a space or ?>");
      this.#skipPast("?>", start, "processing instruction");
    }
    this.instructions.push({ start, end: this.#at });
  }

  #checkStartTag(start: number): void {
    const tag = this.#takeName("the name of an element; in text, < must be written &lt;");
    const depth = this.#open.length;
    if (depth === 0 && this.#hasRoot) this.#fail("there is a second root element", start);
    if (depth === this.#maxDepth) {
      const message = `elements are nested more than maxXmlDepth (${depth}) deep`;
      this.#source.refuse(message, { start, end: this.#at });
    }
    this.#hasRoot = true;
    for (;;) {
      const isSpaced = this.#skip(space);
      if (this.#accept("/>")) return;
      if (this.#accept(">")) break;
      if (!isSpaced) this.#fail(`expected a space, > or /> in the tag <${tag}>`);
      this.#checkAttribute();
    }
    this.#open.push({ tag, start });
  }

  #checkAttribute(): void {
    const start = this.#at;
    const key = this.#takeName("an attribute, > or />");
    if (!this.#skip(equals)) this.#fail(`the attribute ${key} has no value`, start);
    const quote = this.#text[this.#at];
    if (quote !== '"' && quote !== "'") return this.#fail(`the value of ${key} needs quotes`);
    this.#at++;
    for (;;) {
      this.#skip(plainValue[quote]);
      if (this.#accept(quote)) break;
      const next = this.#text[this.#at];
      if (next === "&") this.#checkReference();
      else if (next === undefined) this.#fail(`the value of ${key} has no closing quote`, start);
      else this.#fail(`the value of ${key} lacks its closing quote, or has < in place of &lt;`);
    }
    this.attributes.push({ start, end: this.#at });
  }

  #checkEndTag(start: number): void {
    const tag = this.#takeName("the name of an element");
    this.#skip(space);
    if (!this.#accept(">")) this.#fail(`expected > to end </${tag}`);
    const opened = this.#open.pop() ?? this.#fail(`</${tag}> closes nothing`, start);
    if (opened.tag === tag) return;
    this.#fail(`expected ${this.#describeEndTag(opened)}, but found </${tag}>`, start);
  }
}

/** Throws a `SchemaError` unless the document is well-formed. Namespaces are not its concern. */
export function checkMarkup(source: XmlSource, maxDepth: number): Markup {
  const checker = new MarkupChecker(source, maxDepth);
  checker.checkDocument();
  return checker;
}
