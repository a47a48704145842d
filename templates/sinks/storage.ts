import { isTriedAgain } from "../../generator/analysis/record-routes.js";
import type { Measure, Need } from "../../generator/analysis/needs.js";
import type { ComplexType, ElementTerm, Term } from "../../generator/terms/term.js";
import { canOverflow, elementsOf } from "../../generator/terms/traits.js";
import { surplusKey } from "../../runtime-min/infoset/terms.js";
import { code, joined, property, rt, verbatim, type Code, type Operand } from "../code/code.js";
import type { Place, Target } from "../context/frame.js";
import { heldType } from "../code/literals.js";
import { hasPermanentObject } from "./nodes.js";
import { givenAt } from "./sparse-inputs.js";

/* Where an element's value, its lengths and a cursor's spare objects are kept. */

export type SideEntry =
  Measure | "value" | "side" | "spare" | "spareSide" | "items" | `${"side" | "spare"}Again`;

function entryType(
  target: Target,
  owner: ComplexType,
  element: ElementTerm,
  entry: SideEntry,
): Operand {
  const { layouts } = target;
  const { content } = element;
  if (entry === "spare" || entry === "spareAgain") return layouts.valueType(element);
  if (["side", "spareSide", "sideAgain"].includes(entry) && content.kind === "complex")
    return layouts.sideType(content.type);
  if (entry !== "value" && entry !== "items") return code`number`;
  if (target.direction === "parse" || content.kind === "complex")
    return layouts.sharedType(owner, element);
  return verbatim(heldType(content.type));
}

function isKeptForEach(
  target: Target,
  owner: ComplexType,
  element: ElementTerm,
  entry: SideEntry,
): boolean {
  if (entry === "value" || entry === "items" || entry === "spareSide") return false;
  if (entry === "side" || entry === "spare" || target.direction === "unparse") return true;
  return target.needs.of(owner, element).has("measuredLater");
}

/** An element's entry in its parent's side. `slot` picks an occurrence where each has its own. */
export function sideEntry(
  target: Target,
  side: { readonly code: Operand; readonly owner: ComplexType; readonly optional?: boolean },
  element: ElementTerm,
  entry: SideEntry,
  slot?: Operand,
): Code {
  const { owner } = side;
  // No element's name has a dollar sign, so these cannot clash.
  const name = `${owner.members.get(element)!.key}$${entry}`;
  const isList = element.isArray && isKeptForEach(target, owner, element, entry);
  const { content } = element;
  const holds =
    entry === "spareSide"
      ? "spare"
      : entry === "side" && content.kind === "complex"
        ? content.type
        : undefined;
  const type = entryType(target, owner, element, entry);
  const field = target.layouts.sideField(
    side.code,
    owner,
    { name, type, isList, holds },
    side.optional,
  );
  return isList ? code`${field}[${slot}]` : field;
}

export function ownEntry(place: Place, element: ElementTerm, entry: SideEntry): Code {
  const { frame } = place;
  const side = { code: frame.holderOf().side, owner: frame.type };
  return sideEntry(place.target, side, element, entry, place.slot);
}

export function isNeeded(place: Place, element: ElementTerm, kind: Need): boolean {
  return place.target.needs.of(place.frame.type, element).has(kind);
}

/** The property that holds a parsed element. A hidden one has none unless an expression reads it. */
export function holderOf(place: Place, element: ElementTerm): Code | undefined {
  if (element.hidden)
    return isNeeded(place, element, "value") ? ownEntry(place, element, "value") : undefined;
  return property(place.frame.holderOf().node, place.frame.type.members.get(element)!.key);
}

/** What the caller gave for an element that is to be unparsed. */
export function inputOf(place: Place, element: ElementTerm): Code {
  return element.hidden
    ? code`undefined`
    : givenAt(place, place.frame.type.members.get(element)!.key);
}

/** Whether a cursor's node has one object for the element from the start. */
export function isInPlace(place: Place, element: ElementTerm): boolean {
  return place.reusesNodes && hasPermanentObject(place.frame.type, element);
}

/** An object to parse an occurrence into: a new one, or in a cursor the one from last time. */
export function objectFor(place: Place, element: ElementTerm, fresh: Code): Code {
  if (!place.reusesNodes) return fresh;
  if (isInPlace(place, element)) return holderOf(place, element)!;
  return keptOrFresh(place, element, "spare", fresh);
}

