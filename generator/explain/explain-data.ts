import { DfdlError } from "../../runtime-min/core/errors.js";
import type { Outcome, RunOptions } from "../../runtime-min/core/options.js";
import type { ParseState } from "../../runtime-min/core/parse-state.js";
import { startParse, type Parser } from "../../runtime-min/core/run-parser.js";
import { runTraced } from "../../runtime-min/parse/partial.js";
import type { Traced } from "../../templates/sinks/trace.js";
import { describeSteps } from "./describe-steps.js";
import { InvalidPaths } from "./invalid-paths.js";
import { Recorder, SilentTrace, type Window } from "./recorder.js";
import { defaultMaxSteps, type Explanation } from "./steps.js";

/** The code of one schema that explains data. */
export interface Explainer {
  /** The export of a module that has the part "trace" and no fast paths. */
  readonly traced: Parser<unknown>;
  /** What `tracedTerms` gives for that module. */
  readonly terms: readonly Traced[];
  /** With an ordinary module, facets are validated. The traced parser keeps no infoset for that. */
  readonly plain?:
    { safeParse(data: Uint8Array, options: RunOptions): Outcome<object> } | undefined;
}

export interface StepOptions extends Pick<RunOptions, "lengthInBits" | "limits"> {
  /**
   * Every step is given from the byte `from` on, until there are `maxSteps`. Elsewhere an array has
   * only its last occurrences, and those with failures.
   */
  readonly from?: number | undefined;
  readonly maxSteps?: number | undefined;
}

/** Nothing is stored, since a step has the bytes. */
const blobs: NonNullable<RunOptions["blobs"]> = {
  write: ({ length }) => `blob:${length}-bytes`,
  read: () => new Uint8Array(),
};

/** Uses no API of Node.js, so it also runs in a browser's worker. */
export function explainData(
  { traced, terms, plain }: Explainer,
  data: Uint8Array,
  options: StepOptions & Pick<Window, "fromSerial"> = {},
): Omit<Explanation, "sources"> {
  const { from = 0, fromSerial, maxSteps = defaultMaxSteps, lengthInBits, limits = {} } = options;
  const runOptions = { blobs, limits, ...(lengthInBits !== undefined && { lengthInBits }) };

  // The first parse learns what is wrong, so that the second can keep the way to it.
  let last!: ParseState;
  const warnings: DfdlError[] = [];
  const onWarning = (warning: DfdlError) => void warnings.push(warning);
  const outcome = runTraced(traced, data, { ...runOptions, onWarning }, (state) => {
    last = state;
    new SilentTrace(state);
  });
  const error = outcome.ok ? undefined : outcome.error;
  const cause = last.stopAtFailure || (error && !error.leftOver ? last.failures : undefined);
  const noted = outcome.ok ? outcome.validationErrors : [];
  const validated = outcome.ok && plain?.safeParse(data, { ...runOptions, validate: true });
  const validationErrors = validated && validated.ok ? validated.validationErrors : noted;
  const invalid = new InvalidPaths(validationErrors.slice(noted.length), terms);

  const state = startParse(traced, data, { ...runOptions, onWarning() {} });
  const recorder = new Recorder(
    state,
    { fromBitPosition: from * 8, fromSerial, maxSteps },
    { cause, invalid },
  );
  try {
    traced.parse(state, 0, { root: undefined });
  } catch (thrown) {
    // The first parse has reported it.
    state.failWith(0, state.failedAt, thrown);
  }
  try {
    const root = describeSteps(recorder.finish(outcome.ok), terms);
    return { root, error, validationErrors, warnings };
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown;
    throw new DfdlError(
      "limit",
      "the data is nested too deeply to explain; lower maxRecursionDepth",
    );
  }
}
