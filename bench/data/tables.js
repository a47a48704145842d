import { oneDocument, Random, recordsUpTo } from "./random.js";

const titles = "id,customer,city,ordered,quantity,price,status,note";

function order(random, index) {
  return [
    index + 1,
    random.words(2, 2),
    random.word(),
    `20${random.day()}`,
    random.between(1, 500),
    random.amount(),
    random.pick(["open", "paid", "shipped", "returned"]),
  ];
}

/** ASCII without quotes or empty fields, which is all that the public CSV schema reads. */
export function plainTable(sizeInBytes) {
  const random = new Random(2);
  const line = (index) => `${[...order(random, index), random.words(1, 5)].join()}\n`;
  return oneDocument(recordsUpTo(sizeInBytes, line), `${titles}\n`);
}

const notes = [
  ...Array(10).fill((random) => random.words(1, 5)),
  ...Array(4).fill(() => ""),
  ...Array(3).fill((random) => `"${random.words(1, 3)}, ${random.words(1, 3)}"`),
  (random) => `"${random.word()} ""${random.word()}"" ${random.word()}"`,
  (random) => `"${random.words(1, 3)}\n${random.words(1, 3)}"`,
  (random) => `${random.word()}é ${random.word()}`,
];

/** As a spreadsheet saves it: some fields are empty, quoted or not ASCII. */
export function quotedTable(sizeInBytes) {
  const random = new Random(3);
  const fields = (index) => [...order(random, index), random.pick(notes)(random)];
  const line = (index) => `${index === 0 ? titles : fields(index).join()}\r\n`;
  return oneDocument(recordsUpTo(sizeInBytes, line));
}
