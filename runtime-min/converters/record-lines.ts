import { DfdlError } from "../core/errors.js";
import type { ElementInfo } from "../infoset/description.js";
import { routeOfKeys, sideOfEnvelope } from "../infoset/envelope.js";
import { surplusKey } from "../infoset/terms.js";

/** What each kind of line in JSON Lines holds. Each is undefined if the schema has nothing there. */
export interface RecordLines {
  readonly root: ElementInfo;
  readonly keys: readonly string[];
  readonly record: ElementInfo;
  readonly header: ElementInfo | undefined;
  readonly trailer: ElementInfo | undefined;
  /** For a document without a record, which may not even have the place for one. */
  readonly document: ElementInfo | undefined;
}

/** `isAlwaysThere` says that every document has a place for the records. */
export function recordLinesOf(
  root: ElementInfo,
  keys: readonly string[],
  isAlwaysThere: boolean,
): RecordLines {
  const route = routeOfKeys(root, keys);
  const [header, trailer] = (["header", "trailer"] as const).map((side) => {
    const element = sideOfEnvelope(root, route, side);
    return element && { ...element, name: `$${side}` };
  });
  const document = header || trailer || !isAlwaysThere ? { ...root, name: "$document" } : undefined;
  return { root, keys, record: route.at(-1)!, header, trailer, document };
}

/** Refuses a document in which an optional element above the records has occurred again. */
export function checkOneRun({ keys }: RecordLines, document: unknown): void {
  let node = document as Record<string, unknown> | null | undefined;
  for (const key of keys.slice(0, -1)) {
    if ((node?.[surplusKey(key)] as unknown[] | undefined)?.length) {
      const reason = `${key} occurs more than once, so its records cannot be told apart; make something else the record`;
      throw new DfdlError("parse", reason);
    }
    node = node?.[key] as typeof node;
  }
}
