import { inferSchema, initParser } from "udsv";
import { forEachRow, parseTable } from "../peers/csv-reference.js";
import { versioned } from "../peers/versions.js";
import { megabytes } from "../settings.js";
import { compareSpeeds } from "../timing.js";
import { assertSameItems, checkedRecords, workloadOf } from "../workload.js";

function assertSameValues(workload, udsvTree, forEachUdsvRow) {
  const { bytes } = workload;
  // uDSV leaves out the row of titles.
  const expected = checkedRecords("csv", workload).map(({ field }) => field);
  const expectedOfUdsv = expected.slice(1).map((row) => row.map((field) => field ?? ""));
  const [udsvRows, referenceRows] = [[], []];
  forEachUdsvRow((row) => udsvRows.push([...row]));
  forEachRow(bytes, (row) => referenceRows.push([...row]));
  assertSameItems(udsvTree(), expectedOfUdsv, "uDSV and dfdlc");
  assertSameItems(udsvRows, expectedOfUdsv, "uDSV row by row and dfdlc");
  assertSameItems(parseTable(bytes).row, workload.trees[0].row, "the reference and dfdlc");
  assertSameItems(referenceRows, expected, "the reference row by row and dfdlc");
}

export async function csv() {
  const workload = await workloadOf("csv", megabytes(4));
  const { bytes, tree, cursor } = workload;
  const text = () => new TextDecoder().decode(bytes);
  const udsv = initParser(inferSchema(text(), { col: ",", row: "\r\n", encl: '"' }));
  const forEachUdsvRow = (visit) => udsv.stringArrs(text(), (row) => void visit(row));
  const udsvTree = () => udsv.stringArrs(text());
  assertSameValues(workload, udsvTree, forEachUdsvRow);

  let count = 0;
  const tally = () => count++;
  const tasks = {
    tree,
    cursor,
    udsvTree,
    udsvRows: () => forEachUdsvRow(tally),
    referenceTree: () => parseTable(bytes),
    referenceRows: () => forEachRow(bytes, tally),
  };
  const against = versioned("udsv", "uDSV");
  return compareSpeeds("CSV example", bytes, tasks, [
    { ours: "tree", theirs: "udsvTree", against, atLeast: 0.9 },
    { ours: "tree", theirs: "referenceTree", against: "straight-line tree", atLeast: 0.8 },
    { ours: "cursor", theirs: "udsvRows", against: `${against}, by row`, atLeast: 0.9 },
    { ours: "cursor", theirs: "referenceRows", against: "straight-line rows", atLeast: 0.8 },
  ]);
}
