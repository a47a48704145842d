import { appended, listOf } from "../../nodes/tree-nodes.js";
import type { Namespaces } from "../document.js";
import {
  expandXmlReferences,
  illegalXmlCharacter,
  normaliseLineEnds,
  unmapXmlText,
  XSI_NAMESPACE,
} from "../xml-text.js";
import { beyondAscii, type ReadStep, type XmlGap } from "./read-plan.js";
import { QuickReader } from "./reader.js";
import { unusual } from "./steps.js";

const DOUBLE_QUOTE = 0x22;
const AMPERSAND = 0x26;
const APOSTROPHE = 0x27;
const SLASH = 0x2f;
const COLON = 0x3a;
const LESS = 0x3c;
const GREATER = 0x3e;
const QUESTION = 0x3f;

const usualDeclaration =
  /^<\?xml +version=["']1\.0["'](?: +encoding=["']utf-8["'])?(?: +standalone=["']\w+["'])? *\?>$/i;
/** Its value is printable ASCII without a reference. */
const usualAttribute =
  /^((?:([A-Za-z_][-.\w]*):)?([A-Za-z_][-.\w]*))=(?:"([ !#-%'-;=-~]*)"|'([ -%(-;=-~]*)')$/;

interface BoundPrefix {
  readonly prefix: string;
  namespace: string;
  readonly outer: BoundPrefix | undefined;
}

const noPrefixes: BoundPrefix = { prefix: "", namespace: "", outer: undefined };

function giveWay(): never {
  throw unusual;
}

export class QuickXmlReader extends QuickReader {
  /** Those around the next element, and those at it. */
  #outerScope = noPrefixes;
  #scope = noPrefixes;
  /* The start tag of the next element, which has been passed. */
  #binding = noPrefixes;
  #tagAt = 0;
  #tagEnd = 0;
  #isNil = false;
  #isEmptyTag = false;

  protected readonly lastUnit = GREATER;

  /** Sets the prefixes that are declared around the items to be read. */
  declare(namespaces: Namespaces): void {
    this.#outerScope = noPrefixes;
    for (const [prefix, namespace] of namespaces) {
      if (namespace === undefined) continue;
      this.#outerScope = { prefix, namespace, outer: this.#outerScope };
    }
  }

  protected hasName(step: ReadStep): boolean {
    const { nameAt } = this;
    if (this.#tagEnd - nameAt !== step.nameLength || !this.hasRestOfName(step, nameAt))
      return false;
    if (this.#binding.namespace !== step.namespace) return false;
    // The next comparison is then of a string with itself.
    this.#binding.namespace = step.namespace;
    return true;
  }

  protected document(root: ReadStep): unknown {
    if (this.units[this.index + 1] === QUESTION) {
      const end = this.units.indexOf(GREATER, this.index) + 1;
      if (!usualDeclaration.test(this.textAt(this.index, end))) throw unusual;
      this.index = end;
    }
    return this.laterItem(root);
  }

  protected laterItem(step: ReadStep): unknown {
    const scope = this.#outerScope;
    try {
      this.#lookAtTag();
      if (!this.isNext(step)) throw unusual;
      const [tagAt, tagEnd, isEmptyTag] = [this.#tagAt, this.#tagEnd, this.#isEmptyTag];
      const value = this.#value(step);
      if (!isEmptyTag) this.#passEndTag(step, tagAt, tagEnd - tagAt);
      return value;
    } finally {
      this.#outerScope = this.#scope = this.#binding = scope;
    }
  }

  protected member(step: ReadStep): unknown {
    const first = this.#element(step);
    if (!step.isArray) return first;
    let items = listOf(first);
    while (items.length < step.most && this.isNext(step)) {
      items = appended(items, this.#element(step));
    }
    return items;
  }

  /** Passes a start tag, or stops at an end tag. */
  #lookAtTag(): void {
    if (this.skipSpace() !== LESS) throw unusual;
    const { units } = this;
    const start = this.index + 1;
    let unit = units[start]!;
    if (unit === SLASH) {
      this.head = 0;
      return;
    }
    if (unit <= GREATER) throw unusual;
    let nameAt = start;
    let end = start;
    for (; unit > GREATER || (unit >= 0x2d && unit <= COLON && unit !== SLASH);) {
      if (unit === COLON) nameAt = end + 1;
      unit = units[++end]!;
    }
    this.index = unit === GREATER ? end + 1 : end;
    this.#enterTag(start, nameAt, end);
  }

  /** `index` is after the tag if it has only a name, and otherwise at `end`. */
  #enterTag(start: number, nameAt: number, end: number): void {
    this.#tagAt = start;
    this.#tagEnd = end;
    if (this.#scope !== this.#outerScope) this.#scope = this.#outerScope;
    this.#isNil = this.#isEmptyTag = false;
    if (this.index === end) this.#passRestOfTag();
    const binding = this.#bindingAt(start, nameAt > start ? nameAt - start - 1 : 0);
    if (this.#binding !== binding) this.#binding = binding;
    this.head = this.view.getInt32((this.nameAt = nameAt), true);
    if (this.head === 0) throw unusual;
  }

  #bindingAt(start: number, length: number): BoundPrefix {
    const { units } = this;
    for (let each: BoundPrefix | undefined = this.#scope; each; each = each.outer) {
      const { prefix } = each;
      if (prefix.length !== length) continue;
      let at = 0;
      while (at < length && prefix.charCodeAt(at) === units[start + at]) at++;
      if (at === length) return each;
    }
    throw unusual;
  }

  #passRestOfTag(): void {
    const attributes: { match: RegExpExecArray; start: number }[] = [];
    for (let end = this.index, unit; (unit = this.skipSpace()) !== GREATER; end = this.index) {
      if (unit === SLASH) {
        this.#isEmptyTag = this.units[++this.index] === GREATER || giveWay();
        break;
      }
      const start = this.index;
      const match = (start > end && this.#passAttribute()) || giveWay();
      const [, name, prefix, local, doubled, namespace = doubled!] = match;
      if (attributes.length > 32 || attributes.some((each) => each.match[1] === name))
        throw unusual;
      attributes.push({ match, start });
      if (prefix === "xmlns" && namespace === "") throw unusual;
      if ((prefix ?? local) === "xmlns") {
        this.#scope = { prefix: prefix ? local! : "", namespace, outer: this.#scope };
      }
    }
    this.index++;
    for (const { match, start } of attributes) {
      const [, , prefix, local, doubled, value = doubled] = match;
      if (prefix === undefined || prefix === "xmlns") continue;
      const { namespace } = this.#bindingAt(start, prefix.length);
      if (local === "nil" && namespace === XSI_NAMESPACE)
        this.#isNil = value === "true" || giveWay();
    }
  }

  #passAttribute(): RegExpExecArray | null {
    const { units, index: start } = this;
    let end = start;
    while (units[end]! > 0x20 && units[end] !== DOUBLE_QUOTE && units[end] !== APOSTROPHE) end++;
    for (const quote = units[end++]; units[end]! >= 0x20 && units[end] !== quote;) end++;
    return usualAttribute.exec(this.textAt(start, (this.index = Math.min(end + 1, this.end))));
  }

  /** Reads the element whose start tag has been passed, and looks ahead. */
  #element(step: ReadStep): unknown {
    const tagAt = this.#tagAt;
    const tagLength = this.#tagEnd - tagAt;
    const isEmptyTag = this.#isEmptyTag;
    const { prefix } = this.#binding;
    const value = this.#value(step);
    const gap = step.xmlGap;
    if (isEmptyTag) this.#lookAtTag();
    else if (gap?.prefix !== prefix || !this.#passToTag(gap)) {
      const { index, lines } = this;
      this.#passEndTag(step, tagAt, tagLength);
      this.#lookAtTag();
      if (--step.gapPatience < 0) step.xmlGap = this.#gapFrom(step, prefix, index, lines);
    }
    return value;
  }

  #passToTag(gap: XmlGap): boolean {
    const { index } = this;
    if (!this.passGap(gap)) return false;
    if (gap.nameOffset >= 0) {
      this.#enterTag(index + gap.tagOffset, index + gap.nameOffset, this.index - 1);
    } else {
      this.index -= 2;
      this.head = 0;
    }
    return true;
  }

