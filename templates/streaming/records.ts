import type { ElementTerm } from "../../generator/terms/term.js";
import { code, ifUsed, Local, rt, type Operand } from "../code/code.js";
import { isRecord, type Collector } from "../sinks/collector.js";
import { parseOccurrence } from "../structure/element.js";
import { dataAt, type Place } from "../context/frame.js";
import { hasOneRecordArray } from "./record-route.js";
import type { Separators } from "../framing/separators.js";
import { canVanish } from "../structure/simple.js";
import { any } from "../code/writer.js";

/* The occurrences that a cursor yields from inside one document. See parse/resumable.ts. */

export interface StepOptions {
  readonly separators: Separators | undefined;
  /** No more occurrences may follow. */
  readonly isFull: Operand;
  /** Counts occurrences, absent ones too. */
  readonly seen?: Local;
}

/** Whether a record can parse and yet not end at a delimiter, which then is no part of it. */
export function needsSeparatorAfter(element: ElementTerm, separators?: Separators): boolean {
  const { content, framing } = element;
  const isScanned = content.kind === "simple" && content.length.kind === "delimited";
  const endsAtDelimiter = isScanned && !framing.terminator && framing.trailingSkipInBits === 0;
  return separators !== undefined && separators.position !== "postfix" && !endsAtDelimiter;
}

/** Declares the plain parser for each record after the first. */
export function declareStep(
  outer: Place,
  element: ElementTerm,
  collector: Collector,
  options: StepOptions,
): Operand | undefined {
  if (!isRecord(outer, element)) return undefined;
  const { out, state, frame } = outer;
  const { separators, isFull, seen } = options;
  const [step, position] = [new Local("step"), new Local("position")];
  const exit = () => out.line(code`return ${rt.NOTHING};`);
  const body = () => {
    const place = collector.next(
      outer.with({ mode: "cursor", position, exit, ...dataAt(frame, "cursor") }),
    );
    out.if(isFull, exit);
    if (separators && separators.position !== "postfix") separators.process(place);
    const start = out.constant("start", position);
    const occasion = {
      isRequired: code`${collector.count} < ${element.occurs.min}`,
      attach: collector.attach(place),
    };
    const { value } = parseOccurrence(place.with({ route: [] }), element, occasion);
    out.if(
      any(code`${position} === ${start}`, canVanish(element) && code`${value} === undefined`),
      exit,
    );
    separators?.after(place);
    const isUnended = code`!${rt.endsRecord}(${state}, ${place.scope}, ${position})`;
    out.if(needsSeparatorAfter(element, separators) && isUnended, exit);
    out.if(code`${state}.starved`, exit);
    collector.add(place, value);
    if (seen) out.lineIfUsed(seen, code`${seen}++;`);
    out.line(code`${state}.record = ${value};`);
    out.line(code`return ${position};`);
  };
  out.block(code`const ${step} = (${position}: number): number =>`, body, code`;`);
  return step;
}

/** Lets the cursor know that no occurrence is under way. */
export function pause(place: Place): void {
  place.out.line(code`${place.state}.recordEnd = ${place.position};`);
  place.moveTo(code`yield () => ${rt.NOTHING}`);
}

export function pauseAtBoundary(place: Place, element: ElementTerm): void {
  if (isRecord(place, element)) pause(place);
}

/** Comes before the first occurrence. `counters` are those that a record adds to. */
export function startRecords(
  place: Place,
  element: ElementTerm,
  separators: Separators | undefined,
  counters: readonly Local[],
): void {
  const { out, state, program } = place;
  if (isRecord(place, element) && hasOneRecordArray(program)) {
    const count = new Local("count");
    const seek = () => {
      for (const counter of counters) out.assign(counter, count);
      separators?.noteStarted(place);
    };
    const body = out.capture(seek);
    out.line(code`${state}.seekRecord = (${ifUsed(count, code`${count}`)}) => {\n${body}};`);
  }
  pauseAtBoundary(place, element);
}

/** Hands an occurrence to the cursor. After that, nothing can be taken back. */
export function deliver(
  place: Place,
  element: ElementTerm,
  value: Operand,
  step: Operand | undefined,
): void {
  if (!isRecord(place, element)) return;
  const { out, state, position } = place;
  out.line(code`${state}.record = ${value};`);
  out.line(code`${state}.recordEnd = ${position};`);
  out.line(code`${state}.unresolved = 0;`);
  place.moveTo(code`yield ${step ?? code`() => ${rt.NOTHING}`}`);
}
