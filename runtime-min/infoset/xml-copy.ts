import { Fault, quote } from "../core/errors.js";
import { expandXmlReferences, illegalXmlCharacter, isBlankXmlText } from "./xml-text.js";

/* Checks an XML document and writes it again, spelled as Daffodil spells it. */

/** Text, a comment, CDATA, an instruction, a DOCTYPE or a tag. */
export const xmlTokenPattern =
  /[^<]+|<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>|<[^!?<>"'][^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*)*>/sy;

const copiedTagName = /<\/?([A-Za-z_\xc0-\uffff][-.:\w\xb7-\uffff]*)/y;
const copiedAttribute = /\s+([A-Za-z_\xc0-\uffff][-.:\w\xb7-\uffff]*)\s*=\s*("[^"]*"|'[^']*')/y;

function refuseCopy(reason: string): never {
  throw new Fault(reason);
}

/** Replaces each reference by its character, and then escapes those that `special` matches. */
function respelledXml(text: string, special: RegExp): string {
  const plain = text.replace(/&[#\w]*;?/g, (reference) => {
    const character = expandXmlReferences(reference, () =>
      refuseCopy(`${quote(reference)} is no valid reference`),
    );
    // Here no private-use character stands for another.
    return reference[1] === "#" ? String.fromCodePoint(+`0${reference.slice(2, -1)}`) : character;
  });
  const entities: Record<string, string> = { "<": "lt", ">": "gt", "&": "amp", '"': "quot" };
  return plain.replace(
    special,
    (one) => `&${entities[one] ?? `#x${one.charCodeAt(0).toString(16)}`};`,
  );
}

interface CopiedElement {
  readonly name: string;
  readonly prefixes: ReadonlySet<string>;
}

/** A start tag with its declarations first, and the element that it opens. */
function copyStartTag(
  tag: string,
  name: string,
  outer: ReadonlySet<string>,
): [string, CopiedElement] {
  const attributes = new Map<string, string>();
  let at = name.length + 1;
  for (let match; (copiedAttribute.lastIndex = at), (match = copiedAttribute.exec(tag));) {
    if (attributes.has(match[1]!)) refuseCopy(`the attribute ${quote(match[1]!)} is repeated`);
    const value = match[2]!.slice(1, -1).replace(/[\t\n]/g, " ");
    attributes.set(match[1]!, respelledXml(value, /[<&"\t\n\r]/g));
    at = copiedAttribute.lastIndex;
  }
  const end = tag.slice(at).trimStart();
  if (end !== ">" && end !== "/>") refuseCopy(`${quote(tag)} is no tag`);
  const names = [...attributes.keys()];
  const declarations = names.filter((each) => /^xmlns(:|$)/.test(each));
  const others = names.filter((each) => !/^xmlns(:|$)/.test(each));
  const declared = declarations.map((each) => each.slice("xmlns:".length));
  const prefixes = declared.length > 0 ? new Set([...outer, ...declared]) : outer;
  for (const each of [name, ...others]) {
    const prefix = each.slice(0, Math.max(each.lastIndexOf(":"), 0));
    if (!prefixes.has(prefix)) refuseCopy(`the prefix ${quote(prefix)} is not declared in it`);
  }
  const written = [...declarations, ...others].map((each) => ` ${each}="${attributes.get(each)}"`);
  return [`<${name}${written.join("")}${end}`, { name, prefixes }];
}

/**
 * The document without its declaration and DOCTYPE. Its line ends must be line feeds. With
 * `keepsSpace`, the white space between its top-level parts stays. Throws a `Fault`.
 */
export function copyXml(text: string, keepsSpace: boolean): string {
  const illegal = illegalXmlCharacter.exec(text);
  if (illegal) refuseCopy(`XML forbids the character ${quote(illegal[0])}`);
  const open: CopiedElement[] = [];
  let [copy, hasRoot] = ["", false];
  for (let at = 0; at < text.length;) {
    const start = (xmlTokenPattern.lastIndex = at);
    const token =
      xmlTokenPattern.exec(text)?.[0] ?? refuseCopy(`${quote(text.slice(at))} is no markup`);
    at += token.length;
    copiedTagName.lastIndex = 0;
    const name = copiedTagName.exec(token)?.[1];
    if (open.length === 0 && isBlankXmlText(token)) {
      if (keepsSpace && at < text.length) copy += token;
    } else if (token[0] !== "<" || token.startsWith("<![")) {
      if (open.length === 0) refuseCopy("there is text outside the root element");
      if (token[0] !== "<" && token.includes("]]>")) refuseCopy("]]> must be written ]]&gt;");
      copy += token[0] === "<" ? token : respelledXml(token, /[<&\r]|(?<=^|\])>/g);
    } else if (token.startsWith("<!--")) {
      if (token.slice(4, -2).includes("--")) refuseCopy("a comment must not contain --");
      copy += token;
    } else if (token.startsWith("<!")) {
      if (hasRoot) refuseCopy("a DOCTYPE must come before the root element");
    } else if (/^<\?xml[\s?]/i.test(token)) {
      if (start > 0) refuseCopy("the XML declaration must come first");
    } else if (/^<\?[A-Za-z_\xc0-\uffff]/.test(token)) {
      copy += token.replace(/\s+/, " ");
    } else if (name === undefined) {
      refuseCopy(`${quote(token)} is no tag`);
    } else if (token[1] === "/") {
      const end = `</${open.pop()?.name ?? refuseCopy(`${quote(token)} closes nothing`)}>`;
      copy += `${token.slice(0, -1).trimEnd()}>` === end ? end : refuseCopy(`expected ${end}`);
    } else {
      if (hasRoot && open.length === 0) refuseCopy("there is a second root element");
      const [tag, element] = copyStartTag(
        token,
        name,
        open.at(-1)?.prefixes ?? new Set(["", "xml"]),
      );
      if (!token.endsWith("/>")) open.push(element);
      copy += tag;
      hasRoot = true;
    }
  }
  if (open.length > 0) refuseCopy(`it ends before </${open.at(-1)!.name}>`);
  return hasRoot ? copy : refuseCopy("there is no root element");
}
