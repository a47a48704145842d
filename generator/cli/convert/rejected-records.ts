import { planRecords } from "../../analysis/plan/records.js";
import { findMainRecords, isBlocked, type RecordRoute } from "../../analysis/record-routes.js";
import { CommandError } from "../exit-codes.js";
import type { ConversionFlags } from "../flags.js";
import { withNamed, type Conversion } from "./conversion.js";

/* What a record is to --rejects. */

/** The route to the records in blocks, if the route ends at blocks that show nothing else. */
export function intoBlocks(route: RecordRoute): RecordRoute {
  const { content } = route.at(-1)!;
  const members = content.kind === "complex" ? [...content.type.members.keys()] : [];
  const inner = members.find(({ isArray, content }) => isArray && content.kind === "complex");
  return inner && isBlocked([...route, inner]) ? [...route, inner] : route;
}

/** Empty for messages. */
function routeOf({ analysis, named }: Conversion, flags: ConversionFlags): RecordRoute {
  const isDocument = ["xml", "json"].includes(flags.infosetType);
  // A document shows its blocks, so it is written by those.
  if (named) return isDocument && isBlocked(named) ? named.slice(0, -1) : named;
  if (flags.stream) return [];
  const main = findMainRecords(analysis, "parse");
  const hasMessages = () => planRecords(analysis, { records: [], packed: true }).end();
  if (flags.infosetType === "jsonl" && (!main || hasMessages())) return [];
  if (main) return isDocument ? main : intoBlocks(main);
  const advice = "name the element that repeats with --records, or add --stream";
  throw new CommandError("usage", `--rejects finds no records in the schema; ${advice}`);
}

/** The conversion as if --records had named the records, unless they are messages. */
export function byRejectedRecords(conversion: Conversion, flags: ConversionFlags): Conversion {
  const records = routeOf(conversion, flags);
  const plan = planRecords(conversion.analysis, { records, packed: true });
  const name = (records.at(-1) ?? conversion.analysis.document.root).name;
  const obstacle =
    plan.obstacle() ??
    (plan.end() ? undefined : `no delimiter or length tells where a bad ${name} ends`);
  if (obstacle) throw new CommandError("usage", `--rejects cannot be used, since ${obstacle}`);
  return withNamed(conversion, records);
}
