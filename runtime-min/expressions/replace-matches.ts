import { Fault, quote } from "../core/errors.js";

/** `$N` takes as many digits as still name a group. A group that is missing gives nothing. */
function groupText(match: RegExpMatchArray, digits: string): string {
  let length = digits.length;
  while (length > 1 && Number(digits.slice(0, length)) >= match.length) length--;
  return (match[Number(digits.slice(0, length))] ?? "") + digits.slice(length);
}

/** Each character of the text can become the whole replacement. */
const maxGrowth = 0x2000000;

/** fn:replace. The pattern is global. */
export function replaceMatches(text: string, pattern: RegExp, replacement: string): string {
  const reference = /\\([\\$])|\$(\d{1,3})/g;
  if (/[\\$]/.test(replacement.replace(reference, ""))) {
    throw new Fault(`the replacement ${quote(replacement)} has a \\ or $ that is not escaped`);
  }
  let settled = "";
  let result = "";
  let copied = 0;
  for (const match of text.matchAll(pattern)) {
    result += text.slice(copied, match.index);
    result += replacement.replace(
      reference,
      (_, escaped: string | undefined, digits: string) => escaped ?? groupText(match, digits),
    );
    copied = match.index + match[0].length;
    if (result.length < 0x10000) continue;
    // Joined strings take many times the room of their text, until slicing makes them one.
    settled += result.slice(0, -1);
    result = result.slice(-1);
    if (settled.length - copied > maxGrowth) {
      throw new Fault(`fn:replace adds more than ${maxGrowth} characters`, "limit");
    }
  }
  return settled + result + text.slice(copied);
}
