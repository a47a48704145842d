import type { Analysis } from "../analyse.js";
import type { Instance } from "../instances.js";
import { subexpressionsOf, waysOf } from "../needs.js";
import { perObject } from "../../terms/memo.js";
import type { ComplexType } from "../../terms/term.js";
import { findFastPaths, noFastPaths, type FastPaths } from "./fast-paths.js";
import { generalFormats, planFormats, type FormatPlan } from "./formats/formats.js";
import { planRecords, type RecordOptions, type RecordPlan } from "./records.js";
import { nameTypes, nameUses } from "./type-names.js";

/** All that the templates print from. Each entry is worked out when it is first asked for. */
export interface Plan extends Omit<Analysis, "fastPaths"> {
  readonly fast: FastPaths;
  readonly formats: FormatPlan;
  readonly records: RecordPlan;
  /** A name for a type that no other type has, as far as the schema's names allow. */
  nameOf(type: ComplexType): string;
  /** The name of the first element that an instance serves, and that of its parent's type. */
  useOf(instance: Instance): string;
  /** The types of the open elements that paths from inside an instance start at. */
  enclosingOf(instance: Instance): readonly ComplexType[];
}

const enclosingOf: Plan["enclosingOf"] = perObject(({ type, typed, children }) => {
  const own = [...typed.values()]
    .flatMap(subexpressionsOf)
    .flatMap((each) => (each.kind === "query" ? waysOf(each.path) : []))
    .map(({ steps }) => steps[0]!.owner);
  const inner = [...children.values()];
  const all = new Set([...own, ...inner.flatMap(enclosingOf)]);
  return [...all].filter((each) => each !== type);
});

export function makePlan({ fastPaths, ...facts }: Analysis, options: RecordOptions): Plan {
  const nameOf = nameTypes(facts.instance);
  return {
    ...facts,
    fast: fastPaths ? findFastPaths(facts, enclosingOf) : noFastPaths,
    formats: fastPaths ? planFormats(facts) : generalFormats,
    records: planRecords(facts, options),
    nameOf,
    useOf: nameUses(facts.instances, nameOf),
    enclosingOf,
  };
}
