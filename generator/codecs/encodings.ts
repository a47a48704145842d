import * as charsets from "../../runtime-min/charsets/index.js";
import type { RuntimeName } from "./plan.js";

export interface BuiltInEncoding {
  /** The runtime's name for `charset`, by which generated code imports it. */
  readonly symbol: RuntimeName;
  readonly charset: charsets.Charset;
}

const symbols = new Map<unknown, RuntimeName>(
  Object.entries(charsets).map(([symbol, value]) => [value, symbol as keyof typeof charsets]),
);

/** The built-in encoding that a value of dfdl:encoding names (section 11). */
export function findEncoding(
  name: string,
  utf16Width: "fixed" | "variable",
): BuiltInEncoding | undefined {
  const charset = charsets.findBuiltInCharset(name, utf16Width);
  const symbol = symbols.get(charset);
  return charset && symbol && { symbol, charset };
}

/** Whether dfdl:utf16Width applies to the encoding. */
export function isUtf16(name: string): boolean {
  return findEncoding(name, "fixed")?.charset.name.startsWith("UTF-16") ?? false;
}
