import { oneDocument, Random, recordsUpTo } from "./random.js";

/** The most that the root element of the public schema holds. */
const maxMessages = 10_000;

/** Writes a random header of version D1, least significant bit first. */
class HeaderWriter {
  #bits = [];
  #random;

  constructor(random) {
    this.#random = random;
  }

  #put(width, value, at = this.#bits.length) {
    for (let bit = 0; bit < width; bit++) this.#bits[at + bit] = (value >> bit) & 1;
    return value;
  }

  #number(width, low = 0, high = 2 ** width - 1) {
    return this.#put(width, this.#random.between(low, high));
  }

  /** A presence bit, and perhaps the field. */
  #optional(probability, write) {
    if (this.#put(1, Number(this.#random.chance(probability)))) write();
  }

  /** Each occurrence starts with a bit that says whether another follows. */
  #repeated(most, write) {
    for (let left = this.#random.between(1, most); left > 0; left--) {
      this.#put(1, Number(left > 1));
      write();
    }
  }

  #text() {
    for (const code of Buffer.from(`${this.#random.words(1, 3)}\x7f`)) this.#put(7, code);
  }

  /** A count of blocks, less one, and the blocks. */
  #blocks(countWidth, blockBytes) {
    const length = (this.#number(countWidth, 0, 4) + 1) * blockBytes;
    for (const byte of this.#random.bytes(length)) this.#put(8, byte);
  }

  #address() {
    const hasNumber = this.#random.chance(0.6);
    this.#optional(Number(hasNumber), () => this.#number(24));
    this.#optional(Number(!hasNumber), () => this.#text());
  }

  #time() {
    const parts = Object.values(this.#random.time());
    [7, 4, 5, 5, 6, 6].forEach((width, index) => this.#put(width, Number(parts[index])));
  }

  #timeGroup() {
    this.#time();
    this.#optional(0.3, () => this.#number(12));
  }

  #futureUse() {
    this.#put(5, 0);
  }

  #response() {
    this.#timeGroup();
    this.#number(3, 1, 6);
    this.#optional(0.3, () => this.#number(3));
    this.#optional(0.3, () => this.#number(6, 1, 29));
    this.#optional(0.5, () => this.#text());
  }

  #security() {
    this.#put(4, 0);
    this.#optional(0.7, () => this.#blocks(3, 1));
    this.#optional(0.7, () => this.#blocks(4, 8));
    const [keyTokens, authenticationB, padding] = [0, 0, 0];
    this.#put(1, keyTokens);
    this.#optional(0.8, () => this.#blocks(7, 8));
    this.#put(1, authenticationB);
    this.#number(1);
    this.#put(1, padding);
  }

  #messageHandling() {
    const [link16, vmf, usmtf] = [0, 2, 5];
    const format = this.#put(4, this.#random.pick([link16, vmf, vmf, usmtf]));
    this.#optional(0.8, () => this.#number(4, 0, 10));
    this.#optional(Number(format === vmf), () => {
      this.#number(4);
      this.#number(7, 1, 99);
      this.#optional(0.3, () => this.#number(7));
    });
    this.#optional(Number(format !== vmf), () => this.#text());
    this.#optional(0.7, () => this.#number(20));
    for (const [width, high] of [[2], [1], [3, 5], [2]]) this.#number(width, 0, high);
    this.#optional(0.4, () => this.#repeated(3, () => this.#number(9, 1, 200)));
    this.#optional(0.9, () => this.#timeGroup());
    this.#optional(0.4, () => this.#time());
    this.#optional(0.5, () => this.#number(3));
    this.#optional(0.3, () => this.#response());
    this.#optional(0.3, () =>
      this.#repeated(3, () => {
        this.#address();
        this.#timeGroup();
      }),
    );
    this.#futureUse();
    this.#optional(0.7, () => this.#security());
  }

  header() {
    const [version, compression] = [4, 0];
    this.#put(4, version);
    this.#put(1, compression);
    this.#optional(0.95, () => this.#address());
    this.#optional(0.9, () => this.#repeated(6, () => this.#address()));
    this.#optional(0.5, () => this.#repeated(4, () => this.#address()));
    this.#put(1, 1);
    const sizeAt = this.#bits.length;
    this.#put(16, 0);
    this.#futureUse();
    this.#repeated(4, () => this.#messageHandling());
    this.#futureUse();
    const bytes = Buffer.alloc(Math.ceil(this.#bits.length / 8));
    this.#put(16, bytes.length, sizeAt);
    this.#bits.forEach((bit, index) => (bytes[index >> 3] |= bit << (index & 7)));
    return bytes;
  }
}

export function messageHeaders(sizeInBytes) {
  const random = new Random(6);
  const records = recordsUpTo(sizeInBytes, () => new HeaderWriter(random).header());
  return oneDocument(records.slice(0, maxMessages));
}
