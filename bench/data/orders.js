import { manyDocuments, Random, recordsUpTo } from "./random.js";

const symbolCount = 2000;
const messagesInPacket = 20;

function unsigned(value, lengthInBytes) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64BE(BigInt(value));
  return bytes.subarray(8 - lengthInBytes);
}

function messageMaker() {
  const random = new Random(12);
  const symbols = random.list(symbolCount, symbolCount, () =>
    String.fromCharCode(...random.list(2, 5, () => random.between(65, 90))).padEnd(8),
  );
  const order = () => unsigned(random.uint32() * 4, 8);
  const shares = () => unsigned(random.between(1, 5000), 4);
  const price = () => unsigned(random.between(1e4, 5e6), 4);
  const bodies = {
    A: (book) => [order(), random.pick("BS"), shares(), symbols[book], price()],
    F: () => [order(), shares(), order()],
    M: () => [order(), order(), shares(), price()],
    R: () => [order()],
  };
  let time = 34_200e9;
  return () => {
    const [kind, book] = [random.pick("AAAAFMRRRR"), random.between(0, symbolCount - 1)];
    time += random.between(0, 1e5);
    const parts = [kind, unsigned(book, 2), unsigned(time, 6), ...bodies[kind](book)];
    return Buffer.concat(parts.map((part) => Buffer.from(part)));
  };
}

/** Datagrams for the root `message` of schemas/orders.dfdl.xsd. */
export function orderMessages(sizeInBytes) {
  return manyDocuments(recordsUpTo(sizeInBytes, messageMaker()));
}

/** The same for its root `packet`. */
export function orderPackets(sizeInBytes) {
  const message = messageMaker();
  const packet = (index) =>
    Buffer.concat([
      Buffer.from("BOOK1   "),
      unsigned(index * messagesInPacket, 4),
      unsigned(messagesInPacket, 2),
      ...Array.from({ length: messagesInPacket }, message),
    ]);
  const data = manyDocuments(recordsUpTo(sizeInBytes, packet));
  return { ...data, recordCount: data.recordCount * messagesInPacket };
}
