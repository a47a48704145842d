import { CompletionItemKind, InsertTextFormat, TextEdit } from "vscode-languageserver";
import type { CompletionItem } from "vscode-languageserver";
import { customaryPrefixes } from "../../expressions/functions/namespaces.js";
import { languagePrefixes } from "../../schema/namespaces.js";
import type { QName } from "../../xml/element.js";
import type { Span } from "../../xml/xml-source.js";
import type { Place } from "../model/place.js";

/** A completion, before it is known what it replaces and what the editor can do. */
export interface Offer {
  readonly label: string;
  readonly kind: CompletionItemKind;
  readonly detail?: string | undefined;
  readonly documentation?: string | undefined;
  /** Typed after the label, with "$0" for the caret. */
  readonly suffix?: string | undefined;
  /** A prefix that has to be declared first. */
  readonly declares?: readonly [prefix: string, namespace: string] | undefined;
}

export type Spelling = Pick<Offer, "label" | "declares">;

export function valueOffers(values: readonly string[]): Offer[] {
  return values.map((label) => ({ label, kind: CompletionItemKind.EnumMember }));
}

/** A name with the prefix that the schema has for its namespace. */
export function spell(place: Place, { namespace, name }: QName, takesDefault: boolean): Spelling {
  const { namespaces, document } = place;
  const bare = takesDefault ? namespaces.get("") || document.chameleonNamespace : "";
  if (namespace === bare) return { label: name };
  const known = [...namespaces].find(([prefix, each]) => prefix !== "" && each === namespace);
  if (known) return { label: `${known[0]}:${name}` };
  if (namespace === "" || namespace === document.chameleonNamespace) return { label: name };
  const usual = languagePrefixes.get(namespace) ?? customaryPrefixes.get(namespace) ?? "tns";
  let prefix = usual;
  for (let count = 2; namespaces.has(prefix); count++) prefix = usual + count;
  return { label: `${prefix}:${name}`, declares: [prefix, namespace] };
}

/** The same for a name that has the usual prefix of its namespace, such as `fn:concat`. */
export function spellUsual(place: Place, usual: string, takesDefault: boolean): Spelling {
  const [, prefix, name] = /^(\w+):(.*)$/.exec(usual) ?? [];
  const found = [...languagePrefixes, ...customaryPrefixes].find(([, each]) => each === prefix);
  return found
    ? spell(place, { namespace: found[0], name: name! }, takesDefault)
    : { label: usual };
}

/** The items that put each offer in place of `span`. */
export function itemsOf(
  { draft }: Place,
  span: Span,
  offers: readonly Offer[],
  takesSnippets: boolean,
): CompletionItem[] {
  const range = draft.rangeOf(span);
  const root = draft.root!;
  const afterRootName = draft.rangeOf({ start: 0, end: root.start + 1 + root.name.length }).end;
  const distinct = new Map(offers.map((offer) => [offer.label, offer]));
  return [...distinct.values()].map(({ label, kind, detail, documentation, suffix, declares }) => {
    const isSnippet = takesSnippets && suffix !== undefined;
    const text = label + (isSnippet ? suffix : (suffix?.replace("$0", "") ?? ""));
    const declaration = declares && ` xmlns:${declares[0]}="${declares[1]}"`;
    return {
      label,
      kind,
      textEdit: TextEdit.replace(range, text),
      ...(isSnippet && { insertTextFormat: InsertTextFormat.Snippet }),
      ...(detail && { detail }),
      ...(documentation && { documentation: { kind: "markdown", value: documentation } }),
      ...(declaration && { additionalTextEdits: [TextEdit.insert(afterRootName, declaration)] }),
    };
  });
}
