import { Fault, quote } from "../core/errors.js";
import { builtInCharsets } from "./built-in-charsets.js";
import type { Charset } from "./charset.js";
import {
  utf16BeCharset,
  utf16BeVariableCharset,
  utf16LeCharset,
  utf16LeVariableCharset,
} from "./utf-16.js";

let charsetsByKey: Map<string, Charset> | undefined;

/** Gives one key to IBM037, cp037 and 37, and one to ISO-8859-1 and ISO_8859-1:1987. */
export function encodingKeyOf(name: string): string {
  return name
    .toUpperCase()
    .replace(/^(?:CCSID|CP|(?:CS|X-)?IBM)?-?0*(?=\d+$)/, "")
    .replace(/^ISO_(8859-\d+)(?::\d{4})?$/, "ISO-$1");
}

export function encodingKeysOf({ name, aliases }: Pick<Charset, "name" | "aliases">): string[] {
  return [name, ...(aliases?.split(" ") ?? [])].map(encodingKeyOf);
}

function indexCharsets(): Map<string, Charset> {
  const index = new Map<string, Charset>();
  for (const [charset, aliases] of builtInCharsets) {
    for (const key of encodingKeysOf({ name: charset.name, aliases })) index.set(key, charset);
  }
  return index;
}

/** The built-in encoding with an IANA name or alias, a CCSID or an X-DFDL name, in any case. */
export function findBuiltInCharset(
  name: string,
  utf16Width: "fixed" | "variable",
): Charset | undefined {
  const charset = (charsetsByKey ??= indexCharsets()).get(encodingKeyOf(name));
  if (utf16Width === "variable") {
    if (charset === utf16BeCharset) return utf16BeVariableCharset;
    if (charset === utf16LeCharset) return utf16LeVariableCharset;
  }
  return charset;
}

/** A plug-in that is called IBM037 takes that name, and leaves cp037 to the built-in encoding. */
export function findExtraCharset(name: string, extra: readonly Charset[]): Charset | undefined {
  const key = encodingKeyOf(name);
  return (
    extra.find((each) => each.name.toUpperCase() === name.toUpperCase()) ??
    (findBuiltInCharset(name, "fixed")
      ? undefined
      : extra.find((each) => encodingKeysOf(each).includes(key)))
  );
}

/** The encoding that a value of dfdl:encoding names. Plug-ins and code pages, `extra`, come first. */
export function charsetNamed(
  name: string,
  utf16Width: "fixed" | "variable",
  extra: readonly Charset[],
): Charset {
  const charset = findExtraCharset(name, extra) ?? findBuiltInCharset(name, utf16Width);
  if (!charset) {
    const cure = "the option extraEncodings, or --extra-encoding, adds code pages";
    throw new Fault(`dfdl:encoding ${quote(name)} is not a known encoding (${cure})`, "schema");
  }
  if (charset.alignmentInBits !== 8) {
    throw new Fault(
      `${charset.name} is not made of whole bytes, so an expression cannot select it`,
      "schema",
    );
  }
  return charset;
}
