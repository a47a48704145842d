import type { Analysis } from "../analyse.js";
import type { Instance } from "../instances.js";
import { subexpressionsOf } from "../needs.js";
import { fromParent, isNodeOf, type OpenNode } from "../open-nodes.js";
import { gathered } from "../../terms/memo.js";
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
  /** The nodes around an instance that paths from inside it start at. */
  enclosingOf(instance: Instance): ReadonlySet<OpenNode>;
}

const enclosingOf: Plan["enclosingOf"] = gathered((instance) => {
  const own = [...instance.typed.values()]
    .flatMap(subexpressionsOf)
    .flatMap((each) => (each.kind === "query" && each.path.start) || []);
  const inner = [...instance.children.values()].flatMap((child) => [...enclosingOf(child)]);
  return [...own, ...inner.map(fromParent)].filter((each) => !isNodeOf(instance, each));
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
