/** Text as the source of a regular expression with the flag `u`. */
export function escapedForRegex(text: string): string {
  return text
    .replace(/[$()*+./?[\\\]^{|}]/g, "\\$&")
    .replace(/[^ -~]/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
}
