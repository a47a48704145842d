/* One measurement for ../streaming.js. The input is a header and then one block, many times. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const { kind, out, headerBytes, totalBytes, recordCount, badEnd, failsAtByte } = JSON.parse(
  process.argv[2],
);
const module = await import(pathToFileURL(join(out, "index.js")));
const file = readFileSync(join(out, "block"));
const [header, block] = [file.subarray(0, headerBytes), file.subarray(headerBytes)];
const repeats = Math.ceil(totalBytes / block.length);
const chunkBytes = 0x10000;
const rounded = (number, digits = 0) => Number(number.toFixed(digits));
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Processor time, which other work on the machine disturbs less than it does the clock. */
function cpuMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function slices(bytes, size) {
  const count = Math.ceil(bytes.length / size);
  return Array.from({ length: count }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
}

/** Each chunk is a new buffer, as from a socket. The last record is cut short. */
function* input() {
  yield header;
  const chunks = slices(block, chunkBytes);
  for (let round = 0; round < repeats; round++)
    for (const chunk of chunks) yield Buffer.from(chunk);
  yield Buffer.from(badEnd);
}

let count = 0;

function drain(cursor) {
  while (cursor.advance()) count++;
}

function feed(chunks) {
  const cursor = module.cursor();
  for (const chunk of chunks) {
    cursor.push(chunk);
    drain(cursor);
  }
  cursor.end();
  drain(cursor);
}

const readers = {
  cursor: async () => feed(input()),
  async stream() {
    for await (const record of module.stream(input())) if (record) count++;
  },
};

async function memory() {
  const start = cpuMilliseconds();
  const error = await readers[kind]().catch((thrown) => thrown);
  const seconds = (cpuMilliseconds() - start) / 1000;
  const goodBytes = headerBytes + repeats * block.length;
  const residentBytes = process.resourceUsage().maxRSS * 1024;
  assert.deepEqual(
    [count, error.record, error.byteOffset],
    [repeats * recordCount, count + 1, goodBytes + failsAtByte],
  );
  return {
    GiB: rounded(goodBytes / 2 ** 30, 2),
    records: count,
    "error at byte": error.byteOffset,
    "peak resident MB": rounded(residentBytes / 1e6),
    "MB/s": rounded(goodBytes / 1e6 / seconds),
  };
}

function millisecondsOf(work, expectedCount) {
  count = 0;
  const start = cpuMilliseconds();
  work();
  assert.equal(count, expectedCount);
  return cpuMilliseconds() - start;
}

/** Medians of interleaved runs over the same bytes, after ten to warm up. */
function chunked() {
  const bytes = Buffer.concat([header, ...Array(repeats).fill(block)]);
  const chunks = slices(bytes, chunkBytes);
  const works = [() => drain(module.cursor(bytes)), () => feed(chunks)];
  const round = () => works.map((work) => millisecondsOf(work, repeats * recordCount));
  const rounds = Array.from({ length: 31 }, round).slice(10);
  const [whole, inChunks] = [0, 1].map((which) => median(rounds.map((each) => each[which])));
  return {
    "whole MB/s": rounded(bytes.length / 1e3 / whole),
    "64 KB chunks MB/s": rounded(bytes.length / 1e3 / inChunks),
    "share %": rounded((whole / inChunks) * 100),
  };
}

function longRecord() {
  const chunks = slices(
    Buffer.from(`"${`${"a,".repeat(49)}""`.repeat(totalBytes / 100)}"\n`),
    1024,
  );
  const times = Array.from({ length: 5 }, () => millisecondsOf(() => feed(chunks), 1));
  return { "one quoted field, MB": totalBytes / 1e6, "in 1 KB chunks, ms": rounded(median(times)) };
}

console.log(JSON.stringify(await ({ chunked, longRecord }[kind] ?? memory)()));
