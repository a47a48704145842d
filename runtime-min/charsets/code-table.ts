import { countEncodedCharacters } from "./code-units.js";

/** The mapping of a fixed-width encoding, in both directions. */
export class CodeTable {
  /** For each code, its character: U+FFFD if it has none. */
  readonly units: Uint16Array;
  #codes: Int32Array | undefined;
  readonly #widthInBits: number;
  readonly #aliases: Readonly<Record<string, string>>;

  /** `aliases` gives characters that are written as others. */
  constructor(characters: string, widthInBits: number, aliases: Record<string, string> = {}) {
    this.#aliases = aliases;
    this.#widthInBits = widthInBits;
    this.units = new Uint16Array(1 << widthInBits).fill(0xfffd);
    if (characters.length > this.units.length) {
      throw new RangeError(`${characters.length} characters do not fit ${widthInBits} bits`);
    }
    for (let code = 0; code < characters.length; code++) {
      this.units[code] = characters.charCodeAt(code);
    }
  }

  /** For each character up to the highest that is mapped, its lowest code, or -1. */
  codes(): Int32Array {
    return (this.#codes ??= this.#invert());
  }

  measure(text: string): number {
    return countEncodedCharacters(text) * this.#widthInBits;
  }

  findUnmappable(text: string): number {
    const codes = this.codes();
    for (let index = 0; index < text.length; index++) {
      if ((codes[text.charCodeAt(index)] ?? -1) < 0) return index;
    }
    return -1;
  }

  #invert(): Int32Array {
    const { units } = this;
    const highest = units.reduce(
      (most, unit) => (unit === 0xfffd ? most : Math.max(most, unit)),
      0,
    );
    const codes = new Int32Array(highest + 1).fill(-1);
    for (let code = units.length - 1; code >= 0; code--) {
      if (units[code] !== 0xfffd) codes[units[code]!] = code;
    }
    for (const [alias, character] of Object.entries(this.#aliases)) {
      codes[alias.charCodeAt(0)] = codes[character.charCodeAt(0)]!;
    }
    return codes;
  }
}
