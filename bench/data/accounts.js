import { binary, packed, text } from "./mainframe-fields.js";
import { oneDocument, Random, recordsUpTo } from "./random.js";

const products = ["CURRENT", "SAVINGS", "LOAN", "MORTGAGE", "CARD"];

function account(random, index) {
  const cents = (most) => random.between(1, most) * (random.chance(0.1) ? -1 : 1);
  return Buffer.concat([
    binary(1_000_000 + index, 4),
    text(random.name(30) + random.name(20) + random.pick(products).padEnd(10)),
    packed(cents(999_999_999), 7),
    packed(cents(99_999), 4),
    text(`20${random.day()}`),
    binary(random.between(1, 9999), 2),
  ]);
}

/** Records for schemas/accounts.dfdl.xsd. */
export function accounts(sizeInBytes) {
  const random = new Random(11);
  return oneDocument(recordsUpTo(sizeInBytes, (index) => account(random, index)));
}
