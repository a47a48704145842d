import { FIRST_PAIR } from "./charset.js";

/**
 * The codes of more than one byte in a code page. In a table, each character takes the next code,
 * and hexadecimal digits say which code that is. `a-z` is a range of characters, and `a+b` is a
 * letter and a mark that share one code.
 */
export interface CodeTables {
  readonly name: string;
  readonly aliases?: string;
  /** A character that has several codes is written as the first. */
  readonly table: string;
  /** Characters that are written as a code that is not their first, or that reads as another. */
  readonly oneWay?: string;
  /** The code of U+10000, if all characters from there on have codes in their own order. */
  readonly firstAstralCode?: number;
}

const tableEntry = /([\da-f]+)|([^\n])(?:-([^\n])|\+(.))?/gu;

interface Expansion {
  /** By code, its character, or 0. */
  readonly characters: Int32Array;
  /** By character up to U+FFFF, its code, or -1. */
  readonly codes: Int32Array;
  /** The same for characters beyond, and for pairs. */
  readonly longCodes: Map<number, number>;
}

/** A table in both directions. It is expanded when a character is first looked up. */
export class CodeMap {
  /** The text of each character from `FIRST_PAIR` on. */
  readonly pairs: string[] = [];
  /** Whether some code in the table stands for two UTF-16 code units. */
  readonly hasLongCharacters: boolean;
  readonly #tables: CodeTables;
  readonly #firstAstralCode: number;
  /** By the two code units of a pair, its character. */
  readonly #pairsByUnits = new Map<number, number>();
  #expansion: Expansion | undefined;

  constructor(tables: CodeTables) {
    this.#tables = tables;
    this.#firstAstralCode = tables.firstAstralCode ?? Infinity;
    this.hasLongCharacters = /[+\ud800-\udbff]/.test(tables.table);
  }

  /** The character of a code, or 0. */
  characterOf(code: number): number {
    const astralIndex = code - this.#firstAstralCode;
    if (astralIndex >= 0) return astralIndex < 0x100000 ? 0x10000 + astralIndex : 0;
    const { characters } = (this.#expansion ??= this.#expand());
    return code < characters.length ? characters[code]! : 0;
  }

  /** The code of a character, or -1. */
  codeOf(character: number): number {
    const { codes, longCodes } = (this.#expansion ??= this.#expand());
    if (character <= 0xffff) return codes[character]!;
    if (this.#firstAstralCode < Infinity) return this.#firstAstralCode + character - 0x10000;
    return longCodes.get(character) ?? -1;
  }

  /** The character that starts at an index. One beyond U+FFFF, as a pair is, takes two units. */
  characterAt(text: string, index: number): number {
    const character = text.codePointAt(index)!;
    if (!this.hasLongCharacters || character < 0x80 || character > 0xffff) return character;
    if (index + 1 === text.length) return character;
    this.#expansion ??= this.#expand();
    return this.#pairsByUnits.get((character << 16) | text.charCodeAt(index + 1)) ?? character;
  }

  /** `Charset.split`. */
  split(text: string): string[] {
    const characters: string[] = [];
    for (let index = 0; index < text.length;) {
      const start = index;
      index += this.characterAt(text, index) > 0xffff ? 2 : 1;
      characters.push(text.slice(start, index));
    }
    return characters;
  }

  /** `Charset.findUnmappable`, where `codeOf` gives -1 for such a character. */
  findUnmappable(text: string, codeOf: (character: number) => number): number {
    for (let index = 0; index < text.length; index++) {
      const character = this.characterAt(text, index);
      if (codeOf(character) < 0) return index;
      if (character > 0xffff) index++;
    }
    return -1;
  }

  #readTable(table: string, add: (code: number, character: number) => void): void {
    let code = 0;
    for (const [, digits, first, last, mark] of table.matchAll(tableEntry)) {
      if (digits) code = parseInt(digits, 16);
      else if (mark) {
        const character = FIRST_PAIR + this.pairs.push(first + mark) - 1;
        this.#pairsByUnits.set((first!.charCodeAt(0) << 16) | mark.charCodeAt(0), character);
        add(code++, character);
      } else {
        const end = (last ?? first)!.codePointAt(0)!;
        for (let each = first!.codePointAt(0)!; each <= end; each++) add(code++, each);
      }
    }
  }

  #expand(): Expansion {
    let characters = new Int32Array(0x10000);
    const codes = new Int32Array(0x10000).fill(-1);
    const longCodes = new Map<number, number>();
    const setCode = (code: number, character: number) => {
      if (character > 0xffff) longCodes.set(character, code);
      else codes[character] = code;
    };
    this.#readTable(this.#tables.table, (code, character) => {
      if (code >= characters.length) {
        const grown = new Int32Array(code + 0x10000);
        grown.set(characters);
        characters = grown;
      }
      characters[code] = character;
      const isFirst = character > 0xffff ? !longCodes.has(character) : codes[character]! < 0;
      if (isFirst) setCode(code, character);
    });
    this.#readTable(this.#tables.oneWay ?? "", setCode);
    return { characters, codes, longCodes };
  }
}
