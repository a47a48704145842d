import { DfdlError } from "../../runtime-min/core/errors.js";
import type { ParseState } from "../../runtime-min/core/parse-state.js";
import { startParse, type Parser } from "../../runtime-min/core/run-parser.js";
import { runTraced } from "../../runtime-min/parse/partial.js";
import { tracedTerms } from "../../templates/sinks/trace.js";
import type { CompileOptions } from "../compiler/options.js";
import { describeSteps } from "../explain/describe-steps.js";
import { Recorder, SilentTrace } from "../explain/recorder.js";
import { defaultMaxSteps, type Explanation } from "../explain/steps.js";
import { compile, load } from "./compile.js";
import { checkOptions } from "./option-checks.js";
import { translate } from "./translate.js";
import type { RunOptions } from "./types.js";

export interface ExplainOptions
  extends
    Omit<CompileOptions, "records" | "fastPaths" | "only" | "with" | "partial">,
    Pick<RunOptions, "lengthInBits" | "limits" | "validate"> {
  /**
   * Every step is given from the byte `from` on, until there are `maxSteps`. Elsewhere an array has
   * only its last occurrences, and the one with the error.
   */
  readonly from?: number | undefined;
  readonly maxSteps?: number | undefined;
}

/** Nothing is stored, since a step has the bytes. */
const blobs: NonNullable<RunOptions["blobs"]> = {
  write: ({ length }) => `blob:${length}-bytes`,
  read: () => new Uint8Array(),
};

/** Parses with a traced parser. Throws a `DfdlError` if the schema is wrong, but not if the data is. */
export async function explain(data: Uint8Array, options: ExplainOptions): Promise<Explanation> {
  checkOptions("explain", options);
  const { from = 0, maxSteps = defaultMaxSteps, lengthInBits, limits = {} } = options;
  const sources = new Set<string>();
  const translation = await translate({ ...options, fastPaths: false, only: ["trace"] }, sources);
  const { traced } = (await load(translation)) as { readonly traced?: Parser<unknown> };
  if (!traced) {
    throw new DfdlError("schema", "cannot parse, because dfdlx:parseUnparsePolicy is unparseOnly");
  }
  const runOptions = { blobs, limits, ...(lengthInBits !== undefined && { lengthInBits }) };

  // The first parse learns which failure is the cause, so that the second can keep the way to it.
  let last!: ParseState;
  const warnings: DfdlError[] = [];
  const onWarning = (warning: DfdlError) => void warnings.push(warning);
  const outcome = runTraced(traced, data, { ...runOptions, onWarning }, (state) => {
    last = state;
    new SilentTrace(state);
  });
  const error = outcome.ok ? undefined : outcome.error;
  const cause = last.stopAtFailure || (error && !error.leftOver ? last.failures : undefined);
  const state = startParse(traced, data, { ...runOptions });
  const recorder = new Recorder(state, { fromBitPosition: from * 8, maxSteps }, cause);
  try {
    traced.parse(state, 0, { root: undefined });
  } catch (thrown) {
    // The first parse has reported it.
    state.failWith(0, state.failedAt, thrown);
  }
  let validationErrors = outcome.ok ? outcome.validationErrors : [];
  if (outcome.ok && options.validate) {
    // The traced parser keeps no arrays, so it has no infoset to validate.
    const plain = await compile({ ...options, only: ["parse"], onWarning: undefined });
    const validated = plain.safeParse(data, { ...runOptions, validate: true });
    if (validated.ok) validationErrors = validated.validationErrors;
  }
  return {
    root: describeSteps(recorder.finish(), tracedTerms(translation.program)),
    error,
    validationErrors,
    warnings,
    sources: [...sources],
  };
}
