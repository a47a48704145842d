import { describe, expect, it } from "vitest";
import { Random } from "../../bench/data/random.js";
import { imported } from "../copybooks/imported.js";
import { byPrefix, digits, sift, sizeType, withSize } from "./framings.js";
import { bytesOf, element, group, line, many, moduleOf } from "./schemas.js";

const copybook = `
       01 R.
          05 V PIC 9(4).
          05 N PIC 9.
          05 ITEM PIC X(3) OCCURS 0 TO 9 DEPENDING ON N.
`;

interface Subject {
  open(): Promise<unknown>;
  /** The bytes of a record, which states `length` if that is given. */
  record(v: number, random: Random): (length?: number) => number[];
  readonly maxLength: number;
  readonly isBlocked?: boolean;
}

const word = (length: number) => [length >> 8, length & 0xff, 0, 0];
const fields = (v: number, count: number) => [
  ...bytesOf(`${String(v).padStart(4, "0")}${count}${"abc".repeat(count)}`),
];

function mainframe(options: object, wordOf = word): Subject {
  return {
    open: async () => (await imported(copybook, { encoding: "US-ASCII", ...options })).module,
    record(v, random) {
      const data = fields(v, random.between(0, 9));
      return (length = data.length + 4) => [...wordOf(length), ...data];
    },
    maxLength: 0xffff,
  };
}

const wide = `<xs:simpleType name="Size" dfdl:representation="binary" dfdl:lengthKind="explicit"
  dfdl:length="4"><xs:restriction base="xs:unsignedInt"/></xs:simpleType>`;
const members = digits("V", 4, 'dfdl:initiator="#"');

function prefixed(schema: string, records?: string, end = ""): Subject {
  return {
    open: () => moduleOf(wide + schema, records),
    record(v) {
      const data = bytesOf(`#${String(v).padStart(4, "0")}${end}`);
      return (length = 9 + end.length) => {
        const size = Buffer.alloc(4);
        size.writeUInt32BE(Math.max(length - 4 - end.length, 0));
        return [...size, ...data];
      };
    },
    maxLength: 0x7fffffff,
  };
}

const subjects: Record<string, Subject> = {
  "an RDW": mainframe({ framing: "rdw" }),
  "an RDW, without filler": mainframe({ framing: "rdw", filler: "skip" }),
  "a computed RDW": mainframe({ framing: "rdw", rdw: "little-last" }, (n) => word(n).reverse()),
  "a BDW": { ...mainframe({ framing: "bdw" }), isBlocked: true },
  "a prefix": prefixed(group("r", group("row", members, "", `${many} ${byPrefix}`)), "row"),
  "a prefix and a line end": prefixed(
    group("r", group("row", members, "", `${many} ${byPrefix} dfdl:terminator="$"`)),
    "row",
    "$",
  ),
  messages: prefixed(group("m", members, "", byPrefix)),
};

const count = 40;
const sum = (parts: number[][]) => parts.reduce((total, part) => total + part.length, 0);

/** Too long, too short, zero, beyond the file, and on a later boundary or near one. */
function wrongLength(random: Random, parts: number[][], at: number, max: number): number {
  const own = parts[at]!.length;
  const boundary = sum(parts.slice(at, random.between(at + 2, parts.length + 1)));
  const lengths = [0, random.between(1, own - 1), own + random.between(1, 5), boundary];
  lengths.push(boundary - random.between(1, 8), sum(parts.slice(at)), random.between(3000, max));
  return random.pick(lengths.filter((each) => each !== own));
}

function checkAccounted(
  read,
  parts: number[][],
  damaged: (index: number) => boolean,
  hint: string,
) {
  expect(read.error, hint).toBeUndefined();
  expect(read.bad.length, hint).toBeGreaterThan(0);
  const found = read.records.map(({ V }) => V);
  const expected = parts.map((_, index) => index).filter((index) => !damaged(index));
  expect(
    found.filter((index) => !damaged(index)),
    hint,
  ).toEqual(expected);
}

