import assert from "node:assert/strict";
import { formats } from "../formats.js";
import { OrderDecoder } from "../peers/orders-reference.js";
import { newSample, readSample, sampleBytes } from "../peers/samples-reference.js";
import { amountRow } from "../rows.js";
import { megabytes } from "../settings.js";
import { compareSpeeds, median } from "../timing.js";
import { assertSameItems, bundleOf, dataOf } from "../workload.js";
import { bytesAllocated } from "./allocation.js";

/* What a cursor itself costs, where the records are so simple that it shows. */

/** What the measuring itself allocates is taken off. */
function allocationRow(work, pass, recordCount) {
  const [idle, busy] = [() => {}, pass].map((each) =>
    median(Array.from({ length: 9 }, () => bytesAllocated(each))),
  );
  const ours = Math.round((Math.max(busy - idle, 0) / recordCount) * 10) / 10;
  return amountRow({ work: `${work}: allocated for each message`, ours, unit: "bytes", atMost: 0 });
}

function assertSameOrders(cursor, decoder, datagrams, startOn) {
  const [ours, theirs] = [[], []];
  for (const datagram of datagrams) {
    for (cursor.reset(datagram); cursor.advance();) {
      const { kind, book, time, $case, [$case]: body } = cursor.copy();
      ours.push({ kind, book, time, body });
    }
    for (let count = startOn(datagram); count > 0; count--) {
      const message = decoder.read();
      theirs.push({ ...message, body: { ...message.body } });
    }
  }
  assertSameItems(ours, theirs, "dfdlc and the DataView decoder");
}

/** `name` is "orders", with one message a datagram, or "order-packets". */
export async function datagrams(name) {
  const { title, source } = formats[name];
  const module = await import(await bundleOf(name));
  const { bytes, documents, recordCount } = dataOf(name, megabytes(2));
  // Views of one buffer, as from a pool, are the decoder's best case: it keeps one DataView.
  const all = documents.map(({ buffer, byteOffset, length }) =>
    Buffer.from(buffer, byteOffset, length),
  );
  const [cursor, decoder] = [module.cursor(), new OrderDecoder()];
  const startOn = source().records
    ? (datagram) => decoder.startPacket(datagram)
    : (datagram) => decoder.startMessage(datagram);
  assertSameOrders(cursor, decoder, all, startOn);

  const reset = () => {
    let sum = 0;
    for (let at = 0; at < all.length; at++) {
      for (cursor.reset(all[at]); cursor.advance();) sum += cursor.current.book;
    }
    return sum;
  };
  const byHand = () => {
    let sum = 0;
    for (let at = 0; at < all.length; at++) {
      for (let count = startOn(all[at]); count > 0; count--) sum += decoder.read().book;
    }
    return sum;
  };
  const rows = compareSpeeds(title, bytes, { reset, byHand }, [
    { ours: "reset", theirs: "byHand", against: "DataView decoder", atLeast: 1 / 2 },
  ]);
  rows.push(allocationRow(`${title}, reset`, reset, recordCount));
  if (source().records) return rows;

  const fed = module.cursor();
  const push = () => {
    for (let at = 0; at < all.length; at++) for (fed.push(all[at]); fed.advance(););
  };
  for (let pass = 0; pass < 30; pass++) push();
  assert.equal(fed.count, recordCount * 30, "push lacks messages");
  return [...rows, allocationRow(`${title}, push`, push, recordCount)];
}

export async function flatRecords() {
  const module = await import(await bundleOf("samples"));
  const { bytes, documents } = dataOf("samples", megabytes(4));
  const view = new DataView(bytes.buffer);
  const sample = newSample();
  const [ours, theirs] = [[], []];
  for (const each = module.cursor(bytes); each.advance();) ours.push(each.copy());
  for (const { byteOffset } of documents) {
    readSample(view, byteOffset, sample);
    theirs.push({ ...sample });
  }
  assertSameItems(ours, theirs, "dfdlc and the loop");

  const cursor = () => {
    let sum = 0;
    for (const each = module.cursor(bytes); each.advance();) sum += each.current.status;
    return sum;
  };
  const loop = () => {
    let sum = 0;
    for (let at = 0; at + sampleBytes <= bytes.length; at += sampleBytes) {
      readSample(view, at, sample);
      sum += sample.status;
    }
    return sum;
  };
  return compareSpeeds(formats.samples.title, bytes, { cursor, loop }, [
    { ours: "cursor", theirs: "loop", against: "a loop with no cursor", atLeast: 1 / 1.5 },
  ]);
}
