import { withCodePages } from "../codecs/code-pages.js";
import { diagnose } from "../compiler/pipeline.js";
import type { Diagnostic } from "../diagnostics/diagnostics.js";
import { environmentOf } from "./environment.js";
import { checkOptions } from "./option-checks.js";
import type { CompileOptions } from "./types.js";

/**
 * The errors and warnings that `compile` would give, found without generating code. It throws only
 * for a fault in the options, such as an unknown tunable or a plug-in that does not load.
 */
export async function check(options: CompileOptions): Promise<readonly Diagnostic[]> {
  checkOptions("check", options);
  const environment = await environmentOf(options, new Set());
  return withCodePages(() => diagnose(options, environment));
}
