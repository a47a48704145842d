import { manyDocuments, Random, recordsUpTo } from "./random.js";

function admission(random, index) {
  const name = () => random.word().toUpperCase();
  const time = `20${random.day()}${random.clock()}`;
  const event = random.pick(["A01", "A02", "A03", "A08"]);
  const identifiers = random.list(1, 3, () => `${random.digits(8)}^^^${name()}^MR`).join("~");
  const person = `${name()}^${name()}||20${random.day()}|${random.pick(["F", "M", "U"])}`;
  const address = `${random.between(1, 200)} ${random.words(1, 2)}^^${name()}^^${random.digits(5)}`;
  const bed = `${name()}^${random.digits(3)}^${random.pick(["A", "B"])}`;
  return [
    `MSH|^~\\&|${name()}|${name()}|${name()}|${name()}|${time}||ADT^${event}|${index}|P|2.5.1`,
    `EVN|${event}|${time}`,
    `PID|1||${identifiers}||${person}|||${address}||${random.digits(10)}`,
    ...random.list(
      0,
      2,
      (at) => `NK1|${at + 1}|${name()}^${name()}|${random.pick(["SPO", "PAR"])}`,
    ),
    `PV1|1|${random.pick(["I", "O", "E"])}|${bed}||||${random.digits(4)}^${name()}|||MED`,
    ...random.list(0, 4, (at) => `OBX|${at + 1}|NM|${name()}||${random.amount()}|mg|||||F`),
  ];
}

/** HL7 version 2 admissions in MLLP frames. */
export function admissions(sizeInBytes) {
  const random = new Random(4);
  const frame = (index) => `\v${admission(random, index).join("\r")}\r\x1c\r`;
  return manyDocuments(recordsUpTo(sizeInBytes, frame));
}
