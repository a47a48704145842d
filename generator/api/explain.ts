import { DfdlError } from "../../runtime-min/core/errors.js";
import type { Parser } from "../../runtime-min/core/run-parser.js";
import { tracedTerms } from "../../templates/sinks/trace.js";
import type { CompileOptions } from "../compiler/options.js";
import { explainData, type StepOptions } from "../explain/explain-data.js";
import type { Explanation } from "../explain/steps.js";
import { compile, load } from "./compile.js";
import { checkOptions } from "./option-checks.js";
import { translate } from "./translate.js";
import type { RunOptions } from "./types.js";

export interface ExplainOptions
  extends
    Omit<CompileOptions, "records" | "fastPaths" | "only" | "with" | "partial">,
    Pick<RunOptions, "validate">,
    StepOptions {}

/** Parses with a traced parser. Throws a `DfdlError` if the schema is wrong, but not if the data is. */
export async function explain(data: Uint8Array, options: ExplainOptions): Promise<Explanation> {
  checkOptions("explain", options);
  const sources = new Set<string>();
  const translation = await translate({ ...options, fastPaths: false, only: ["trace"] }, sources);
  const { traced } = (await load(translation)) as { readonly traced?: Parser<unknown> };
  if (!traced) {
    throw new DfdlError("schema", "cannot parse, because dfdlx:parseUnparsePolicy is unparseOnly");
  }
  const plain = options.validate
    ? await compile({ ...options, only: ["parse"], onWarning: undefined })
    : undefined;
  const terms = tracedTerms(translation.program);
  return { ...explainData({ traced, terms, plain }, data, options), sources: [...sources] };
}
