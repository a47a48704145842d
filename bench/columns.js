import assert from "node:assert/strict";
import { featureOf } from "./workload.js";

export async function columnsOf(name) {
  return (await featureOf(name, "columns")).columns;
}

export function countRows(cursor) {
  let count = 0;
  while (cursor.advance()) count += cursor.current.length;
  return count;
}

/** A pass of `columns` over a workload, which is checked to give all its records. */
export async function columnsPassOf(name, { bytes, recordCount }) {
  const columns = await columnsOf(name);
  const pass = () => countRows(columns(bytes));
  assert.equal(pass(), recordCount, "the columns lack records");
  return pass;
}
