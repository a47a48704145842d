/*
 * Asks ICU's uconv for a whole mapping at once, with one code or character on each line. A page's
 * corrections replace its answers.
 */
import { execFileSync } from "node:child_process";

const [SHIFT_OUT, SHIFT_IN] = [0x0e, 0x0f];

function uconv(input, ...flags) {
  return execFileSync("uconv", flags, { input, maxBuffer: 2 ** 28 });
}

const range = ([first, last]) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** Every sequence with one byte of each range, in order. */
const sequences = (ranges) =>
  ranges.reduce(
    (heads, each) => heads.flatMap((head) => range(each).map((byte) => [...head, byte])),
    [[]],
  );

const correctionsOf = ({ corrections = {} }) => Object.entries(corrections);
const isShifted = ({ kind }) => kind === "mixed" || kind === "double";
const lineFeedOf = ({ kind }) => (kind === "ascii" || kind === "multi" ? 0x0a : 0x25);

/** Every code that the page could have, by the number that its table gives it, with its bytes. */
export function possibleCodes(page) {
  const codes = new Map(range([0, 0xff]).map((byte) => [byte, [byte]]));
  if (page.kind === "ebcdic" || page.kind === "ascii") return codes;
  const leads = [isShifted(page) ? 0x40 : 0x81, 0xfe];
  for (const [lead, trail] of sequences([leads, [0x40, 0xfe]])) {
    const bytes = isShifted(page) ? [SHIFT_OUT, lead, trail, SHIFT_IN] : [lead, trail];
    codes.set((lead << 8) | trail, bytes);
  }
  if (page.longCodes)
    sequences(page.longCodes).forEach((each, at) => codes.set(0x10000 + at, each));
  return codes;
}

/** The text that ICU reads for each of the codes that it knows. */
export function readByIcu(page, codes) {
  const lineFeed = lineFeedOf(page);
  const asked = [...codes].filter(([code]) => code !== lineFeed);
  const input = Buffer.from(asked.flatMap(([, bytes]) => [...bytes, ...ending(page, bytes)]));
  const flags = ["-f", page.converter, "-t", "utf-8", "--from-callback", "escape"];
  const lines = String(uconv(input, ...flags)).split("\n");
  if (lines.length !== asked.length + 1) throw new Error(`lost count of codes in ${page.name}`);
  const texts = new Map([[lineFeed, "\n"]]);
  asked.forEach(([code], at) => {
    const isTwoCodes = code > 0xff && page.kind === "multi" && texts.has(asked[at][1][0]);
    if (lines[at] !== "" && !lines[at].includes("%X") && !isTwoCodes) texts.set(code, lines[at]);
  });
  for (const [hex, text] of correctionsOf(page)) texts.set(parseInt(hex, 16), text);
  return texts;
}

function ending(page, [first, second]) {
  const opensRun = isShifted(page) && first === SHIFT_OUT && second === undefined;
  return opensRun ? [SHIFT_IN, lineFeedOf(page)] : [lineFeedOf(page)];
}

/** The bytes, in hexadecimal, that ICU writes for each of the texts that it can write. */
export function writtenByIcu(page, texts) {
  const asked = texts.filter((text) => text !== "\n");
  const flags = ["-f", "utf-8", "-t", page.converter, "--to-callback", "skip"];
  const output = uconv(`${asked.join("\n")}\n`, ...flags);
  const lineFeed = lineFeedOf(page);
  const written = new Map([["\n", Buffer.of(lineFeed).toString("hex")]]);
  let start = 0;
  for (const text of asked) {
    const end = output.indexOf(lineFeed, start);
    if (end > start) written.set(text, output.toString("hex", start, end));
    start = end + 1;
  }
  if (start !== output.length) throw new Error(`lost count of characters in ${page.name}`);
  for (const [hex, text] of correctionsOf(page)) written.set(text, hex);
  return written;
}

export function charactersUpTo(last) {
  return [...range([0, 0xd7ff]), ...range([0xe000, last])].map((each) =>
    String.fromCodePoint(each),
  );
}
