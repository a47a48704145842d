import * as charsets from "../../runtime-min/charsets/index.js";
import { DfdlError, Fault, quote } from "../../runtime-min/core/errors.js";
import { codePages } from "./code-page-index.js";
import { findCodePage, requireCodePages } from "./code-pages.js";
import { isRegisteredEncoding } from "./registered-encodings.js";

export interface BuiltInEncoding {
  /** The runtime's name for `charset`, by which generated code imports it. */
  readonly symbol: string;
  readonly charset: charsets.Charset;
}

const symbols = new Map<unknown, string>(
  Object.entries(charsets).map(([symbol, value]) => [value, symbol]),
);

/** The built-in encoding that dfdl:encoding names (section 11). Must run inside `withCodePages`. */
export function findEncoding(
  name: string,
  utf16Width: "fixed" | "variable",
): BuiltInEncoding | undefined {
  const charset = charsets.findBuiltInCharset(name, utf16Width);
  if (charset) return { symbol: symbols.get(charset)!, charset };
  const page = findCodePage(name);
  return page && requireCodePages([page])[0];
}

/** What is wrong with a name that `findEncoding` does not know. */
export function unknownEncodingFault(name: string): Fault {
  return isRegisteredEncoding(name.trim())
    ? new Fault(`the encoding ${name.trim()}`, "unsupported")
    : new Fault(`"${name}" is no known encoding`, "schema");
}

/**
 * The code pages that an expression may select: those of the option extraEncodings, and any that
 * is the preset value of a variable such as dfdl:encoding. Must run inside `withCodePages`.
 */
export function extraCharsetsOf(
  extraEncodings: readonly string[],
  variables: Readonly<Record<string, string>>,
): charsets.Charset[] {
  const asked = extraEncodings.flatMap((name) => {
    const found = name === "all" ? codePages : findCodePage(name);
    if (found ?? charsets.findBuiltInCharset(name, "fixed")) return found ?? [];
    const kind = isRegisteredEncoding(name) ? "unsupported" : "schema";
    throw new DfdlError(kind, `the extra encoding ${quote(name)} is not one that dfdlc has`);
  });
  const preset = Object.entries(variables).flatMap(([name, value]) =>
    /encoding$/i.test(name) ? (findCodePage(String(value)) ?? []) : [],
  );
  return requireCodePages([...new Set([...asked, ...preset])]).map(({ charset }) => charset);
}

/** The name of the encoding that is the double-byte part of a page with shift codes. */
export function doubleBytePartOf(name: string): string | undefined {
  return findCodePage(name)?.doubleBytes;
}

/** Whether dfdl:utf16Width applies to the encoding. */
export function isUtf16(name: string): boolean {
  return charsets.findBuiltInCharset(name, "fixed")?.name.startsWith("UTF-16") ?? false;
}
