import { formats } from "../formats.js";
import { amountRow } from "../rows.js";
import { megabytes } from "../settings.js";
import { timeSideBySide } from "../timing.js";
import { workloadOf } from "../workload.js";

export async function scaling(name, smallMegabytes) {
  const small = await workloadOf(name, megabytes(smallMegabytes));
  const large = await workloadOf(name, megabytes(smallMegabytes * 10));
  const tenths = large.bytes.length / small.bytes.length / 10;
  return ["cursor", "unparse"].map((pass) => {
    const times = timeSideBySide({ small: small[pass], large: large[pass] });
    const work = `${formats[name].title}, ${pass}: time for ten times the data`;
    return amountRow({ work, ours: times.large / times.small / tenths, unit: "×", atMost: 12 });
  });
}
