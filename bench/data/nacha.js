import { oneDocument, Random, recordsUpTo, zeroPadded } from "./random.js";

const line = (...fields) => `${fields.join("").padEnd(94)}\n`;

function entry(random, entryClass) {
  const isCorporate = entryClass === "CTX";
  const addenda = random.list(0, isCorporate ? 4 : 1, (index) =>
    line("705", random.words(2, 5).padEnd(80), zeroPadded(index + 1, 4), random.digits(7)),
  );
  const detail = line(
    "6",
    random.pick(["22", "27", "32", "37"]),
    random.digits(9),
    random.digits(random.between(6, 12)).padEnd(17),
    zeroPadded(random.between(1, 5_000_000), 10),
    random.digits(9).padEnd(15),
    isCorporate ? `${zeroPadded(addenda.length, 4)}${random.name(16)}  ` : random.name(22),
    "  ",
    Math.min(addenda.length, 1),
    random.digits(15),
  );
  return [detail, ...addenda];
}

function batch(random, index) {
  const entryClass = random.pick(["PPD", "PPD", "CCD", "CTX"]);
  const company = random.digits(10);
  const origin = random.digits(8) + zeroPadded(index + 1, 7);
  const entries = random.list(1, 40, () => entry(random, entryClass)).flat();
  const description = [company, entryClass, random.name(10), random.day(), random.day()];
  return [
    line("5200", random.name(16), random.name(20), ...description, "   1", origin),
    ...entries,
    line("8200", zeroPadded(entries.length, 6), random.digits(34), company.padEnd(35), origin),
  ].join("");
}

/** An ACH file of PPD, CCD and CTX batches. Its totals are random: the schema does not add up. */
export function payments(sizeInBytes) {
  const random = new Random(7);
  const batches = recordsUpTo(sizeInBytes, (index) => batch(random, index));
  const banks = ` ${random.digits(9)} ${random.digits(9)}`;
  const header = line("101", banks, random.day(), "1200A094101", random.name(23), random.name(23));
  return oneDocument(batches, header, line("9", zeroPadded(batches.length, 6), random.digits(48)));
}
