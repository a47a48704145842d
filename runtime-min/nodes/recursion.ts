import type { Limits } from "../core/options.js";

/** Two levels of JSON for each of these stay within the default of maxInfosetDepth. */
const DEFAULT_RECURSION_DEPTH = 400;

export const TOO_DEEP = "the elements are nested more deeply than maxRecursionDepth allows";

/** The default is here so that a module without recursion need not carry it. */
export function maxDepthOf({ limits }: { readonly limits: Partial<Limits> }): number {
  return limits.maxRecursionDepth ?? DEFAULT_RECURSION_DEPTH;
}
