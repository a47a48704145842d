import type {
  ChoiceInfo,
  ElementInfo,
  Facets,
  TermInfo,
} from "../../runtime-min/infoset/description.js";
import type { Primitive } from "../../runtime-min/core/simple-types.js";

type Extras = Partial<ElementInfo>;

export function simple(name: string, primitive: Primitive, extras: Extras = {}): ElementInfo {
  return { kind: "element", name, type: { kind: "simple", primitive }, ...extras };
}

export function restricted(name: string, primitive: Primitive, facets: Facets): ElementInfo {
  return { kind: "element", name, type: { kind: "simple", primitive, facets } };
}

export function sequence(...items: TermInfo[]) {
  return { kind: "sequence", items } as const;
}

export function complex(name: string, items: TermInfo[], extras: Extras = {}): ElementInfo {
  return { kind: "element", name, type: sequence(...items), ...extras };
}

export function choice(branches: Record<string, TermInfo>): ChoiceInfo {
  const entries = Object.entries(branches);
  return {
    kind: "choice",
    caseKey: "$case",
    branches: entries.map(([name, term]) => ({ cases: name.split(" "), term })),
  };
}

export const optional: Extras = { minOccurs: 0 };
export const many: Extras = { minOccurs: 0, maxOccurs: Infinity, array: true };
