/*
 * Compares each code page that is loaded on demand with ICU, over every code and every character,
 * and on mixed text. It needs the program uconv, and a build. Names on the command line pick pages.
 */
import { execFileSync } from "node:child_process";
import { loadCompiler } from "../compiler.js";
import { catalogue } from "./catalogue.js";
import { charactersUpTo, possibleCodes, readByIcu, writtenByIcu } from "./icu.js";

const { withCodePages } = await loadCompiler("codecs/code-pages.js");
const { findEncoding } = await loadCompiler("codecs/encodings.js");

const everyCharacter = charactersUpTo(0x10ffff);
const hexOf = (bytes) => Buffer.from(bytes).toString("hex");
const scratch = new Uint8Array(8);

function encode(charset, text, bytes = new Uint8Array(charset.measure(text) / 8)) {
  return bytes.subarray(0, charset.encode(text, bytes, 0) / 8);
}

/** Undefined unless the bytes are one character. */
function readOne(charset, bytes) {
  const limit = bytes.length * 8;
  const read = charset.read(bytes, 0, limit);
  return read >> 22 === limit && !(read & (1 << 21)) ? charset.decode(bytes, 0, limit) : undefined;
}

function* differences(page, charset) {
  // ICU has a double-byte part only within its mixed page.
  const isPart = page.kind === "double";
  const codes = possibleCodes(page);
  const texts = readByIcu(page, codes);
  for (const [code, bytes] of codes) {
    if (isPart && code <= 0xff) continue;
    const text = readOne(charset, Uint8Array.from(isPart ? bytes.slice(1, 3) : bytes));
    if (text !== texts.get(code)) yield `reads ${hexOf(bytes)} as ${text}, not ${texts.get(code)}`;
  }
  const readable = new Set(texts.values());
  const pairs = [...readable].filter((text) => [...text].length > 1);
  const asked = [...(codes.size === 256 ? charactersUpTo(0xffff) : everyCharacter), ...pairs];
  const written = writtenByIcu(page, asked);
  for (const text of asked) {
    const expected = isPart ? /^0e(.{4})0f$/.exec(written.get(text))?.[1] : written.get(text);
    const hex =
      charset.findUnmappable(text) < 0 ? hexOf(encode(charset, text, scratch)) : undefined;
    // Whatever can be read can be written, though ICU only reads a few.
    if (hex === expected || (expected === undefined && hex && readable.has(text))) continue;
    yield `writes U+${text.codePointAt(0).toString(16)} as ${hex}, not ${expected}`;
  }
  if (isPart) return;
  const known = [...readable].filter(
    (text) => written.has(text) && !page.corrections?.[written.get(text)],
  );
  const mixed = known.map((text, at) => (at % 3 ? text : `${text}A`)).join("");
  const bytes = execFileSync("uconv", ["-f", "utf-8", "-t", page.converter], {
    input: mixed,
    maxBuffer: 2 ** 28,
  });
  if (!bytes.equals(encode(charset, mixed))) yield "writes mixed text differently";
  if (charset.decode(bytes, 0, bytes.length * 8) !== mixed) yield "reads mixed text differently";
}

const names = process.argv.slice(2);
for (const page of catalogue.filter(({ name }) => names.length === 0 || names.includes(name))) {
  const { charset } = await withCodePages(() => findEncoding(page.name, "fixed"));
  const found = [...differences(page, charset)];
  console.log(`${page.name}: ${found.length} difference(s)`);
  for (const each of found.slice(0, 10)) console.log(`  ${each}`);
  if (found.length > 0) process.exitCode = 1;
}
