/* What DFDL has in place of the operators of programming languages. */

/** Each is matched against the text around the fault, in which "^" marks its place. */
const cures: readonly (readonly [RegExp, string | ((found: string[]) => string)])[] = [
  [/\^\|\|/, 'write "or"'],
  [/\^&&/, 'write "and"'],
  [/\^\|/, "write dfdlx:bitOr(a, b)"],
  [/\^&/, "write dfdlx:bitAnd(a, b)"],
  [/\^<</, "write dfdlx:leftShift(a, bits)"],
  [/\^>>/, "write dfdlx:rightShift(a, bits)"],
  [/\^%/, 'write "mod"'],
  [/\^!/, "write fn:not(…)"],
  [/\^\?/, "write if (…) then … else …"],
  [/\/\s*\^[\d($]/, 'to divide, write "idiv" or "div"'],
  [/\bthen\b(?![^]*\belse\b)[^]*\^[)}]/, 'every "if" needs one'],
  [
    /\b0\^x([\da-f]+)\b/i,
    ([, digits]) => `write the number in decimal, as ${BigInt(`0x${digits}`)}`,
  ],
];

/** The end of the message for a fault at `position` in an expression, or "". */
export function cureAt(text: string, position: number): string {
  const marked = `${text.slice(0, position).replaceAll("^", " ")}^${text.slice(position).replaceAll("^", " ")}`;
  for (const [pattern, cure] of cures) {
    const found = pattern.exec(marked);
    if (found) return `; ${typeof cure === "string" ? cure : cure(found)}`;
  }
  return "";
}
