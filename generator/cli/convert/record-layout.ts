import { DfdlError } from "../../../runtime-min/core/errors.js";
import type { ElementInfo, GroupInfo } from "../../../runtime-min/infoset/description.js";
import { routeOfKeys, sideOfEnvelope } from "../../../runtime-min/infoset/envelope.js";
import { elementsOfTerm, surplusKey } from "../../../runtime-min/infoset/terms.js";
import type { Primitive } from "../../../runtime-min/core/simple-types.js";
import type { Analysis } from "../../analysis/analyse.js";
import { isAlwaysThere, keysOfRoute, type RecordRoute } from "../../analysis/record-routes.js";
import type { ElementTerm } from "../../terms/term.js";
import { CommandError } from "../exit-codes.js";

/** Where the records lie in an infoset, and what each kind of line in JSON Lines holds. */
export interface RecordLayout {
  readonly root: ElementInfo;
  readonly keys: readonly string[];
  readonly record: ElementInfo;
  readonly terms: { readonly root: ElementTerm; readonly record: ElementTerm };
  /** Each is undefined if the schema has nothing there. */
  readonly header: ElementInfo | undefined;
  readonly trailer: ElementInfo | undefined;
  /** For a document without a record, which may not even have the place for one. */
  readonly document: ElementInfo | undefined;
}

/** Whether the records lie in blocks that repeat, and that show nothing else in the infoset. */
export function isBlocked(route: RecordRoute): boolean {
  const [block, record] = route.slice(-2);
  if (!record || !block!.isArray || block!.content.kind !== "complex") return false;
  const members = [...block!.content.type.members.keys()];
  return (
    members.every((each) => each === record || each.hidden) &&
    !route.slice(0, -2).some(({ isArray }) => isArray)
  );
}

/** `dropsBlocks` is for lines that need not tell which block each record was in. */
export function layoutOfRoute(
  root: ElementInfo,
  analysis: Analysis,
  terms: RecordRoute,
  dropsBlocks = false,
): RecordLayout {
  const keys = keysOfRoute(analysis.document.root, terms);
  const route = routeOfKeys(root, keys);
  const repeated = route.slice(0, -1).find(({ array }) => array);
  if (repeated && !(dropsBlocks && isBlocked(terms))) {
    const reason = `${repeated.name} repeats too, so make that the record`;
    throw new CommandError("usage", `cannot convert by --records ${keys.join("/")}: ${reason}`);
  }
  const [header, trailer] = (["header", "trailer"] as const).map((side) => {
    const element = sideOfEnvelope(root, route, side);
    return element && { ...element, name: `$${side}` };
  });
  const canDiffer = header || trailer || !isAlwaysThere(analysis.document.root, terms);
  const document = canDiffer ? { ...root, name: "$document" } : undefined;
  const ends = { root: analysis.document.root, record: terms.at(-1)! };
  return { root, keys, terms: ends, record: route.at(-1)!, header, trailer, document };
}

/** Refuses a document in which an optional element above the records has occurred again. */
export function checkOneRun({ keys }: RecordLayout, document: unknown): void {
  let node = document as Record<string, unknown> | null | undefined;
  for (const key of keys.slice(0, -1)) {
    if ((node?.[surplusKey(key)] as unknown[] | undefined)?.length) {
      const reason = `${key} occurs more than once, so its records cannot be told apart; leave out --records`;
      throw new DfdlError("parse", reason);
    }
    node = node?.[key] as typeof node;
  }
}

/** The types of the values that an element can hold at any depth. */
export function primitivesIn(element: ElementInfo): Set<Primitive> {
  const types = new Set([element.type]);
  const primitives = new Set<Primitive>();
  for (const type of types) {
    if (type.kind === "simple") primitives.add(type.primitive);
    else for (const child of elementsOfTerm(type)) types.add(child.type);
  }
  return primitives;
}

/** Whether the document around the records can name a BLOB. */
export function hasBlobOutside({ root, keys }: RecordLayout): boolean {
  const route = routeOfKeys(root, keys);
  return [root, ...route.slice(0, -1)].some(({ type }, at) =>
    elementsOfTerm(type as GroupInfo).some(
      (child) => child !== route[at] && primitivesIn(child).has("anyURI"),
    ),
  );
}
