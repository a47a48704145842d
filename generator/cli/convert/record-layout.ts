import { recordLinesOf, type RecordLines } from "../../../runtime-min/converters/record-lines.js";
import type { Primitive } from "../../../runtime-min/core/simple-types.js";
import type { ElementInfo, GroupInfo } from "../../../runtime-min/infoset/description.js";
import { routeOfKeys } from "../../../runtime-min/infoset/envelope.js";
import { elementsOfTerm } from "../../../runtime-min/infoset/terms.js";
import type { Analysis } from "../../analysis/analyse.js";
import {
  isAlwaysThere,
  isBlocked,
  keysOfRoute,
  type RecordRoute,
} from "../../analysis/record-routes.js";
import { CommandError } from "../exit-codes.js";
import type { ElementTerm } from "../../terms/term.js";

/** Where the records lie in an infoset. */
export interface RecordLayout extends RecordLines {
  readonly terms: { readonly root: ElementTerm; readonly record: ElementTerm };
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
  const { root: outermost } = analysis.document;
  const lines = recordLinesOf(root, keys, isAlwaysThere(outermost, terms));
  return { ...lines, terms: { root: outermost, record: terms.at(-1)! } };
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
