import { NOTHING } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";

/* With daffodilCompatibility: how Daffodil tells that an optional occurrence is not there. */

/** Of each parse, the number of the last failure that went back, and where it went. */
const rewound = /* @__PURE__ */ new WeakMap<ParseState, readonly [number, number, number]>();

/** Passes on the last failure, which is taken to have read nothing from `position` on. */
export function rewindFailure(state: ParseState, position: number): number {
  rewound.set(state, [state.failures, position, state.failedAt]);
  return NOTHING;
}

/** What the last failure had read from `start` on. "blank" text is empty once it is trimmed. */
export function extentOfFailure(state: ParseState, start: number): "none" | "blank" | "some" {
  const [failure, position, failedAt] = rewound.get(state) ?? [];
  // A cursor numbers the failures anew for each record, so the number alone may be an older one's.
  const isRewound = failure === state.failures && failedAt === state.failedAt;
  if (isRewound) return position === start ? "none" : "some";
  // A block that does not end is reported where it starts.
  if (state.failedAt !== start || state.expected.startsWith("the end of the escape block"))
    return "some";
  return typeof state.found !== "string" ? "none" : state.found === "" ? "blank" : "some";
}

export function hasChildElements(node: object): boolean {
  return Object.entries(node).some(
    ([key, value]) =>
      value !== undefined &&
      !key.startsWith("$case") &&
      (!Array.isArray(value) || value.length > 0),
  );
}
