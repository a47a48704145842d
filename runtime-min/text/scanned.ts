import type { Progress, Stretch } from "../core/parse-state.js";

/** The data that a delimiter is matched against. */
export interface Scanned {
  readonly bytes: Uint8Array;
  readonly limit: number;
  readonly starved?: boolean;
  readonly ended?: boolean;
  readonly box?: number;
  progress?: Progress | undefined;
  /** See long-matches.ts. Whoever changes the bytes drops these. */
  stretches?: Map<object, Stretch> | undefined;
  touchEnd(): void;
}

/** `endsAt` where no delimiter is in scope. */
export function isAtLimit(data: Scanned, position: number): boolean {
  if (position < data.limit) return false;
  data.touchEnd();
  return true;
}
