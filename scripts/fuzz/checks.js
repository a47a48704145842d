import assert from "node:assert/strict";
import { isNode } from "./mutations.js";

/*
 * What must hold for any input. A subject is a schema's `module`, the same without fast paths as
 * `general`, and the name of its `records` if it has any. Each check throws what it finds.
 */

/** The same infoset without what may differ: absent keys, and the type that holds an integer. */
export function plain(value) {
  if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) return Number(value);
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (Array.isArray(value)) return value.map(plain);
  if (!isNode(value)) return value;
  const entries = Object.entries(value).filter(([, child]) => child !== undefined);
  return Object.fromEntries(entries.map(([key, child]) => [key, plain(child)]));
}

/** An error of the engine's that was caught and passed off as the input's fault. */
const disguised = /\b(Type|Range|Reference|Syntax)Error\b|\[object /;

function essenceOf(error) {
  if (error?.name !== "DfdlError" || disguised.test(error.reason)) throw error;
  const { kind, path, byteOffset, bitOffset } = error;
  return { kind, path, byteOffset, bitOffset };
}

/** The `value` that a call returns, or the essence of the `error` that it throws. */
export function outcomeOf(call) {
  try {
    return { value: call() };
  } catch (error) {
    return { error: essenceOf(error) };
  }
}

/** The data as part of a larger buffer. A parser that reads past it gives results that vary. */
function surrounded(data, filler) {
  const buffer = new Uint8Array(data.length + 19).fill(filler);
  buffer.set(data, 3);
  return buffer.subarray(3, 3 + data.length);
}

function readRecords(module, data, chunkBytes) {
  const records = [];
  const { value: document, error } = outcomeOf(() => {
    const cursor = module.cursor(chunkBytes ? undefined : data);
    const drain = () => {
      while (cursor.advance()) records.push(cursor.copy());
    };
    for (let at = 0; chunkBytes && at < data.length; drain()) {
      cursor.push(data.slice(at, (at += chunkBytes())));
    }
    if (chunkBytes) cursor.end();
    drain();
    return cursor.document;
  });
  return { records, document, error };
}

function checkCursor({ records: name }, data, tree, { records, document, error }) {
  const fails = "the cursor and parse differ on whether the data is good";
  if (name === undefined && tree.error) {
    assert.ok(error || records.length > 1 || data.length === 0, fails);
  } else if (name === undefined) {
    const expected = data.length === 0 ? [] : [plain(tree.value)];
    assert.deepEqual(
      [plain(records), error],
      [expected, undefined],
      "the cursor differs from parse",
    );
  } else {
    assert.equal(error === undefined, tree.error === undefined, fails);
    if (error) return;
    assert.deepEqual(
      plain({ ...document, [name]: records }),
      plain(tree.value),
      "the cursor differs from parse",
    );
  }
}

/** The text that a converter writes before any error, and that error. */
function convertedBy(module, data, format, chunkBytes = () => data.length) {
  const pieces = [];
  const { error } = outcomeOf(() => {
    const converter = module.converter(format, (bytes) => pieces.push(bytes.slice()));
    for (let at = 0; at < data.length;) converter.push(data.slice(at, (at += chunkBytes())));
    converter.end();
  });
  return { text: Buffer.concat(pieces).toString(), error };
}

/** Without fast paths a converter writes each record from objects. */
function checkConverter({ module, general }, data, tree, chunkBytes) {
  for (const [format, write] of [["json", module.toJson], ["xml", module.toXml], ["jsonl"]]) {
    const [whole, expected] = [module, general].map((each) => convertedBy(each, data, format));
    const verdictOf = ({ text, error }) => ({ text, kind: error?.kind });
    assert.deepEqual(verdictOf(whole), verdictOf(expected), `the fast paths write other ${format}`);
    const chunked = convertedBy(module, data, format, chunkBytes);
    assert.deepEqual(chunked, whole, `the converter writes other ${format} from chunks`);
    if (!write || tree.error || data.length === 0 || whole.error?.kind === "unsupported") continue;
    const text = Buffer.from(module.convert(data, format)).toString();
    assert.equal(text, Buffer.from(write(tree.value)).toString(), `convert gives other ${format}`);
  }
}

/** Every way to parse must give the same result, which is returned. */
export function checkData(subject, data, random) {
  const { module, general } = subject;
  const tree = outcomeOf(() => module.parse(surrounded(data, 0)));
  const other = outcomeOf(() => general.parse(surrounded(data, 0xff)));
  // Data with two faults may fail at either, since a run of fields checks its length first.
  const verdictOf = ({ value, error }) => ({ value, kind: error?.kind });
  assert.deepEqual(verdictOf(tree), verdictOf(other), "the fast paths parse differently");
  assert.ok(!(tree.error?.byteOffset > data.length), "the error lies past the data");
  const whole = readRecords(module, surrounded(data, 0x31));
  checkCursor(subject, data, tree, whole);
  const largest = random.pick([1, 8, data.length + 1]) + (data.length >> 6);
  const chunked = readRecords(module, data, () => random.between(1, largest));
  assert.deepEqual(chunked, whole, "the cursor reads chunks differently");
  checkConverter(subject, data, tree, () => random.between(1, largest));
  return tree;
}

/** Both unparsers must write the same bytes, or refuse with a path. Returns the result. */
export function checkInfoset({ module, general }, value) {
  const written = outcomeOf(() => module.unparse(value));
  const other = outcomeOf(() => general.unparse(value));
  const { error } = written;
  assert.ok(error?.kind !== "unparse" || error.path, "the refusal has no path");
  if (error) assert.ok(other.error, "only the fast paths refuse the infoset");
  else assert.deepEqual(written, other, "the fast paths unparse differently");
  for (const name of ["toXml", "toJson", "toExi", "validate"]) outcomeOf(() => module[name](value));
  return written;
}

export function withoutCases(value) {
  if (Array.isArray(value)) return value.map(withoutCases);
  if (!isNode(value)) return value;
  const entries = Object.entries(value).filter(([key]) => !key.startsWith("$case"));
  return Object.fromEntries(entries.map(([key, child]) => [key, withoutCases(child)]));
}

/** A parsed infoset must come back from XML, JSON and EXI, which cannot tell like branches apart. */
export function checkTexts({ module }, value) {
  const expected = withoutCases(plain(value));
  for (const form of ["Json", "Xml"]) {
    const read = module[`from${form}`](module[`to${form}`](value));
    assert.deepEqual(withoutCases(plain(read)), expected, `to${form} changes the infoset`);
  }
  for (const options of [{}, { schemaInformed: true }]) {
    const read = module.fromExi(module.toExi(value, options), options);
    assert.deepEqual(withoutCases(plain(read)), expected, "toExi changes the infoset");
  }
}

/** `compile` is the package's, and `source` its options. */
export async function subjectOf(compile, source) {
  const module = await compile({ ...source, with: "convert,exi" });
  const general = await compile({
    ...source,
    fastPaths: false,
    only: ["parse", "unparse"],
    with: "convert",
  });
  return { module, general, records: source.records };
}
