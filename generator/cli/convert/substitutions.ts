import type { Charset } from "../../../runtime-min/charsets/charset.js";
import { surplusKey } from "../../../runtime-min/infoset/terms.js";
import { perObject } from "../../terms/memo.js";
import type { ComplexType, ElementTerm } from "../../terms/term.js";
import { canOverflow } from "../../terms/traits.js";
import { printWarning } from "../report.js";

/*
 * With dfdl:encodingErrorPolicy "replace", a character that an encoding lacks is written as another.
 * That is the schema's wish, but it changes data, so the command says so.
 */

/** Describes the first character of an occurrence that will be replaced. */
type Finder = (value: unknown) => string | undefined;

function finderOfText(name: string, charset: Charset): Finder {
  return (value) => {
    const index = typeof value === "string" ? charset.findUnmappable(value) : -1;
    if (index < 0) return undefined;
    const code = (value as string).codePointAt(index)!.toString(16).toUpperCase().padStart(4, "0");
    return `${name} has the character U+${code}, which ${charset.name} lacks`;
  };
}

function findInAll(find: Finder, items: unknown): string | undefined {
  if (!Array.isArray(items)) return items === undefined ? undefined : find(items);
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

/** Undefined if nothing in the element can be replaced. */
const finderOf: (term: ElementTerm) => Finder | undefined = perObject((term) => {
  if (term.hidden || term.outputValue) return undefined;
  const { content } = term;
  if (content.kind === "simple" && content.representation.kind === "text") {
    const { charset, strict } = content.representation.encoding;
    const isReplaced = charset && !strict && content.type.primitive === "string";
    return isReplaced ? finderOfText(term.name, charset) : undefined;
  }
  if (content.kind !== "complex") return undefined;
  return content.closesCycle ? (value) => finderIn(content.type)?.(value) : finderIn(content.type);
});

const finderIn = perObject(({ members }: ComplexType): Finder | undefined => {
  // Elements of different branches may share a key, and only the first of them is looked at.
  const finders = new Map<string, Finder | undefined>();
  for (const [child, { key }] of members) {
    if (!finders.has(key)) finders.set(key, finderOf(child));
    if (canOverflow(child)) finders.set(surplusKey(key), finders.get(key));
  }
  const children = [...finders].filter((each): each is [string, Finder] => each[1] !== undefined);
  if (children.length === 0) return undefined;
  return (value) => {
    for (const [key, find] of value ? children : []) {
      const found = findInAll(find, (value as Record<string, unknown>)[key]);
      if (found) return found;
    }
    return undefined;
  };
});

/** Warns once, of the first character that is replaced in the values that it is shown. */
export class Substitutions {
  #found: string | undefined;
  #hasWarned = false;

  check(element: ElementTerm, value: unknown): this {
    this.#found ??= finderOf(element)?.(value);
    return this;
  }

  warn(): void {
    if (this.#found === undefined || this.#hasWarned) return;
    this.#hasWarned = true;
    printWarning(`${this.#found}, so a substitute is written, as encodingErrorPolicy allows`);
  }
}