describe.each(Object.entries(subjects))("a wrong length in %s", (_, subject) => {
  const inBlocks = (parts: number[][]) =>
    Array.from({ length: count / 5 }, (_, at) => parts.slice(at * 5, at * 5 + 5).flat()).map(
      (block) => [...word(block.length + 4), ...block],
    );

  it("costs no other record, in any chunks", async () => {
    const module = await subject.open();
    const random = new Random(1);
    for (let round = 0; round < 60; round++) {
      const makers = Array.from({ length: count }, (_, v) => subject.record(v, random));
      const parts = makers.map((make) => make());
      const at = random.between(0, count - 2);
      const length = wrongLength(random, parts, at, subject.maxLength);
      parts[at] = makers[at]!(length);
      const data = Uint8Array.from((subject.isBlocked ? inBlocks(parts) : parts).flat());
      const hint = `record ${at} states ${length}: ${Buffer.from(data).toString("hex")}`;
      const read = sift(module, data, undefined, { looksAhead: true });
      checkAccounted(read, parts, (index) => index === at, hint);
      expect(sift(module, data, random.between(1, 30), { looksAhead: true }), hint).toEqual(read);
    }
  });

  it.runIf(subject.isBlocked)(
    "costs no record beyond its block and the one it ends in",
    async () => {
      const module = await subject.open();
      const random = new Random(2);
      for (let round = 0; round < 60; round++) {
        const parts = Array.from({ length: count }, (_, v) => subject.record(v, random)());
        const blocks = inBlocks(parts);
        const at = random.between(0, blocks.length - 2);
        const length = wrongLength(random, blocks, at, 0xffff);
        blocks[at]!.splice(0, 4, ...word(length));
        const read = sift(module, Uint8Array.from(blocks.flat()));
        const hint = `block ${at} states ${length}`;
        // A block that is shorter than its own descriptor ends the job.
        if (read.error?.reason.includes("length is negative")) continue;
        const found = new Set(read.records.map(({ V }) => V));
        const lost = parts.filter((_, index) => !found.has(index));
        expect([read.error, lost.length <= 10], hint).toEqual([undefined, true]);
        const rejected = read.bad.map(({ text }) => text).join("");
        for (const part of lost)
          expect(rejected, hint).toContain(String.fromCharCode(...part.slice(4)));
      }
    },
  );
});

describe("the search for the next record", () => {
  it("stops with an error where it cannot reach the end of the input", async () => {
    const module = await subjects["a prefix"]!.open();
    const data = Buffer.concat([Buffer.from("7fffffff", "hex"), Buffer.alloc(4000, "x")]);
    const limits = { maxRecordBytes: 1000 };
    expect(sift(module, data, undefined, { limits })).toMatchObject({
      bad: [],
      error: { record: 1 },
    });
    expect(sift(module, data).bad).toMatchObject([{ length: data.length }]);
  });

  it("reports a bad message before the next has arrived", async () => {
    const module = await moduleOf(sizeType + group("m", element("v", "xs:int"), "", byPrefix));
    const bad = [];
    const cursor = module.cursor(undefined, { onBadRecord: (each) => bad.push(each) });
    cursor.push(bytesOf(withSize("x")));
    expect([cursor.advance(), bad.length]).toEqual([false, 1]);
  });

  it("reads bytes in proportion to the input, although every place starts a long record", async () => {
    const text = element("s", "xs:string", line);
    const rows = group("row", text, "", `${many} ${byPrefix}`);
    const module = await moduleOf(sizeType + group("r", rows), "row");
    const readsFor = (length: number) => {
      let reads = 0;
      const options = { limits: {}, onBadRecord() {} };
      const cursor = module.cursor(bytesOf("9".repeat(length)), options);
      const { confine } = cursor.state;
      cursor.state.confine = (box) => (reads++, confine.call(cursor.state, box));
      while (cursor.advance());
      return reads;
    };
    expect(readsFor(8000)).toBeLessThan(readsFor(2000) * 4.5);
  });
});
