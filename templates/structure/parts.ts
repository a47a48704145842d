import type { VariableDeclaration } from "../../generator/schema/components.js";
import { heldType, valueType } from "../../generator/schema/value-type.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import { code, Local, verbatim, type Operand } from "../code/code.js";
import { Fact, type Place } from "../context/place.js";
import { localVariables } from "../expressions/context.js";
import { variableIndex } from "../expressions/operations.js";
import type { Carried, Separators, Tracked } from "../framing/separators.js";
import { Callee, callFrom, type Naming } from "./functions.js";

/* Code for part of a type's content, in a function of its own. The plan says where that is. */

/** Whether the group at hand lacks its separator, so that nothing optional in it occurs. */
export const groupIsMissing = new Fact<Operand>();

/** In a skim: the object that has where the last delimiter ended, up to which the record is sure. */
export const skimReach = new Fact<Operand>();

export function carriedReach(place: Place): Carried {
  const value = place.recall(skimReach);
  return { reach: value ? { value, type: code`{ confirmed: number }` } : undefined };
}

export interface Part extends Naming {
  readonly separators?: Separators | undefined;
  /** What else the body needs of the caller's locals. */
  readonly carried?: Carried;
  /** Parts with the same key are one function, if all else that is known is the same too. */
  readonly key?: string;
  /** The element that it serves in any type. */
  readonly shared?: ElementTerm;
}

export type PartBody = (
  inside: Place,
  separators: Separators | undefined,
  carried: Readonly<Record<string, Local>>,
) => Place | void;

/** The facts that hold locals. */
function carriedFacts(place: Place): Carried {
  const isMissing = place.recall(groupIsMissing);
  const variables = [...(place.recall(localVariables) ?? [])].flatMap(([variable, value]) => {
    const type = verbatim(heldType(valueType(variable.primitive)));
    return value instanceof Local ? [[hintOfVariable(place, variable), { value, type }]] : [];
  });
  return {
    ...Object.fromEntries(variables),
    ...carriedReach(place),
    isMissing: isMissing ? { value: isMissing, type: code`boolean` } : undefined,
  };
}

function hintOfVariable({ program }: Place, variable: VariableDeclaration): string {
  // Signs are no part of the identifier, and keep the hints of namesakes apart.
  return variable.name + "!".repeat(variableIndex(program, variable) + 1);
}

function withFacts(inside: Place, outer: Place, carried: Readonly<Record<string, Local>>): Place {
  const variables = [...(outer.recall(localVariables) ?? [])].map(
    ([variable, value]) => [variable, carried[hintOfVariable(outer, variable)] ?? value] as const,
  );
  return inside
    .with({ term: outer.term })
    .knowing(groupIsMissing, carried.isMissing)
    .knowing(skimReach, carried.reach)
    .knowing(localVariables, new Map(variables));
}

/** The part holds no records that go one by one. */
export function processApart(place: Place, part: Part, body: PartBody): Place {
  const { frame, program, waits, residue } = place;
  const { separators, shared } = part;
  const context = { instance: frame.instance, infoset: place.infoset.plain, waits, residue };
  const carried = { ...separators?.carried(place), ...carriedFacts(place), ...part.carried };
  const build = () => {
    let after: Place | void | undefined;
    let tracked: Tracked | undefined;
    const callee = new Callee(program, context, part, carried, shared);
    callee.define((start) => {
      const inside = withFacts(start, place, callee.carried);
      const own = separators?.passTo(inside, callee.carried);
      after = body(inside, own, callee.carried);
      tracked = own?.handBack(inside);
    });
    return { callee, tracked, residue: after?.residue };
  };
  const known = () => {
    const given = Object.keys(carried).filter((hint) => carried[hint]);
    const traits = [
      part.key,
      program.idOf(context.infoset),
      waits,
      residue,
      separators?.leads === true,
      given,
    ];
    return program.once(`part ${traits.join(" ")}`, build);
  };
  const { callee, tracked, residue: residueAfter } = part.key === undefined ? build() : known();
  callFrom(place, callee, { holderOf: (open) => frame.holderOf(open), carried });
  if (tracked) separators!.takeBack(place, tracked);
  return place.with({ residue: residueAfter });
}
