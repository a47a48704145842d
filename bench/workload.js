import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deserialize, serialize } from "node:v8";
import { loadCompiler } from "../scripts/compiler.js";
import { formats } from "./formats.js";
import { scratchPath } from "./places.js";

/** The URL of a format's bundle, which is generated once in a run. */
export async function bundleOf(name) {
  const out = scratchPath("bundles", name);
  if (!existsSync(out)) {
    const { generate } = await loadCompiler();
    const source = formats[name].source();
    const tunables = { ...source.tunables, ...formats[name].ownTunables };
    await generate({ ...source, tunables, out, bundle: true });
    writeFileSync(scratchPath("bundles", "package.json"), '{ "type": "module" }');
  }
  return pathToFileURL(scratchPath("bundles", name, "index.js")).href;
}

/** A module with one feature. That only parses, so it needs none of the format's `ownTunables`. */
export async function featureOf(name, only) {
  await bundleOf(name);
  const out = scratchPath("bundles", `${name}-${only}`);
  const { generate } = await loadCompiler();
  await generate({ ...formats[name].source(), only, out, bundle: true });
  return import(pathToFileURL(`${out}/index.js`).href);
}

/** A format's data, which is made once in a run. */
export function dataOf(name, sizeInBytes) {
  const file = scratchPath(`${formats[name].data.name}-${sizeInBytes}`);
  if (!existsSync(file)) {
    const { bytes, documents, recordCount } = formats[name].data(sizeInBytes);
    const lengths = documents.map(({ length }) => length);
    writeFileSync(file, serialize({ bytes, lengths, recordCount }));
  }
  const { bytes: stored, lengths, recordCount } = deserialize(readFileSync(file));
  const bytes = new Uint8Array(stored);
  let end = 0;
  const documents = lengths.map((length) => bytes.subarray(end, (end += length)));
  return { bytes, documents, recordCount };
}

function countRecords(cursor) {
  let count = 0;
  while (cursor.advance()) count++;
  return count;
}

/** A generated module with data, and the passes over that data that the groups measure. */
export async function workloadOf(name, sizeInBytes) {
  const module = await import(await bundleOf(name));
  const data = dataOf(name, sizeInBytes);
  const tree = () => data.documents.map((document) => module.parse(document));
  const cursor = () => countRecords(module.cursor(data.bytes));
  const trees = tree();
  const unparse = () => trees.map((each) => module.unparse(each));
  return { ...data, module, trees, tree, cursor, unparse };
}

/** Compares long lists item by item, so that a difference is reported in a few lines. */
export function assertSameItems(actual, expected, what) {
  actual.forEach((item, index) => {
    try {
      assert.deepEqual(item, expected[index]);
    } catch (error) {
      throw new Error(`${what}: item ${index} differs. ${error.message.slice(0, 1500)}`, {
        cause: error,
      });
    }
  });
  assert.equal(actual.length, expected.length, `${what}: the counts differ`);
}

/** Checks that the cursor yields the records of the tree, and returns them. */
export function checkedRecords(name, { module, bytes, trees, recordCount }) {
  const { records: key } = formats[name].source();
  const records = key ? trees[0][key] : trees;
  assert.equal(records.length, recordCount, "the tree lacks records");
  const copies = [];
  for (const cursor = module.cursor(bytes); cursor.advance();) copies.push(cursor.copy());
  assertSameItems(copies, records, "cursor and tree");
  return records;
}
