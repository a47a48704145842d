import { readXml } from "../../generator/xml/read-xml.js";
import { compile } from "../../generator/api/index.js";

const scale = Number(process.env.DFDLC_PROPERTY_SCALE ?? 1);

/** For fast-check. DFDLC_PROPERTY_SCALE multiplies the runs, and DFDLC_PROPERTY_SEED varies them. */
export const runs = (count) => ({
  numRuns: count * scale,
  seed: Number(process.env.DFDLC_PROPERTY_SEED ?? 1),
});

export const timeout = 120_000 * scale;

/** The options that compile a schema from its text. */
export const sourceOf = (text, options) => ({ schema: readXml(text, "test.dfdl.xsd"), ...options });

export const compileText = (text, options) => compile(sourceOf(text, options));
