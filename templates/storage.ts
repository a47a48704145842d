import type { LengthRecord } from "../generator/analysis/records.js";
import type { ComplexType, ElementTerm, Encoding, Term } from "../generator/terms/term.js";
import { elementsOf } from "../generator/terms/traits.js";
import { code, joined, property, rt, verbatim, type Code, type Operand } from "./code.js";
import type { Place, Target } from "./frame.js";
import { heldType } from "./literals.js";
import { charsetOf } from "./settings.js";

/* Where an element's value, its lengths and a cursor's spare objects are kept. */

export type SideEntry = LengthRecord | "value" | "side" | "spare" | "items";

function entryType(target: Target, owner: ComplexType, element: ElementTerm, entry: SideEntry): Operand {
  const { layouts } = target;
  const { content } = element;
  const { key } = owner.members.get(element)!;
  const sharing = () => [...owner.members].filter(([, member]) => member.key === key).map(([each]) => each);
  if (entry === "spare") return layouts.valueType(element);
  if (entry === "side" && content.kind === "complex") return layouts.sideType(content.type);
  if (entry !== "value" && entry !== "items") return code`number`;
  if (target.direction === "parse" || content.kind === "complex") return layouts.memberType(sharing());
  return verbatim(heldType(content.type));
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
  const isList = element.isArray && entry !== "value" && entry !== "items";
  const type = entryType(target, owner, element, entry);
  const field = target.layouts.sideField(side.code, owner, { name, type, isList }, side.optional);
  return isList ? code`${field}[${slot}]` : field;
}

export function ownEntry(place: Place, element: ElementTerm, entry: SideEntry): Code {
  const { frame } = place;
  const side = { code: frame.holderOf().side, owner: frame.type };
  return sideEntry(place.target, side, element, entry, place.slot);
}

export function isRecorded(place: Place, element: ElementTerm, kind: LengthRecord | "value" | "side" | "reentered" | "read"): boolean {
  return place.target.records.of(place.frame.type, element).has(kind);
}

/** The property that holds a parsed element. A hidden one has none unless an expression reads it. */
export function holderOf(place: Place, element: ElementTerm): Code | undefined {
  if (element.hidden) return isRecorded(place, element, "value") ? ownEntry(place, element, "value") : undefined;
  return property(place.frame.holderOf().node, place.frame.type.members.get(element)!.key);
}

/** What the caller gave for an element that is to be unparsed. */
export function inputOf(place: Place, element: ElementTerm): Code {
  return element.hidden ? code`undefined` : holderOf(place, element)!;
}

/** An object to parse an occurrence into: a new one, or in a cursor the one from last time. */
export function objectFor(place: Place, element: ElementTerm, fresh: Code): Code {
  if (!place.reusesNodes) return fresh;
  const member = place.frame.type.members.get(element)!;
  const isAlwaysThere = !member.conditional && !element.isArray && !element.nillable && !element.hidden;
  return code`(${isAlwaysThere ? holderOf(place, element)! : ownEntry(place, element, "spare")} ??= ${fresh})`;
}

function caseKeysWithin(type: ComplexType, term: Term): string[] {
  if (term.kind === "element") return [];
  const own = term.kind === "choice" ? type.choices.get(term)?.key : undefined;
  return [...(own ? [own] : []), ...term.children.flatMap((child) => caseKeysWithin(type, child))];
}

/** Makes absent whatever a term may have put in its node, as far as it can be absent. */
export function clearTerm(place: Place, term: Term): void {
  const { type } = place.frame;
  const { node } = place.frame.holderOf();
  const elements = elementsOf(term).filter((each) => type.members.get(each)!.conditional);
  for (const hidden of elements.filter((each) => each.hidden)) {
    const holder = holderOf(place, hidden);
    if (holder) place.out.line(code`${holder} = undefined;`);
  }
  const visible = elements.filter((each) => !each.hidden).map((each) => type.members.get(each)!.key);
  const keys = [...new Set([...visible, ...caseKeysWithin(type, term)])];
  if (place.reusesNodes) {
    for (const key of keys) place.out.line(code`${property(node, key)} = undefined;`);
  } else if (keys.length > 0) {
    // V8 keeps an object fast if its newest property is the one deleted.
    place.out.line(code`${rt.dropKeys}(${node}, ${joined(keys.reverse())});`);
  }
}

/** A stretch of data whose length an expression may ask for. */
export interface Region {
  readonly start: Operand;
  readonly end: Operand;
  readonly encoding: Encoding | undefined;
}

export function recordsLength(place: Place, element: ElementTerm, region: "value" | "content"): boolean {
  return isRecorded(place, element, `${region}Bits`) || isRecorded(place, element, `${region}Characters`);
}

/** dfdl:valueLength or dfdl:contentLength of the element at hand, if an expression asks for it. */
export function recordLength(place: Place, name: "value" | "content", { start, end, encoding }: Region): void {
  const element = place.term;
  if (element.kind !== "element") return;
  if (isRecorded(place, element, `${name}Bits`)) {
    place.out.line(code`${ownEntry(place, element, `${name}Bits`)} = ${end} - (${start});`);
  }
  if (encoding && isRecorded(place, element, `${name}Characters`)) {
    const count = code`${rt.countCharacters}(${place.bytes}, ${charsetOf(place, encoding)}, ${start}, ${end})`;
    place.out.line(code`${ownEntry(place, element, `${name}Characters`)} = ${count};`);
  }
}
