import { oneDocument, Random, recordsUpTo } from "./random.js";

/* No composite is empty: Daffodil would add it to the infoset, against section 9.4.2.3. */

const text = (random) => random.words(1, 3) + (random.chance(0.1) ? `?'s ${random.word()}` : "");
const product = (random, index) => `LIN+${index + 1}++${random.digits(13)}:EN`;

function party(random, role) {
  const address = `${random.list(4, 4, () => random.words(1, 2)).join("+")}+NH+${random.digits(5)}+NL`;
  return [
    `NAD+${role}+${random.digits(13)}::9${random.chance(0.5) ? `+${address}` : ""}`,
    ...random.list(0, 1, () => `RFF+VA:${random.digits(9)}`),
    ...random.list(0, 1, () => [`CTA+IC+:${random.word()}`, `COM+${random.digits(10)}:TE`]),
  ];
}

function heading(random, documentCode) {
  return [
    `BGM+${documentCode}+${random.digits(8)}+9`,
    ...random.list(1, 2, (index) => `DTM+${[137, 2][index]}:20${random.day()}:102`),
    ...random.list(0, 1, () => `RFF+CT:${random.digits(7)}`),
    ...random.list(2, 3, (index) => party(random, ["BY", "SU", "DP"][index])),
    `CUX+2:${random.pick(["EUR", "SEK", "USD"])}:9`,
  ];
}

function order(random) {
  const lines = random.list(1, 12, (index) => [
    product(random, index),
    `QTY+21:${random.between(1, 500)}`,
    ...random.list(0, 1, () => `FTX+AAI+1+${random.digits(3)}+${text(random)}`),
    `PRI+AAA:${random.between(1, 900)}.${random.between(1, 9)}`,
  ]);
  return [heading(random, 220), lines, "UNS+S", `CNT+2:${lines.length}`];
}

function invoice(random) {
  const lines = random.list(1, 12, (index) => [
    product(random, index),
    ...random.list(0, 1, () => `IMD+F++:::${text(random)}`),
    `QTY+47:${random.between(1, 500)}:PCE`,
    `MOA+203:${random.amount()}`,
    `PRI+AAA:${random.between(1, 900)}.${random.between(1, 9)}`,
  ]);
  const totals = [`MOA+86:${random.amount()}`, "TAX+7+VAT", `MOA+124:${random.amount()}`];
  return [heading(random, 380), lines, "UNS+S", totals];
}

function message(random, index) {
  const [type, bodyOf] = random.chance(0.5) ? ["ORDERS", order] : ["INVOIC", invoice];
  const segments = [`UNH+${index + 1}+${type}:D:03B:UN`, bodyOf(random)].flat(Infinity);
  return `${segments.join("'")}'UNT+${segments.length + 1}+${index + 1}'`;
}

/** One interchange of orders and invoices, directory D.03B. */
export function interchange(sizeInBytes) {
  const random = new Random(8);
  const header = `UNB+UNOC:4+${random.digits(13)}:14+${random.digits(13)}:14+20260105:0930+1'`;
  const messages = recordsUpTo(sizeInBytes, (index) => message(random, index));
  return oneDocument(messages, header, `UNZ+${messages.length}+1'`);
}
