import type { InputNode } from "./inputs.js";

export function slotsOfKeys(keys: readonly string[]): ReadonlyMap<string, number> {
  return new Map(keys.map((key, slot) => [key, slot]));
}

/** Fills `values` with what a node has for each slot's key. */
export function gatherKeys(
  node: InputNode,
  slots: ReadonlyMap<string, number>,
  values: unknown[],
): void {
  for (let slot = 0; slot < slots.size; slot++) values[slot] = undefined;
  for (const key in node) {
    const slot = slots.get(key);
    if (slot !== undefined) values[slot] = node[key];
  }
}