/**
 * An object that a side keeps. Neither a surplus occurrence nor an attempt at one may have that of
 * the first.
 */
export function keptOrFresh(
  place: Place,
  element: ElementTerm,
  entry: "side" | "spare",
  fresh: Code,
): Code {
  const kept = (name: SideEntry) => code`(${ownEntry(place, element, name)} ??= ${fresh})`;
  const isRetried = !place.unparses && isTriedAgain(place.frame.type, element);
  if (place.slot === 0 || !(canOverflow(element) || isRetried)) return kept(entry);
  const later = canOverflow(element) ? fresh : kept(`${entry}Again`);
  return code`(${place.slot} === 0 ? ${kept(entry)} : ${later})`;
}

/** The property for the occurrences of an optional element after its first. */
export function surplusOf(place: Place, element: ElementTerm): Code {
  const key = surplusKey(place.frame.type.members.get(element)!.key);
  return place.unparses ? givenAt(place, key) : property(place.frame.holderOf().node, key);
}

/** Whether parsing can give an optional element a second occurrence. */
export function mayOverflow({ frame }: Place, element: ElementTerm): boolean {
  const { occurs } = element;
  const most =
    occurs.kind === "expression" ? frame.instance.typed.get(occurs.count)!.type.max : undefined;
  return canOverflow(element) && (most === undefined || most > 1n);
}

function caseKeysWithin(type: ComplexType, term: Term): string[] {
  if (term.kind === "element") return [];
  const own = term.kind === "choice" ? type.choices.get(term)?.key : undefined;
  return [...(own ? [own] : []), ...term.children.flatMap((child) => caseKeysWithin(type, child))];
}

/** Of a choice with more elements than this, a cursor clears only the branch that it last took. */
const maxCleared = 12;

/** Makes absent whatever a term may have put in its node, as far as it can be absent. */
export function clearTerm(place: Place, term: Term): void {
  if (!place.reusesNodes || term.kind === "element") return clearKeys(place, term);
  const named = term.kind === "choice" ? place.frame.type.choices.get(term) : undefined;
  if (term.kind === "sequence") return term.children.forEach((child) => clearTerm(place, child));
  if (!named || elementsOf(term).length <= maxCleared) return clearKeys(place, term);
  const { out } = place;
  const key = property(place.frame.holderOf().node, named.key);
  out.block(code`switch (${key})`, () =>
    term.children.forEach((branch, index) =>
      out.block(
        joined(
          named.cases[index]!.map((name) => code`case ${name}:`),
          "\n",
        ),
        () => {
          clearTerm(place, branch);
          out.line(code`break;`);
        },
      ),
    ),
  );
  out.line(code`${key} = undefined;`);
}

/** TypeScript must not conclude that a complex element which a path goes through is never there. */
function absent(place: Place, element: ElementTerm | undefined): Code {
  if (element?.content.kind !== "complex" || !isNeeded(place, element, "read"))
    return code`undefined`;
  return code`undefined as ${place.target.layouts.sharedType(place.frame.type, element)} | undefined`;
}

function clearKeys(place: Place, term: Term): void {
  const { type } = place.frame;
  const { node } = place.frame.holderOf();
  const elements = elementsOf(term).filter((each) => type.members.get(each)!.conditional);
  for (const hidden of elements.filter((each) => each.hidden)) {
    const holder = holderOf(place, hidden);
    if (holder) place.out.line(code`${holder} = ${absent(place, hidden)};`);
  }
  const visible = elements
    .filter((each) => !each.hidden)
    .flatMap((each) => {
      const { key } = type.members.get(each)!;
      return mayOverflow(place, each) ? [key, surplusKey(key)] : [key];
    });
  const keys = [...new Set([...visible, ...caseKeysWithin(type, term)])];
  if (place.reusesNodes) {
    const byKey = new Map(elements.map((each) => [type.members.get(each)!.key, each]));
    for (const key of keys)
      place.out.line(code`${property(node, key)} = ${absent(place, byKey.get(key))};`);
  } else if (keys.length > 0) {
    // V8 keeps an object fast if its newest property is the one deleted.
    place.out.line(code`${rt.dropKeys}(${node}, ${joined(keys.reverse())});`);
  }
}
