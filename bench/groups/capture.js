import { parseWithBinaryParser } from "../peers/binary-parser.js";
import { CaptureCursor, countPackets, parseCapture } from "../peers/capture-reference.js";
import { compileKaitai } from "../peers/kaitai.js";
import { versioned } from "../peers/versions.js";
import { megabytes } from "../settings.js";
import { compareSpeeds } from "../timing.js";
import { assertSameItems, checkedRecords, workloadOf } from "../workload.js";

/** Every field of a packet as "name=value", however a parser nests them. */
function fieldsOf(node) {
  const fields = Object.entries(node).flatMap(([key, value]) => {
    if (/^[_$]/.test(key) || value === undefined) return [];
    const name = key.replace("ip_", "");
    const leaf = value.view?.() ?? value;
    if (leaf instanceof Uint8Array) return `${name}=${Buffer.from(leaf).toString("hex")}`;
    return typeof leaf === "object" ? fieldsOf(leaf) : `${name}=${Number(leaf)}`;
  });
  return fields.sort();
}

function referenceCursorFields(bytes) {
  const packets = [];
  for (const cursor = new CaptureCursor(bytes); cursor.advance();) {
    packets.push(fieldsOf(cursor.current));
  }
  return packets;
}

function assertSameValues(workload, trees) {
  const expected = checkedRecords("capture", workload).map(fieldsOf);
  for (const [name, parse] of Object.entries(trees)) {
    assertSameItems(parse().packet.map(fieldsOf), expected, `${name} and dfdlc`);
  }
  assertSameItems(
    referenceCursorFields(workload.bytes),
    expected,
    "the reference cursor and dfdlc",
  );
}

/**
 * A peer's speed depends on how long its tree lives. Of the 2.3 KB that binary-parser allocates for a
 * packet, the collector copies 1.9 KB in a file of 4 MB, and 30 bytes in one of 100 KB. And in the
 * larger file V8 comes to allocate the straight-line tree among the old objects, for good. So each
 * size has its own process, and the cursor meets those that make trees only where they are fastest.
 */
export async function capture(size) {
  const isSmall = size === "100 KB";
  const workload = await workloadOf("capture", isSmall ? 1e5 : megabytes(4));
  const { bytes, tree, cursor } = workload;
  const parseWithKaitai = await compileKaitai();
  const trees = {
    binaryParser: () => parseWithBinaryParser(bytes),
    kaitai: () => parseWithKaitai(bytes),
    referenceTree: () => parseCapture(bytes),
  };
  assertSameValues(workload, trees);

  const referenceCursor = () => countPackets(bytes);
  const [binaryParser, kaitai] = [
    versioned("binary-parser"),
    versioned("kaitai-struct", "Kaitai Struct"),
  ];
  // A small file is the best case of a peer that builds a tree, since the collector copies little of it.
  const ofSize = isSmall
    ? [
        { ours: "tree", theirs: "kaitai", against: kaitai, atLeast: 1.25 },
        { ours: "tree", theirs: "referenceTree", against: "straight-line tree", atLeast: 0.8 },
        { ours: "cursor", theirs: "binaryParser", against: binaryParser, atLeast: 15 },
        { ours: "cursor", theirs: "kaitai", against: kaitai, atLeast: 15 },
      ]
    : [
        {
          ours: "cursor",
          theirs: "referenceCursor",
          against: "straight-line cursor",
          atLeast: 0.8,
        },
      ];
  const tasks = {
    tree,
    cursor,
    ...(isSmall ? trees : { referenceCursor, binaryParser: trees.binaryParser }),
  };
  return compareSpeeds(`Capture example of ${size}`, bytes, tasks, [
    { ours: "tree", theirs: "binaryParser", against: binaryParser, atLeast: 1.25 },
    ...ofSize,
  ]);
}
