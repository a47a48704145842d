import type { ElementInfo, TermInfo } from "../../runtime-min/infoset/description.js";
import { routeOfKeys, sideOfEnvelope } from "../../runtime-min/infoset/envelope.js";
import { infosetKey } from "../../runtime-min/infoset/terms.js";
import { recordKeys } from "../api/record-path.js";
import { CommandError } from "./exit-codes.js";

/** Where the records lie in an infoset, and what each kind of line in JSON Lines holds. */
export interface RecordLayout {
  readonly root: ElementInfo;
  readonly keys: readonly string[];
  readonly record: ElementInfo;
  /** Each is undefined if the schema has nothing there. */
  readonly header: ElementInfo | undefined;
  readonly trailer: ElementInfo | undefined;
  /** For a document without a record, which may not even have the place for one. */
  readonly document: ElementInfo;
}

export function recordLayout(root: ElementInfo, path: string): RecordLayout {
  const keys = recordKeys(path);
  const route = routeOfKeys(root, keys);
  const repeated = route.slice(0, -1).find(({ array }) => array);
  if (repeated) {
    const reason = `${repeated.name} repeats too, so make that the record`;
    throw new CommandError("usage", `cannot convert by --records ${path}: ${reason}`);
  }
  const [header, trailer] = (["header", "trailer"] as const).map((side) => {
    const element = sideOfEnvelope(root, route, side);
    return element && { ...element, name: `$${side}` };
  });
  const document = { ...root, name: "$document" };
  return { root, keys, record: route.at(-1)!, header, trailer, document };
}

/**
 * The path of the last unbounded array that is in no choice and no optional element. A parser
 * never backtracks out of it, so its occurrences can be written as they are read.
 */
export function findMainArray(term: TermInfo): string | undefined {
  if (term.kind === "choice") return undefined;
  if (term.kind === "sequence") return term.items.map(findMainArray).findLast(Boolean);
  if (term.array) return term.maxOccurs === Infinity ? infosetKey(term) : undefined;
  if (term.minOccurs === 0 || term.nillable || term.type.kind === "simple") return undefined;
  const inner = findMainArray(term.type);
  return inner && `${infosetKey(term)}/${inner}`;
}
