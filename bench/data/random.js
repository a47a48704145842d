const syllables = "ba ce di fo gu ha je ki lo mu na pe ri so tu va wen mar tin sol ber ton".split(
  " ",
);

/** A xorshift generator, so that every run and every processor gets the same data. */
export class Random {
  #state;

  constructor(seed) {
    this.#state = Math.imul(seed, 0x9e3779b1) | 1;
  }

  uint32() {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return this.#state >>> 0;
  }

  /** Both bounds are included. */
  between(low, high) {
    return low + Math.floor((this.uint32() / 2 ** 32) * (high - low + 1));
  }

  chance(probability) {
    return this.uint32() / 2 ** 32 < probability;
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  list(low, high, make) {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  bytes(length) {
    const bytes = Buffer.alloc(length);
    for (let index = 0; index < length; index++) bytes[index] = this.uint32() >>> 24;
    return bytes;
  }

  digits(length) {
    return this.list(length, length, () => this.between(0, 9)).join("");
  }

  word() {
    return this.list(1, 4, () => this.pick(syllables)).join("");
  }

  words(low, high) {
    return this.list(low, high, () => this.word()).join(" ");
  }

  /** Capitals, padded or cut to a width. */
  name(width) {
    return this.words(1, 3).toUpperCase().padEnd(width).slice(0, width);
  }

  /** A time in the thirty years from 2000, with two digits in each part. */
  time() {
    const iso = new Date(this.between(946_684_800, 1_893_455_999) * 1000).toISOString();
    const [year, month, day, hour, minute, second] = iso.slice(2).split(/\D/);
    return { year, month, day, hour, minute, second };
  }

  /** As yyMMdd. */
  day() {
    const { year, month, day } = this.time();
    return year + month + day;
  }

  /** As HHmmss. */
  clock() {
    const { hour, minute, second } = this.time();
    return hour + minute + second;
  }

  /** A number with two decimals. */
  amount() {
    return `${this.between(0, 10 ** this.between(1, 4))}.${this.digits(2)}`;
  }
}

export const zeroPadded = (number, width) => String(number).padStart(width, "0").slice(-width);

/** Makes records, as text or bytes, until they have at least the given size. */
export function recordsUpTo(sizeInBytes, make) {
  const records = [];
  for (let size = 0; size < sizeInBytes; size += records.at(-1).length) {
    records.push(Buffer.from(make(records.length)));
  }
  return records;
}

/** Data that is one document. */
export function oneDocument(records, before = "", after = "") {
  const bytes = new Uint8Array(
    Buffer.concat([Buffer.from(before), ...records, Buffer.from(after)]),
  );
  return { bytes, documents: [bytes], recordCount: records.length };
}

/** Data in which each record is a document, one after the other. */
export function manyDocuments(records) {
  const { bytes, recordCount } = oneDocument(records);
  let end = 0;
  const documents = records.map(({ length }) => bytes.subarray(end, (end += length)));
  return { bytes, documents, recordCount };
}
