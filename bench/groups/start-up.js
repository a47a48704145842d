import { writeFileSync } from "node:fs";
import { runHarness } from "../daffodil/harness.js";
import { daffodilVersion } from "../daffodil/install.js";
import { formats } from "../formats.js";
import { inProject, scratchPath } from "../places.js";
import { runNode } from "../programs.js";
import { speedRow } from "../rows.js";
import { settings } from "../settings.js";
import { median } from "../timing.js";
import { bundleOf, dataOf } from "../workload.js";

/** Whole processes, each of which loads a prepared parser and parses one message. */
export async function startUp(name) {
  const source = formats[name].source();
  const files = { saved: scratchPath("saved-parser"), data: scratchPath("one-message") };
  writeFileSync(files.data, dataOf(name, 1).bytes);
  runHarness("save", source, files);
  const bundle = await bundleOf(name);
  const [ours, theirs] = [[], []];
  while (ours.length < (settings.quick ? 1 : 5)) {
    ours.push(
      runNode(inProject("bench/children/first-message.js"), bundle, files.data).milliseconds,
    );
    theirs.push(runHarness("reload", source, files).milliseconds);
  }
  return [
    speedRow({
      work: `Start to first ${formats[name].title} message`,
      against: `Daffodil ${daffodilVersion()}, saved parser`,
      ours: median(ours),
      theirs: median(theirs),
      atLeast: 10,
    }),
  ];
}
