import type { ComplexType, ElementTerm } from "../../generator/terms/term.js";
import { canOverflow } from "../../generator/terms/traits.js";
import { surplusKey } from "../../runtime-min/infoset/terms.js";
import { code, joined, property, rt, type Code } from "../code/code.js";
import type { Place } from "../context/frame.js";

/*
 * Nodes with many optional keys come in more shapes than V8 can cache, which makes asking for each
 * key slow. So the unparser walks the keys that such a node has, once, into a list.
 */

const maxOptionalKeys = 10;

function isOptional({ hidden, isArray, occurs }: ElementTerm): boolean {
  return !hidden && !isArray && occurs.kind !== "once";
}

/** Where in the list each optional key is. Empty if the type is not worth it. */
function slotsOf({ program }: Place, type: ComplexType): ReadonlyMap<string, number> {
  return program.once(`input slots ${program.idOf(type)}`, () => {
    const optional = [...type.members].filter(([element]) => isOptional(element));
    if (!program.analysis.fastPaths || optional.length <= maxOptionalKeys) return new Map();
    const keys = optional.flatMap(([element, { key }]) =>
      canOverflow(element) ? [key, surplusKey(key)] : [key],
    );
    return new Map([...new Set(keys)].map((key, slot) => [key, slot]));
  });
}

function listOf({ frame, target }: Place): Code {
  const field = { name: "$given", type: code`unknown`, isList: true, holds: "spare" } as const;
  return target.layouts.sideField(frame.holderOf().side, frame.type, field);
}

export function gatherInputs(place: Place): void {
  const { frame, program, out } = place;
  const keys = [...slotsOf(place, frame.type).keys()];
  if (keys.length === 0) return;
  const slots = program.built(
    `${frame.type.name}Slots`,
    code`${rt.slotsOfKeys}([${joined(keys)}])`,
  );
  out.line(code`${rt.gatherKeys}(${frame.holderOf().node}, ${slots}, ${listOf(place)});`);
}

/** What the node that is being unparsed has under a key. */
export function givenAt(place: Place, key: string): Code {
  const slot = slotsOf(place, place.frame.type).get(key);
  return slot === undefined
    ? property(place.frame.holderOf().node, key)
    : code`${listOf(place)}[${slot}]`;
}
