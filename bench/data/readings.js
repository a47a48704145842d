import { oneDocument, Random, recordsUpTo } from "./random.js";

function double(value) {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return bytes;
}

const bodies = [
  (random) => [double(random.uint32() / 1000), Buffer.of(1)],
  (random) => [random.bytes(8), Buffer.of(2)],
  (random) => {
    const length = random.between(0, 40);
    return [random.bytes(8), Buffer.of(3, length), random.bytes(length)];
  },
];

/** Data for schemas/readings.dfdl.xsd. */
export function readings(sizeInBytes) {
  const random = new Random(5);
  const reading = () =>
    Buffer.concat([
      random.bytes(4),
      ...random.pick(bodies)(random),
      ...random.list(0, 1, () => Buffer.of(0xa0, random.between(0, 255))),
      ...random.list(0, 4, () => Buffer.concat([Buffer.of(0xb0), random.bytes(2)])),
      Buffer.of(0),
    ]);
  return oneDocument(recordsUpTo(sizeInBytes, reading));
}
