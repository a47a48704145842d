import { appended, listOf } from "../../nodes/tree-nodes.js";
import type { Namespaces } from "../document.js";
import {
  expandXmlReferences,
  illegalXmlCharacter,
  normaliseLineEnds,
  unmapXmlText,
  XSI_NAMESPACE,
} from "../xml-text.js";
import { beyondAscii, type ReadStep } from "./read-plan.js";
import { QuickReader } from "./reader.js";
import { unusual } from "./steps.js";

const AMPERSAND = 0x26;
const SLASH = 0x2f;
const COLON = 0x3a;
const LESS = 0x3c;
const GREATER = 0x3e;

const usualDeclaration =
  /<\?xml +version=["']1\.0["'](?: +encoding=["']utf-8["'])?(?: +standalone=["']\w+["'])? *\?>/iy;
/** Its value is printable ASCII without a reference. */
const usualAttribute =
  /((?:([A-Za-z_][-.\w]*):)?([A-Za-z_][-.\w]*))=(?:"([ !#-%'-;=-~]*)"|'([ -%(-;=-~]*)')/y;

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
    usualDeclaration.lastIndex = 0;
    if (usualDeclaration.test(this.text)) this.index = usualDeclaration.lastIndex;
    return this.laterItem(root);
  }

  protected laterItem(step: ReadStep): unknown {
    const scope = this.#outerScope;
    try {
      this.#lookAtTag();
      return this.isNext(step) ? this.#element(step) : giveWay();
    } finally {
      this.#outerScope = this.#scope = this.#binding = scope;
    }
  }

  protected member(step: ReadStep): unknown {
    const first = this.#element(step);
    this.#lookAtTag();
    if (!step.isArray) return first;
    let items = listOf(first);
    while (items.length < step.most && this.isNext(step)) {
      items = appended(items, this.#element(step));
      this.#lookAtTag();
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
    this.#tagAt = start;
    this.#tagEnd = this.index = end;
    this.#scope = this.#outerScope;
    this.#isNil = this.#isEmptyTag = false;
    if (unit === GREATER) this.index++;
    else this.#passRestOfTag();
    this.#binding = this.#bindingAt(start, nameAt > start ? nameAt - start - 1 : 0);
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
    const attributes: RegExpExecArray[] = [];
    for (let end = this.index, unit; (unit = this.skipSpace()) !== GREATER; end = this.index) {
      if (unit === SLASH) {
        this.#isEmptyTag = this.units[++this.index] === GREATER || giveWay();
        break;
      }
      usualAttribute.lastIndex = this.index;
      const attribute = (this.index > end && usualAttribute.exec(this.text)) || giveWay();
      const [, name, prefix, local, doubled, namespace = doubled!] = attribute;
      if (attributes.length > 32 || attributes.some((each) => each[1] === name)) throw unusual;
      attributes.push(attribute);
      this.index = usualAttribute.lastIndex;
      if (prefix === "xmlns" && namespace === "") throw unusual;
      if ((prefix ?? local) === "xmlns") {
        this.#scope = { prefix: prefix ? local! : "", namespace, outer: this.#scope };
      }
    }
    this.index++;
    for (const attribute of attributes) {
      const [, , prefix, local, doubled, value = doubled] = attribute;
      if (prefix === undefined || prefix === "xmlns") continue;
      const { namespace } = this.#bindingAt(attribute.index, prefix.length);
      if (local === "nil" && namespace === XSI_NAMESPACE)
        this.#isNil = value === "true" || giveWay();
    }
  }

  #element(step: ReadStep): unknown {
    const tagAt = this.#tagAt;
    const tagEnd = this.#tagEnd;
    const isEmptyTag = this.#isEmptyTag;
    let value;
    if (this.#isNil) value = this.nil(step);
    else if (step.form === "complex") value = this.#complex(step);
    else value = isEmptyTag ? this.valueFrom(step, "") : this.#simple(step);
    if (isEmptyTag) return value;
    if (!step.isAscii && !this.text.startsWith(this.text.slice(tagAt, tagEnd), this.index + 2)) {
      throw unusual;
    }
    this.#passEndTag(tagAt, tagEnd - tagAt);
    return value;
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

  #passEndTag(tagAt: number, length: number): void {
    const { units, view, index } = this;
    if (units[index] !== LESS || units[index + 1] !== SLASH) throw unusual;
    const start = index + 2;
    let at = 0;
    for (; at + 4 <= length; at += 4) {
      if (view.getInt32(start + at, true) !== view.getInt32(tagAt + at, true)) throw unusual;
    }
    for (; at < length; at++) if (units[start + at] !== units[tagAt + at]) throw unusual;
    this.index = start + length;
    this.pass(GREATER);
  }

  #simple(step: ReadStep): unknown {
    const { units, index: start } = this;
    if (step.isNumeric) {
      const value = this.plainNumber(step);
      if (value !== undefined && units[this.index] === LESS) return value;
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
    for (; units[end] !== LESS && units[end] !== 0; end++) if (units[end] === 0x0a) this.lines++;
    const text = this.text.slice(start, (this.index = end));
    if (illegalXmlCharacter.test(text) || text.includes("]]>")) throw unusual;
    return expandXmlReferences(unmapXmlText(normaliseLineEnds(text)), giveWay);
  }
}