  #gapFrom(
    step: ReadStep,
    prefix: string,
    start: number,
    linesAtStart: number,
  ): XmlGap | undefined {
    const isLast = this.head === 0;
    const end = isLast ? this.index + 2 : this.index;
    const words = this.wordsOfGap(step, start, end);
    if (!words || !(isLast || end === this.#tagEnd + 1)) return undefined;
    const [length, lines] = [end - start, this.lines - linesAtStart];
    const nameOffset = isLast ? -1 : this.nameAt - start;
    return { words, length, lines, nameOffset, prefix, tagOffset: this.#tagAt - start };
  }

  #value(step: ReadStep): unknown {
    if (this.#isNil) return this.nil(step);
    if (step.form === "complex") return this.#complex(step);
    return this.#isEmptyTag ? this.valueFrom(step, "") : this.#simple(step);
  }

  #complex(step: ReadStep): object {
    const scope = this.#outerScope;
    this.#outerScope = this.#scope;
    if (this.#isEmptyTag) this.head = 0;
    else this.#lookAtTag();
    const content = this.content(step);
    this.#outerScope = scope;
    return content;
  }

  #passEndTag(step: ReadStep, tagAt: number, length: number): void {
    const { units, view, index } = this;
    if (units[index] !== LESS || units[index + 1] !== SLASH) throw unusual;
    const start = index + 2;
    let at = 0;
    for (; at + 4 <= length; at += 4) {
      if (view.getInt32(start + at, true) !== view.getInt32(tagAt + at, true)) throw unusual;
    }
    for (; at < length; at++) if (units[start + at] !== units[tagAt + at]) throw unusual;
    if (!step.isAscii && this.textAt(tagAt, tagAt + length) !== this.textAt(start, start + length))
      throw unusual;
    this.index = start + length;
    this.pass(GREATER);
  }

  #simple(step: ReadStep): unknown {
    const { units, index: start } = this;
    // Any later scan stops at the last ">".
    if (start >= this.end) throw unusual;
    if (step.isNumeric) {
      const value = this.plainNumber(step);
      if (value !== undefined && units[this.index] === LESS) return value;
    } else if (step.form === "hex") {
      const bytes = this.plainBytes(LESS);
      if (bytes) return bytes;
    }
    let end = start;
    let unit = units[end]!;
    while (
      unit > GREATER ? unit < beyondAscii : unit < LESS && unit >= 0x20 && unit !== AMPERSAND
    ) {
      unit = units[++end]!;
    }
    if (unit !== LESS) return this.valueFrom(step, this.#escapedText(start, end));
    this.index = end;
    return this.valueAt(step, start, end);
  }

  #escapedText(start: number, from: number): string {
    const { units } = this;
    let end = from;
    for (; units[end] !== LESS && units[end]! > 0; end++) if (units[end] === 0x0a) this.lines++;
    const text = this.textAt(start, (this.index = end));
    if (illegalXmlCharacter.test(text) || text.includes("]]>")) throw unusual;
    return expandXmlReferences(unmapXmlText(normaliseLineEnds(text)), giveWay);
  }
}
