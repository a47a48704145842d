import assert from "node:assert/strict";
import { daffodilVersion } from "../daffodil/install.js";
import { measureDaffodil } from "../daffodil/harness.js";
import { publicFormats } from "../formats.js";
import { speedRow } from "../rows.js";
import { megabytes } from "../settings.js";
import { timeSideBySide } from "../timing.js";
import { assertSameItems, checkedRecords, dataOf, workloadOf } from "../workload.js";

const dataMegabytes = 2;

/** Equal values can be written in several ways, so both infosets are printed by the same code. */
function assertSameValues({ module, trees, unparse }, { infosets, unparsed }) {
  const xmlOf = (values) => values.map((value) => module.toXml(value)).join("\n");
  const [ours, theirs] = [trees, infosets.map((xml) => module.fromXml(xml))].map(xmlOf);
  if (ours !== theirs) {
    assertSameItems(ours.split("\n"), theirs.split("\n"), "lines of XML from dfdlc and Daffodil");
  }
  const bytes = Buffer.concat(unparse());
  const at = bytes.findIndex((byte, index) => byte !== unparsed[index]);
  assert.ok(bytes.equals(unparsed), `dfdlc and Daffodil unparse differently, from byte ${at}`);
}

async function checkedDaffodil(name, sizeInBytes) {
  const { bytes } = dataOf(name, sizeInBytes);
  const daffodil = measureDaffodil(name, publicFormats[name].source(), bytes);
  const workload = await workloadOf(name, sizeInBytes);
  checkedRecords(name, workload);
  assertSameValues(workload, daffodil);
  return { parse: daffodil.parse, unparse: daffodil.unparse, bytes: bytes.length };
}

export async function againstDaffodil(name) {
  const { title, isBinary, daffodilMegabytes = dataMegabytes } = publicFormats[name];
  const daffodil = await checkedDaffodil(name, megabytes(daffodilMegabytes));
  const { tree, cursor, unparse, bytes } = await workloadOf(name, megabytes(dataMegabytes));
  // Like Daffodil's, each pass is timed on its own, so that none collects another's garbage.
  const passes = Object.entries({ cursor, tree, unparse });
  const times = Object.assign(
    {},
    ...passes.map(([pass, task]) => timeSideBySide({ [pass]: task })),
  );
  const row = (pass, theirs, atLeast) => ({
    ...speedRow({
      work: `${title}, ${pass}`,
      against: `Daffodil ${daffodilVersion()}`,
      ours: times[pass],
      theirs,
      bytes: bytes.length,
      theirBytes: daffodil.bytes,
      atLeast,
    }),
    pass,
  });
  return [
    row("tree", daffodil.parse, 10),
    row("cursor", daffodil.parse, isBinary ? 50 : undefined),
    row("unparse", daffodil.unparse, 10),
  ];
}

/** The geometric means, if every format has its rows. */
export function meansAgainstDaffodil(rows) {
  return ["tree", "unparse"].flatMap((pass) => {
    const found = rows.filter((row) => row.pass === pass);
    if (found.length < Object.keys(publicFormats).length) return [];
    const score = found.reduce((product, row) => product * row.score, 1) ** (1 / found.length);
    const work = `Geometric mean, ${pass}`;
    return [{ kind: "speed", work, against: found[0].against, score, atLeast: 20 }];
  });
}
