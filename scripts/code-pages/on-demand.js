/* The source of each page in the catalogue, and of their index. */
import { catalogue } from "./catalogue.js";
import { charactersUpTo, possibleCodes, readByIcu, writtenByIcu } from "./icu.js";
import { escaped, literal } from "./literals.js";

const fileOf = (name) => name.toLowerCase();
const stemOf = (name) => fileOf(name).replace(/-(.)/g, (_, first) => first.toUpperCase());

/** In the notation of runtime-min/charsets/code-map.ts. */
function tableOf(entries) {
  const tokens = [];
  for (let at = 0; at < entries.length; at++) {
    const [code, text] = entries[at];
    if (/[\0-\x7f]/.test(text)) throw new Error(`a table cannot hold ${JSON.stringify(text)}`);
    const place = entries[at - 1]?.[0] === code - 1 ? "" : code.toString(16);
    const follows = (count) =>
      entries[at + count]?.[0] === code + count &&
      entries[at + count][1] === String.fromCodePoint(text.codePointAt(0) + count);
    let count = 0;
    while ([...text].length === 1 && follows(count + 1)) count++;
    const last = count > 1 ? `-${escaped(entries[(at += count)][1])}` : "";
    tokens.push(place + [...text].map(escaped).join("+") + last);
  }
  const lines = [""];
  for (const token of tokens) {
    if (Buffer.byteLength(lines.at(-1) + token) > 140) lines.push("");
    lines[lines.length - 1] += token;
  }
  return lines[0] === "" ? '""' : `\`\n${lines.join("\n")}\``;
}

/** What ICU reads, and what it writes other than as the first code that reads so. */
function mappingOf(page) {
  const isListed = ([code]) => code < (page.firstAstralCode ?? Infinity);
  const codes = new Map([...possibleCodes(page)].filter(isListed));
  const texts = readByIcu(page, codes);
  const read = [...texts].sort(([a], [b]) => a - b);
  const singles = Array.from({ length: 256 }, (_, byte) => texts.get(byte) ?? "\ufffd").join("");
  const firstCodes = new Map(read.toReversed().map(([code, text]) => [text, code]));
  const codeOf = new Map(
    [...codes].map(([code, each]) => [Buffer.from(each).toString("hex"), code]),
  );
  const last = codes.size === 256 || page.firstAstralCode ? 0xffff : 0x2ffff;
  const oneWay = [...writtenByIcu(page, charactersUpTo(last))]
    .map(([text, hex]) => [codeOf.get(hex), text])
    .filter(([code, text]) => firstCodes.get(text) !== code);
  return { singles, table: tableOf(read.filter(([code]) => code > 0xff)), oneWay };
}

const hexList = (list) =>
  Array.isArray(list) ? `[${list.map(hexList).join(", ")}]` : `0x${list.toString(16)}`;

function declarationsOf(page) {
  const { kind, name, aliases, doubleBytes, longCodes, firstAstralCode } = page;
  const { singles, table, oneWay } = mappingOf(page);
  const declare = (value) => `export const ${stemOf(name)}Charset: Charset = ${value};`;
  const ownAliases = aliases && `aliases: ${JSON.stringify(aliases)},`;
  const make = (factory, members) =>
    declare(
      `${factory}({\nname: "${name}", ${ownAliases} ${members.filter(Boolean).join(", ")} })`,
    );
  const written = (entries) => entries.length > 0 && `oneWay: ${tableOf(entries)}`;
  if (kind !== "double" && kind !== "mixed" && kind !== "ebcdic") {
    const isAscii = [...singles.slice(0, 0x80)].every((each, byte) => each.charCodeAt(0) === byte);
    if (!isAscii) throw new Error(`${name} does not extend ASCII`);
  }
  switch (kind) {
    case "ebcdic":
    case "ascii": {
      const factory = kind === "ebcdic" ? "singleByteCharset" : "asciiBasedCharset";
      const charsetOf = (text) =>
        `${factory}("${name}", ${kind === "ebcdic" ? `${literal(text)}, 0x3f` : literal(text.slice(0x80))})`;
      // Where two bytes read alike, a second table leaves out the one that is not written.
      const isWritten = (text, byte) =>
        !oneWay.some(([code, each]) => each === text && code !== byte);
      const writable = [...singles].map((text, byte) => (isWritten(text, byte) ? text : "\ufffd"));
      const encode = oneWay.length > 0 ? `encode: ${charsetOf(writable.join(""))}.encode,` : "";
      const charset = charsetOf(singles);
      return [
        `import { ${factory} } from "../single-byte.js";`,
        declare(aliases || encode ? `{ ...${charset}, ${ownAliases} ${encode} }` : charset),
      ];
    }
    case "double":
      return [
        'import { doubleByteCharset } from "../double-byte.js";',
        `export const ${stemOf(name)}Table = ${table};`,
        make("/* @__PURE__ */ doubleByteCharset", [
          `table: ${stemOf(name)}Table`,
          written(oneWay.filter(([code]) => code > 0xff)),
        ]),
      ];
    case "mixed":
      return [
        'import { mixedEbcdicCharset } from "../mixed-ebcdic.js";\n' +
          `import { ${stemOf(doubleBytes)}Table } from "./${fileOf(doubleBytes)}.js";`,
        make("mixedEbcdicCharset", [
          `singleBytes: ${literal(singles)}`,
          `table: ${stemOf(doubleBytes)}Table`,
          written(oneWay),
        ]),
      ];
    case "multi":
      return [
        'import { multiByteCharset } from "../multi-byte.js";',
        make("multiByteCharset", [
          `highBytes: ${literal(singles.slice(0x80).replace(/\ufffd+$/, ""))}`,
          longCodes && `longCodes: ${hexList(longCodes)}`,
          firstAstralCode && `firstAstralCode: ${hexList(firstAstralCode)}`,
          `table: ${table}`,
          written(oneWay),
        ]),
      ];
  }
}

function sourceOf(page) {
  const [imports, ...declarations] = declarationsOf(page);
  const head = `/*!
 * Generated by scripts/code-pages.js from ICU's converter ${page.converter}.
 * The mapping is copyright Unicode, Inc. and IBM, under https://www.unicode.org/license.txt.
 */
import type { Charset } from "../charset.js";
${imports}`;
  return [head, ...declarations].join("\n\n");
}

function indexSource() {
  const entries = catalogue.map(({ name, aliases, doubleBytes }) => {
    const members = Object.entries({ name, aliases, doubleBytes })
      .filter(([, value]) => value)
      .map(([key, value]) => `${key}: "${value}"`);
    const path = `../../runtime-min/charsets/pages/${fileOf(name)}.js`;
    return `  { ${members.join(", ")}, load: () => import("${path}") },`;
  });
  return `/* Generated by scripts/code-pages.js. */

export interface CodePage {
  readonly name: string;
  readonly aliases?: string;
  /** The name of the double-byte part of a page with shift codes. */
  readonly doubleBytes?: string;
  load(): Promise<object>;
}

// prettier-ignore
export const codePages: readonly CodePage[] = [
${entries.join("\n")}
];`;
}

/** Each file's path in the project, and its text. */
export function* onDemandSources() {
  for (const page of catalogue) {
    yield [`runtime-min/charsets/pages/${fileOf(page.name)}.ts`, sourceOf(page)];
  }
  yield ["generator/codecs/code-page-index.ts", indexSource()];
}
