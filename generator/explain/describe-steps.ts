import { DfdlError } from "../../runtime-min/core/errors.js";
import {
  CUT_SHORT,
  lacksData,
  lastFailure,
  positionOfFailure,
} from "../../runtime-min/core/report.js";
import type { Source } from "../../runtime-min/core/parse-state.js";
import type { TraceStep } from "../../runtime-min/parse/trace.js";
import { pathOfSites } from "../../runtime-min/core/sites.js";
import type { Traced } from "../../templates/sinks/trace.js";
import type { Term } from "../terms/term.js";
import { takeErrors } from "./invalid-paths.js";
import { notesOf } from "./recorder.js";
import type { DataBuffer, Finding, Step, StepFailure } from "./steps.js";

/* Joins what a parser told with what the schema says. */

interface Context {
  readonly path: string;
  readonly isHidden: boolean;
  readonly layer: string | undefined;
  /** Neither it nor a step around it was given up. */
  readonly isParsed: boolean;
}

/** Where the data ends that a step failed for lack of. */
function endOfShortStep(step: TraceStep): number | undefined {
  const { failure } = notesOf(step);
  if (!failure || !lacksData(failure) || failure.failedSource !== step.source) return undefined;
  const end = failure.failedBox < 0 ? failure.available : failure.failedBox;
  return end > step.start ? end : undefined;
}

/** Comes after the same for the step's children. */
function findingsOf(step: TraceStep, isElement: boolean): Finding[] {
  const { findings = [], invalid } = notesOf(step);
  const errors = invalid && isElement ? takeErrors(invalid) : [];
  return [...findings, ...errors.map((error) => ({ kind: "invalid" as const, error }))];
}

function bitOrderOf(term: Term): boolean {
  const isEnumeration = term.kind === "element" && term.content.kind === "enumeration";
  return (isEnumeration ? term.content.rep : term).framing.leastSignificantBitFirst ?? false;
}

export function describeSteps(root: TraceStep, terms: readonly Traced[]): Step {
  const buffers = new Map<Source, DataBuffer>();
  const bufferOf = (source: Source, layer: string | undefined) => {
    if (!buffers.has(source)) buffers.set(source, { layer, bytes: source.bytes });
    return buffers.get(source)!;
  };

  function failureOf(step: TraceStep, { path, layer }: Context): StepFailure | undefined {
    const { failure, isCause = false } = notesOf(step);
    if (!failure) return undefined;
    // A separator, or a count of occurrences, fails before its element has a step.
    const inner = pathOfSites(failure.sites, failure.trail);
    const { kind, name } = terms[step.term.id]!;
    const isOwn =
      inner === "/" || (kind !== "branch" && failure.sites[failure.trail[0]!]![0] === name);
    const bare = lastFailure(failure, { bitPosition: 0 }, false);
    // Whole data, too, ends before the occurrence after the last.
    const reason = isCause ? bare.reason : bare.reason.replace(CUT_SHORT, "");
    const bitPosition = bare.byteOffset! * 8 + bare.bitOffset!;
    const details = { ...bare, bitPosition, path: isOwn ? path : path + inner };
    const error = new DfdlError(bare.kind, reason, details);
    const buffer = bufferOf(failure.failedSource, layer);
    return { error, isCause, buffer, bitPosition: positionOfFailure(failure) };
  }

  function describe(step: TraceStep, outer: Context): Step {
    const traced = terms[step.term.id]!;
    const { kind, name, term } = traced;
    const buffer = bufferOf(step.source, outer.layer);
    const content = kind !== "branch" && term.kind === "element" ? term.content : undefined;
    const isSimple = content !== undefined && content.kind !== "complex";
    const index = step.index || undefined;
    const context = {
      path: kind === "element" ? `${outer.path}/${name}${index ? `[${index}]` : ""}` : outer.path,
      isHidden: outer.isHidden || term.hidden,
      layer: kind === "layer" ? name : outer.layer,
      isParsed: outer.isParsed && step.outcome === "parsed",
    };
    const [start, end] = step.content ?? [step.start, step.end ?? endOfShortStep(step)];
    const children = step.children.map((child) => describe(child, context));
    const described: Step = {
      kind,
      serial: step.serial,
      name,
      index,
      outcome: step.outcome!,
      branch:
        traced.kind === "branch"
          ? {
              number: traced.choice.children.indexOf(term) + 1,
              of: traced.choice.children.length,
              isByKey: traced.choice.dispatch !== undefined,
            }
          : undefined,
      isHidden: context.isHidden,
      isCalculated: content?.kind === "calculated",
      buffer,
      bitPosition: start,
      lengthInBits: end === undefined ? undefined : end - start,
      isLeastSignificantBitFirst: bitOrderOf(term),
      value: isSimple || step.value === null ? (step.value as Step["value"]) : undefined,
      isSimple,
      failure: failureOf(step, context),
      findings: findingsOf(step, kind === "element" && context.isParsed),
      location: term.location,
      omittedBefore: notesOf(step).omittedBefore ?? 0,
      children,
    };
    const [only] = children;
    const isOneElement =
      kind === "branch" && term.kind === "element" && term.occurs.kind === "once";
    if (!isOneElement || !only || described.failure) return described;
    const { branch, outcome, omittedBefore } = described;
    const findings = [...only.findings, ...described.findings];
    return { ...only, branch, outcome, omittedBefore, findings };
  }

  return describe(root, { path: "", isHidden: false, layer: undefined, isParsed: true });
}
