import type { Analysis } from "../analyse.js";

/** What a plan is made from. */
export type Facts = Omit<Analysis, "fastPaths">;
