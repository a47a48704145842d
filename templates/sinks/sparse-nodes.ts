import type { ComplexType, ElementTerm } from "../../generator/terms/term.js";
import { code, property, rt, type Code, type Operand } from "../code/code.js";
import type { Place } from "../context/frame.js";

/* The properties of a parsed node, which a sparse one has by computed key. See `isSparse`. */

export function readKey(place: Place, owner: ComplexType, node: Operand, key: string): Code {
  return place.target.layouts.isSparse(owner)
    ? code`${rt.getKey}(${node}, ${key})`
    : property(node, key);
}

/** Sets a property of the node at hand. */
export function writeKey({ out, frame, target }: Place, key: string, value: Operand): void {
  const { node } = frame.holderOf();
  if (!target.layouts.isSparse(frame.type)) out.store(property(node, key), value);
  else out.line(code`${rt.setKey}(${node}, ${key}, ${value});`);
}

/** Where a path starts. A sparse node is asked only once for a child that is always there. */
export function readFirstStep(place: Place, owner: ComplexType, element: ElementTerm): Code {
  const { frame, target } = place;
  const { key, conditional } = owner.members.get(element)!;
  const value = readKey(place, owner, frame.holderOf(owner).node, key);
  const isLasting = !conditional && !element.isArray && element.content.kind === "complex";
  if (!isLasting || !target.layouts.isSparse(owner)) return value;
  const kept = frame.keptChild(element, target.layouts.sharedType(owner, element));
  return code`(${kept} ??= ${value})`;
}
