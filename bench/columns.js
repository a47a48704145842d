import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { loadCompiler } from "../scripts/compiler.js";
import { formats } from "./formats.js";
import { scratchPath } from "./places.js";
import { bundleOf } from "./workload.js";

/** A format's `columns`. It only parses, so it needs none of the format's `ownTunables`. */
export async function columnsOf(name) {
  await bundleOf(name);
  const out = scratchPath("bundles", `${name}-columns`);
  const { generate } = await loadCompiler();
  await generate({ ...formats[name].source(), only: "columns", out, bundle: true });
  return (await import(pathToFileURL(`${out}/index.js`).href)).columns;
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
