import { groupsAround, isInAnyOrder } from "../record-routes.js";
import type { ElementTerm } from "../../terms/term.js";
import type { Facts } from "./facts.js";
import type { RecordPlan } from "./records.js";

/**
 * Whether a plain parser of the whole document finds the records that a cursor does. It could go
 * back over them, which a cursor cannot, so nothing on the way to them may be uncertain. Nor may a
 * function on that way serve other elements too.
 */
export function canGather(
  { document, instance }: Facts,
  { route, element, areInOneArray, areRead }: RecordPlan,
  isShared: (element: ElementTerm) => boolean,
): boolean {
  let owner = instance;
  for (const next of [document.root, ...route]) {
    const groups = groupsAround(owner.type.group, next);
    if (groups.some(([group]) => group.kind === "choice" || isInAnyOrder(group))) return false;
    if (isShared(next) || (next !== element && next.occurs.kind !== "once")) return false;
    if (next !== element) owner = owner.children.get(next)!;
  }
  return areInOneArray && !areRead;
}
