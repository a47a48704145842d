import { binary, packed, text, zoned } from "./mainframe-fields.js";
import { oneDocument, Random, recordsUpTo } from "./random.js";

function claim(random, index) {
  const date = () => {
    const { year, month, day } = random.time();
    return month + day + year;
  };
  const cents = (least, most) => random.between(least, most) * (random.chance(0.1) ? -1 : 1);
  return Buffer.concat([
    text(random.digits(19) + date() + date() + date() + date()),
    // Daffodil unparses a packed zero with a negative sign.
    packed(random.between(1, 365), 3),
    binary(random.between(0, 90), 2),
    binary(random.between(0, 999_999), 4),
    binary(random.between(0, 4_000_000_000), 8),
    text(random.name(13)),
    packed(cents(1, 999_999), 4),
    packed(cents(1, 99_999), 4),
    // Daffodil unparses this field wrongly if its first digit is zero.
    zoned(cents(100_000_000, 999_999_999), 9),
    text(random.name(2)),
    binary(random.between(0, 40), 4),
    binary(random.between(0, 40), 2),
    binary(index % 1000, 2),
    text(random.digits(3) + random.pick(["Y", "N"]) + random.digits(23)),
  ]);
}

/** Insurance claims in EBCDIC, with packed, zoned and binary numbers. */
export function claims(sizeInBytes) {
  const random = new Random(10);
  return oneDocument(recordsUpTo(sizeInBytes, (index) => claim(random, index)));
}
