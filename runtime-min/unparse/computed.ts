import { DfdlError } from "../core/errors.js";
import type { Value } from "../core/simple-types.js";
import { pathOfSites, type Site } from "../core/sites.js";
import type { UnparseState } from "../core/unparse-state.js";
import type { SimpleInfo } from "../infoset/description.js";
import { findValueViolation } from "../infoset/facets.js";

/** Validates what dfdl:outputValueCalc gave for the element at hand (sections 9.6 and 17). */
export function checkComputed(
  state: UnparseState,
  sites: readonly Site[],
  type: SimpleInfo,
  value: Value,
): void {
  const violation = findValueViolation(type, value);
  if (violation === undefined) return;
  const { site, trail, depth } = state;
  const [, schemaFile, schemaLine] = sites[site]!;
  const path = pathOfSites(sites, [...trail.slice(0, depth), site, 0]);
  const error = new DfdlError("validation", violation, { path, schemaFile, schemaLine });
  // Each pass over the element finds the same violation.
  (state.violations ??= new Map()).set(error.message, error);
}
