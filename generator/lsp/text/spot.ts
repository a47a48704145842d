import type { Span } from "../../xml/xml-source.js";
import type { Draft } from "./draft.js";
import { childTags, type Tag, type TagAttribute } from "./tags.js";

/** The part of the markup that the caret is in. */
export interface Spot {
  readonly kind: "tag name" | "attribute name" | "attribute value" | "content";
  /** The tags around it, the outermost first. */
  readonly path: readonly Tag[];
  readonly tag: Tag;
  readonly attribute?: TagAttribute;
  /** The whole name, value or run of text. It is empty where a name has yet to be typed. */
  readonly span: Span;
}

function spotInHead(tag: Tag, offset: number): Omit<Spot, "path" | "tag"> | undefined {
  const nameEnd = tag.start + 1 + tag.name.length;
  if (offset <= nameEnd) return { kind: "tag name", span: { start: tag.start + 1, end: nameEnd } };
  const attribute = tag.attributes.find(({ start, end }) => start <= offset && offset <= end);
  if (!attribute) return { kind: "attribute name", span: { start: offset, end: offset } };
  const { start, name, valueSpan } = attribute;
  const end = start + name.length;
  if (offset <= end) return { kind: "attribute name", attribute, span: { start, end } };
  const isInValue = valueSpan && valueSpan.start <= offset && offset <= valueSpan.end;
  return isInValue ? { kind: "attribute value", attribute, span: valueSpan } : undefined;
}

export function spotAt(draft: Draft, offset: number): Spot | undefined {
  if (draft.comments.some(({ start, end }) => start < offset && offset < end)) return undefined;
  const path = draft.tagsAt(offset);
  const tag = path.at(-1);
  if (!tag || offset > tag.contentEnd) return undefined;
  if (offset < tag.headEnd || (tag.head === "cut" && offset === tag.headEnd)) {
    const found = spotInHead(tag, offset);
    return found && { ...found, path, tag };
  }
  const children = childTags(tag);
  const start = children.findLast((each) => each.end <= offset)?.end ?? tag.headEnd;
  const end = children.find((each) => each.start >= offset)?.start ?? tag.contentEnd;
  const text = draft.text.slice(start, end);
  if (/<\/[^>]*$/.test(text.slice(0, offset - start))) return undefined;
  const opening = /^\s*<!\[CDATA\[/.exec(text)?.[0].length ?? 0;
  const closing = /\]\]>\s*$/.exec(text)?.[0].length ?? 0;
  const span = { start: start + opening, end: end - closing };
  return span.start <= offset && offset <= span.end
    ? { kind: "content", path, tag, span }
    : undefined;
}

/** The run of characters around `offset` that `character` matches, within `limits`. */
export function wordAt(text: string, offset: number, limits: Span, character: RegExp): Span {
  let [start, end] = [offset, offset];
  while (start > limits.start && character.test(text[start - 1]!)) start--;
  while (end < limits.end && character.test(text[end]!)) end++;
  return { start, end };
}
