import { manyDocuments, Random, recordsUpTo, zeroPadded } from "./random.js";

const digits = (length) => (random) => random.digits(length);
const name = (length) => (random) => random.name(length);
const monthDay = (random) => random.day().slice(2);
const amount = (random) => zeroPadded(random.between(1, 500_000), 12);
const binary = (random) => random.bytes(8);

const prefixed = (width, make) => (random) => {
  const text = make(random);
  return zeroPadded(text.length, width) + text;
};

/** The number of a field, how often it is present, and its content. */
const fields = [
  [2, 0.9, prefixed(2, (random) => random.digits(random.between(13, 19)))],
  [3, 1, digits(6)],
  [4, 0.95, amount],
  [6, 0.2, amount],
  [7, 1, (random) => monthDay(random) + random.clock()],
  [11, 1, digits(6)],
  [12, 0.9, (random) => random.clock()],
  [13, 0.9, monthDay],
  [14, 0.6, (random) => random.day().slice(0, 4)],
  [18, 0.7, digits(4)],
  [22, 0.8, digits(3)],
  [25, 0.5, digits(2)],
  [32, 0.7, prefixed(2, (random) => random.digits(random.between(6, 11)))],
  [35, 0.5, prefixed(2, (random) => `${random.digits(16)}=${random.digits(14)}`)],
  [37, 0.9, digits(12)],
  [38, 0.4, digits(6)],
  [39, 0.5, digits(2)],
  [41, 0.9, digits(8)],
  [42, 0.9, digits(15)],
  [43, 0.7, name(40)],
  [48, 0.3, prefixed(3, (random) => random.words(2, 12))],
  [49, 0.95, digits(3)],
  [52, 0.3, binary],
  [73, 0.05, (random) => random.day()],
  [90, 0.1, digits(42)],
  [102, 0.15, prefixed(2, (random) => random.digits(random.between(8, 20)))],
  [128, 0.1, binary],
];

function message(random) {
  const present = fields.filter(([, probability]) => random.chance(probability));
  const numbers = present.map(([number]) => number);
  const hasSecondBitmap = numbers.at(-1) > 64;
  const bitmap = Buffer.alloc(hasSecondBitmap ? 16 : 8);
  for (const number of hasSecondBitmap ? [1, ...numbers] : numbers) {
    bitmap[(number - 1) >> 3] |= 0x80 >> ((number - 1) & 7);
  }
  const type = random.pick(["0100", "0110", "0200", "0210", "0420"]);
  const parts = [type, bitmap, ...present.map(([, , make]) => make(random))];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

/** Card messages of the 1987 edition. */
export function cardMessages(sizeInBytes) {
  const random = new Random(9);
  return manyDocuments(recordsUpTo(sizeInBytes, () => message(random)));
}
