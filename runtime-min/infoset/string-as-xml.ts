import { DfdlError, Fault } from "../core/errors.js";
import type { LimitOptions } from "../core/options.js";
import type { XmlForm } from "./description.js";
import type { NodeListener, Shortcut } from "./document.js";
import { copyXml, xmlTokenPattern } from "./xml-copy.js";
import { XmlInfosetParser } from "./xml-parser.js";
import { isBlankXmlText, normaliseLineEnds } from "./xml-text.js";

/* dfdlx:runtimeProperties="stringAsXml=true": in an XML infoset, the string is markup in a wrapper. */

const wrapperStartPattern = /<stringAsXml[\s>]/y;

/** The content of an element whose tags each come after `lineStart`. */
export function embedXml(value: string, lineStart: string, path: object): string {
  try {
    const markup = copyXml(normaliseLineEnds(value.replace(/^\ufeff/, "")), false);
    return `${lineStart}  <stringAsXml xmlns="">\n${markup}${lineStart}  </stringAsXml>${lineStart}`;
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    const reason = `the element has stringAsXml, but its value is no XML: ${thrown.message}`;
    throw new DfdlError("parse", reason, { path: String(path) });
  }
}

/** Takes a wrapper for the text of its parent. Plain text is a value there too. */
class EmbeddedXmlParser extends XmlInfosetParser {
  readonly #names: readonly string[];

  constructor(
    names: readonly string[],
    options?: LimitOptions,
    listener?: NodeListener,
    shortcut?: Shortcut,
  ) {
    super(options, listener, shortcut);
    this.#names = names;
  }

  protected override step(): void {
    const parent = this.openNode;
    wrapperStartPattern.lastIndex = this.index;
    if (!parent || !this.#names.includes(parent.name) || !wrapperStartPattern.test(this.source))
      return super.step();
    const markup = this.#takeWrapper();
    this.skipSpace();
    const isAlone = isBlankXmlText(parent.text) && this.source.startsWith("</", this.index);
    if (!isAlone)
      this.fail(
        "stringAsXml must be all that its element holds",
        this.index + 1 >= this.source.length,
      );
    try {
      parent.text = `<?xml version='1.0' encoding='UTF-8'?>${copyXml(markup, true)}`;
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      this.fail(`in the stringAsXml that ends here, ${thrown.message}`, false);
    }
  }

  #takeToken(): string {
    xmlTokenPattern.lastIndex = this.index;
    const token =
      xmlTokenPattern.exec(this.source)?.[0] ?? this.fail("expected </stringAsXml>", true);
    this.index += token.length;
    return token;
  }

  /** What is between its tags. */
  #takeWrapper(): string {
    this.#takeToken();
    const start = this.index;
    for (let depth = 1; ;) {
      const token = this.#takeToken();
      if (/^<stringAsXml[\s>]/.test(token) && !token.endsWith("/>")) depth++;
      else if (/^<\/stringAsXml[\s>]/.test(token) && --depth === 0)
        return this.source.slice(start, this.index - token.length);
    }
  }
}

/** `names` are those of the elements that have the property. */
export function embeddedXmlParser(names: readonly string[]): NonNullable<XmlForm["parser"]> {
  return (options, listener, shortcut) => new EmbeddedXmlParser(names, options, listener, shortcut);
}
