import { isFault } from "../../../runtime-min/core/errors.js";
import { startParse } from "../../../runtime-min/core/run-parser.js";
import { Trace, type TracedTerm, type TraceStep } from "../../../runtime-min/parse/trace.js";
import type { Traced } from "../../../templates/sinks/trace.js";
import { blobs, type Format } from "./format.js";
import { Refusal } from "./take-jobs.js";

/* Parses as far as one step, in memory that only the open steps' children take. */

/** A step to run to: the first that reaches a byte, or the next that a line of the schema makes. */
export type Target =
  | { readonly byte: number }
  | { readonly file: string; readonly line: number; readonly afterSerial: number };

interface Goal {
  /** Whether to stop as the step begins. */
  isEntered?(step: TraceStep): boolean;
  /** Whether to stop as the step ends, with the parser at that position. */
  isReached?(step: TraceStep, bitPosition: number): boolean;
}

const arrived = Symbol("arrived");

class Seeker extends Trace {
  /** From the document to the step that was sought. */
  way: readonly TraceStep[] | undefined;
  goal: Goal | undefined;

  override enter(term: TracedTerm, start: number, index?: number): void {
    // A layer may catch what is thrown, and let the parser go on.
    if (this.way) throw arrived;
    super.enter(term, start, index);
    if (this.goal?.isEntered?.(this.current)) this.#arrive(this.open);
  }

  protected closed(step: TraceStep): void {
    if (step.end !== undefined && this.goal?.isReached?.(step, step.end))
      this.#arrive([...this.open, step]);
    step.value = undefined;
    // The children of a branch or a layer count as those of the element around it.
    if (!step.term.isGroup || step.outcome !== "parsed") step.children = [];
  }

  protected failed(step: TraceStep): void {
    if (this.goal?.isReached?.(step, this.state.failedAt + 1)) this.#arrive(this.open);
  }

  #arrive(way: readonly TraceStep[]): never {
    this.way ??= [...way];
    throw arrived;
  }
}

/** The steps from the root to the first that meets the goal. Undefined if the parse ends first. */
export function runTo(format: Format, data: Uint8Array, goal: Goal): TraceStep[] | undefined {
  const state = startParse(format.traced, data, { blobs });
  const seeker = new Seeker(state);
  seeker.goal = goal;
  try {
    format.traced.parse(state, 0, { root: undefined });
  } catch (thrown) {
    if (thrown !== arrived && !isFault(thrown)) throw thrown;
  }
  return seeker.way?.slice(1);
}

/** The terms that start on a line, or else the simple element around it, or else the next ones. */
function termsAt(terms: readonly Traced[], file: string, line: number): Set<Traced> {
  const lineOf = ({ term }: Traced) => term.location.line;
  const inFile = terms.filter(({ term }) => term.location.file === file);
  const around = inFile.find(({ term }) => {
    const { line: first, end } = term.location;
    const isSimple = term.kind === "element" && term.content.kind !== "complex";
    return isSimple && first < line && line <= (end?.line ?? first);
  });
  const isOwn = inFile.some((each) => lineOf(each) === line);
  const later = inFile.map(lineOf).filter((each) => each >= line);
  const chosen = around && !isOwn ? lineOf(around) : Math.min(...later);
  return new Set(inFile.filter((each) => lineOf(each) === chosen));
}

/** The serial number of the step that a target names. */
export function seek(format: Format, data: Uint8Array, target: Target): number {
  if ("byte" in target) {
    const way = runTo(format, data, {
      isReached: ({ source }, bitPosition) =>
        source.layerPosition === undefined && bitPosition > target.byte * 8,
    });
    if (way) return way.at(-1)!.serial;
    throw new Refusal(`The parse never gets to byte ${target.byte}.`);
  }
  const { file, line, afterSerial } = target;
  const wanted = termsAt(format.terms, file, line);
  const way = runTo(format, data, {
    isEntered: ({ serial, term }) => serial > afterSerial && wanted.has(format.terms[term.id]!),
  });
  if (way) return way.at(-1)!.serial;
  const verb = afterSerial > 0 ? "does not come again" : "never comes";
  throw new Refusal(`The parse ${verb} to line ${line} of ${file}.`);
}
