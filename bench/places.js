import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { settings } from "./settings.js";

export const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Kept between runs, and ignored by git. */
export const cacheFolder = inProject("bench/.cache");

/** Shared by the processes of one run, and removed after it. */
export const scratchPath = (...names) => join(settings.scratch, ...names);

export const corpusFolder = resolve(process.env.DFDLC_CORPUS ?? inProject("../shared/corpus"));
