import assert from "node:assert/strict";
import { columnsPassOf } from "../columns.js";
import { daffodilVersion } from "../daffodil/install.js";
import { startDaffodil } from "../daffodil/turns.js";
import { publicFormats } from "../formats.js";
import { speedRow } from "../rows.js";
import { megabytes } from "../settings.js";
import { mean, median, takeTurns, turns } from "../timing.js";
import { assertSameItems, checkedRecords, featureOf, workloadOf } from "../workload.js";

const dataMegabytes = 2;

/** Equal values can be written in several ways, so both infosets are printed by the same code. */
function assertSameValues(
  { module, trees, unparse },
  { infosets, unparsed },
  read = module.fromXml,
) {
  const xmlOf = (values) => values.map((value) => module.toXml(value)).join("\n");
  const [ours, theirs] = [trees, infosets.map((text) => read(text))].map(xmlOf);
  if (ours !== theirs) {
    assertSameItems(ours.split("\n"), theirs.split("\n"), "lines of XML from dfdlc and Daffodil");
  }
  const bytes = Buffer.concat(unparse());
  const at = bytes.findIndex((byte, index) => byte !== unparsed[index]);
  assert.ok(bytes.equals(unparsed), `dfdlc and Daffodil unparse differently, from byte ${at}`);
}

/** The medians of one of our passes and of the one that Daffodil is at, which take turns. */
async function timeInTurns(task, daffodil) {
  const [ours, theirs] = [[], []];
  for (let round = 0; round < turns.count; round++) {
    theirs.push(mean(await daffodil.takeTurn(turns.time)));
    ours.push(takeTurns({ task }, round === 0).task);
  }
  return { ours: median(ours), theirs: median(theirs) };
}

/** Both sides' work on a format, Daffodil warmed up for it, and a maker of rows. */
async function startComparison(name, form) {
  const { title, source, daffodilMegabytes = dataMegabytes } = publicFormats[name];
  const theirWork = await workloadOf(name, megabytes(daffodilMegabytes));
  const ourWork =
    daffodilMegabytes === dataMegabytes
      ? theirWork
      : await workloadOf(name, megabytes(dataMegabytes));
  checkedRecords(name, theirWork);
  const daffodil = await startDaffodil(name, source(), theirWork.bytes, form);
  const row = async (pass, atLeast, task = ourWork[pass]) => ({
    ...speedRow({
      work: `${title}, ${pass}`,
      against: `Daffodil ${daffodilVersion()}`,
      ...(await timeInTurns(task, daffodil)),
      bytes: ourWork.bytes.length,
      theirBytes: theirWork.bytes.length,
      atLeast,
    }),
    pass,
  });
  return { ourWork, theirWork, daffodil, row };
}

export async function againstDaffodil(name) {
  const { isBinary, targetsColumns } = publicFormats[name];
  const { ourWork, theirWork, daffodil, row } = await startComparison(name);
  // Each pass is timed on its own, so that none collects another's garbage.
  const cursor = await row("cursor", isBinary && !targetsColumns ? 50 : undefined);
  const columns = targetsColumns
    ? [await row("columns", 50, await columnsPassOf(name, ourWork))]
    : [];
  const tree = await row("tree", 10);
  await daffodil.goOnToUnparsing();
  const unparse = await row("unparse", 10);
  assertSameValues(theirWork, await daffodil.finish());
  return [tree, cursor, ...columns, unparse];
}

/** From data to the bytes of indented JSON or XML, and back. */
export async function textAgainstDaffodil(name, form) {
  const { ourWork, theirWork, daffodil, row } = await startComparison(name, form);
  const { module, documents, bytes } = ourWork;
  const { convert } = await featureOf(name, "convert");
  const read = form === "json" ? module.fromJson : module.fromXml;
  // As Daffodil does, it takes messages from one stream. A NUL then lies between their texts.
  const toText = () => convert(bytes, form);
  const texts = documents.map((data) => convert(data, form));
  const joined = Buffer.concat(texts.flatMap((text) => [Buffer.of(0), text])).subarray(1);
  assert.ok(joined.equals(toText()), "the stream gives other text than its messages");
  const toData = () => texts.map((text) => module.unparse(read(text)));
  assert.ok(Buffer.concat(toData()).equals(Buffer.concat(ourWork.unparse())), "the text lost data");
  const there = await row(`data to ${form.toUpperCase()}`, 5, toText);
  await daffodil.goOnToUnparsing();
  const back = await row(`${form.toUpperCase()} to data`, 5, toData);
  assertSameValues(theirWork, await daffodil.finish(), read);
  return [there, back];
}

const meanTargets = {
  tree: 20,
  unparse: 20,
  "data to JSON": 10,
  "JSON to data": 10,
  "data to XML": 10,
  "XML to data": 10,
};

/** The geometric means, if every format has its rows. */
export function meansAgainstDaffodil(rows) {
  return Object.entries(meanTargets).flatMap(([pass, atLeast]) => {
    const found = rows.filter((row) => row.pass === pass);
    if (found.length < Object.keys(publicFormats).length) return [];
    const score = found.reduce((product, row) => product * row.score, 1) ** (1 / found.length);
    const work = `Geometric mean, ${pass}`;
    return [{ kind: "speed", work, against: found[0].against, score, atLeast }];
  });
}
