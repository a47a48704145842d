import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import { loadCompiler } from "../../scripts/compiler.js";
import { startCobrix } from "../cobrix/turns.js";
import { columnsOf, countRows } from "../columns.js";
import { formats } from "../formats.js";
import { forEachBatch } from "../peers/accounts-columns.js";
import { scratchPath } from "../places.js";
import { amountRow, speedRow } from "../rows.js";
import { megabytes, settings } from "../settings.js";
import { compareSpeeds, median } from "../timing.js";
import { dataOf } from "../workload.js";
import { allocatedForEach } from "./allocation.js";

const { title, source } = formats.accounts;

/** The parts of a batch's arrays that its rows take. */
function contentOf(columns, length) {
  return Object.entries(columns).map(([name, { values, offsets }]) => {
    if (offsets) return [offsets.slice(0, length + 1), values.slice(0, offsets[length])];
    return values.slice(0, ["balance", "fee"].includes(name) ? length * 4 : length);
  });
}

export async function accountColumns() {
  const columns = await columnsOf("accounts");
  const [small, large] = [2, 8].map((size) => dataOf("accounts", size * 1e6));
  const { bytes } = large;
  const cursor = columns(bytes);
  forEachBatch(bytes, (theirs, length) => {
    assert.ok(cursor.advance());
    assert.deepEqual(
      contentOf(cursor.current.columns, cursor.current.length),
      contentOf(theirs, length),
    );
  });
  const pass = (data) => () => countRows(columns(data.bytes));
  const tasks = { columns: pass(large), reference: () => forEachBatch(bytes, () => {}) };
  const against = "straight-line columns";
  return [
    ...compareSpeeds(title, bytes, tasks, [
      { ours: "columns", theirs: "reference", against, atLeast: 1 / 1.4 },
    ]),
    amountRow({
      work: `${title}, columns: allocated for each record`,
      ours: allocatedForEach(pass(small), pass(large), large.recordCount - small.recordCount),
      unit: "bytes",
      atMost: 0,
    }),
  ];
}

/** The command's own work from file to file, with a module that is generated once. */
async function warmCommand(input, output) {
  const { conversionOf } = await loadCompiler("cli/convert/conversion.js");
  const { parseFiles } = await loadCompiler("cli/convert/parse.js");
  const conversion = await conversionOf(source());
  let module;
  const load = (...operands) => (module ??= conversion.load(...operands));
  const flags = { infosetType: "parquet", output, validate: "off" };
  return async () => {
    const start = performance.now();
    assert.equal(await parseFiles({ ...conversion, load }, [input], flags), 0);
    return performance.now() - start;
  };
}

/** Cobrix has no dates, and leaves the digits as a number. */
async function assertSameRows(ours, theirs, recordCount) {
  const connection = await (await DuckDBInstance.create()).connect();
  const reader = await connection.runAndReadAll(`
    with ours as (select * replace (strftime(opened, '%Y%m%d')::integer as opened) from '${ours}')
    select count(*)::integer from (from ours intersect all from '${theirs}/*.parquet')`);
  assert.deepEqual(reader.getRows(), [[recordCount]], "dfdlc and Cobrix write other rows");
}

export async function accountParquet() {
  const { bytes, recordCount } = dataOf("accounts", megabytes(60));
  const [input, output, theirOutput] = ["accounts.dat", "accounts.parquet", "cobrix"].map((name) =>
    scratchPath(name),
  );
  writeFileSync(input, bytes);
  const cobrix = startCobrix(input, theirOutput);
  const convert = await warmCommand(input, output);
  const [warmUps, rounds] = settings.quick ? [1, 1] : [4, 5];
  const [ours, theirs] = [[], []];
  for (let round = 0; round < warmUps + rounds; round++) {
    theirs.push(await cobrix.convert());
    ours.push(await convert());
  }
  await cobrix.end();
  await assertSameRows(output, theirOutput, recordCount);
  return [
    speedRow({
      work: `${title}, file to Parquet file`,
      against: cobrix.title,
      ours: median(ours.slice(warmUps)),
      theirs: median(theirs.slice(warmUps)),
      bytes: bytes.length,
      atLeast: 3,
    }),
  ];
}
