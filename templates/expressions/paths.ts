import { surplusKey } from "../../runtime-min/infoset/terms.js";
import type { Path, Step, TypedExpression, Way } from "../../generator/analysis/paths.js";
import type { ElementTerm, Expression } from "../../generator/terms/term.js";
import { canOverflow } from "../../generator/terms/traits.js";
import { code, joined, property, rt, type Code, type Operand } from "../code/code.js";
import { all, plus } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import type { SideEntry } from "../context/sides.js";
import { selfOf } from "./context.js";

/* From a node that is open down to the element that a path names (section 18.4). */

export interface QueryContext {
  readonly place: Place;
  readonly expression: Expression | undefined;
  print(typed: TypedExpression): Operand;
}

/** The end of a way. */
export interface Reached {
  readonly element: ElementTerm;
  /** An occurrence, or a whole array. */
  readonly value: Operand;
  readonly mayBeAbsent: boolean;
  readonly isWholeArray: boolean;
  /** For an unparser: whether it is in the infoset, or is supplied as a default or computed value. */
  readonly isSupplied: Operand;
  /** What to add to the count of an optional element. */
  readonly surplus?: Code | undefined;
  /** Notes the occurrence on the way, if it may be a link of a chain. */
  readonly want?: (() => Code) | undefined;
  entry(entry: SideEntry): Code;
}

export function follow(context: QueryContext, path: Path, { steps }: Way): Reached {
  const { place } = context;
  const isOwn = path.start === undefined;
  const start = isOwn
    ? { node: selfOf(place)!.value, side: selfOf(place)!.side! }
    : place.frame.holderOf(path.start);
  let value: Operand = start.node;
  let side: () => Operand = () => start.side;
  let optional = false;
  let isNillable = false;
  let want: Reached["want"];
  let isSupplied: Operand = true;
  let reached!: Reached;
  steps.forEach((step: Step, depth) => {
    const { owner, key, elements, index } = step;
    const element = elements[0]!;
    // A cursor keeps only the open occurrence of its records, and not under that one's index.
    const isCurrent = path.kind === "open" && !place.unparses && start === place.frame.holderOf();
    const slotOf = (at: TypedExpression) =>
      isCurrent ? code`${place.slot}` : plus(context.print(at), -1);
    const slot = index && element.isArray ? slotOf(index) : undefined;
    const outerSide = side;
    const outer = place.unparses && depth > 0 ? code`${rt.childrenOf}(${value})` : value;
    // What an unparser is given has only an index signature.
    const memberOf = (name: string, isOptional: boolean) =>
      place.unparses ? code`${outer}[${name}]` : property(outer, name, isOptional);
    const surplus =
      canOverflow(element) && !element.hidden
        ? code`${rt.itemsOf}(${memberOf(surplusKey(key), optional)})`
        : undefined;
    const entry = (name: SideEntry) =>
      place.infoset.sides.entry(
        { side: outerSide(), owner, optional: depth > 0 },
        element,
        name,
        slot,
      );
    if (place.unparses) {
      if (slot !== undefined && place.plan.chains.arrays.has(element)) {
        want = () => code`${rt.wantLink}(${joined([place.state, outerSide(), key, slot])})`;
      }
      if (isNillable) isSupplied = all(isSupplied, code`${value} !== null`);
      value = element.hidden ? code`undefined` : memberOf(key, false);
      if (slot !== undefined) value = code`${rt.itemsOf}(${value})[${slot}]`;
      optional = step.conditional || slot !== undefined;
    } else {
      // What is open is not yet in its parent, and only its lengths are asked for.
      if (path.kind === "descent") {
        if (element.hidden) value = entry("value");
        else if (depth === 0 && !isOwn) value = place.sink.readFirst(place, owner, outer, element);
        else value = optional ? property(outer, key, true) : place.sink.read(owner, outer, key);
      }
      const mayLookAbsent = element.hidden || owner.members.get(element)?.conditional;
      if (mayLookAbsent && !step.conditional && !optional) value = code`${value}!`;
      optional ||= step.conditional;
      if (slot !== undefined)
        value = optional ? code`${value}?.[${slot}]` : code`${value}[${slot}]`;
      optional ||= slot !== undefined;
    }
    if (index && slot === undefined) {
      const at = context.print(index);
      value = code`${rt.optionalAt}(${joined([at, value, surplus && memberOf(surplusKey(key), true)])})`;
    }
    if (place.unparses && (optional || index)) isSupplied = code`${value} !== undefined`;
    reached = {
      isSupplied,
      element,
      value,
      mayBeAbsent: optional,
      isWholeArray: element.isArray && slot === undefined,
      surplus: surplus && !index ? code` + ${surplus}.length` : undefined,
      want,
      entry,
    };
    isNillable = elements.some(({ nillable }) => nillable);
    optional ||= isNillable;
    side = () => entry("side");
  });
  return reached;
}
