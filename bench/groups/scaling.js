import { formats } from "../formats.js";
import { countPackets } from "../peers/capture-reference.js";
import { amountRow } from "../rows.js";
import { megabytes } from "../settings.js";
import { timeSideBySide } from "../timing.js";
import { workloadOf } from "../workload.js";

export async function scaling(name, smallMegabytes) {
  const small = await workloadOf(name, megabytes(smallMegabytes));
  const large = await workloadOf(name, megabytes(smallMegabytes * 10));
  const tenths = large.bytes.length / small.bytes.length / 10;
  const growthRow = (pass, taskOf, atMost) => {
    const times = timeSideBySide({ small: taskOf(small), large: taskOf(large) });
    const work = `${formats[name].title}, ${pass}: time for ten times the data`;
    return amountRow({ work, ours: times.large / times.small / tenths, unit: "×", atMost });
  };
  const rows = ["cursor", "unparse"].map((pass) => growthRow(pass, (each) => each[pass], 12));
  if (name !== "capture") return rows;
  // What the processor's caches alone add, for a parser that is plainly linear.
  const straightLine =
    ({ bytes }) =>
    () =>
      countPackets(bytes);
  return [...rows, growthRow("straight-line cursor", straightLine)];
}
