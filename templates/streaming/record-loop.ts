import { holdsNullIfBad } from "../../generator/analysis/effects.js";
import { canVanish } from "../../generator/terms/traits.js";
import {
  code,
  ifUsed,
  joined,
  Local,
  rt,
  runtimeType,
  type Code,
  type Operand,
} from "../code/code.js";
import { all, any, not } from "../code/conditions.js";
import { dataAt, type Place, type Sink } from "../context/place.js";
import { mayEndAt } from "../framing/bad-values.js";
import { parseOccurrence } from "../structure/parse-element.js";
import type { LoopBounds, RecordLoop, Turn } from "../structure/records.js";
import { apart, generatorOf } from "../structure/sequel.js";
import { declareRecordProbes, endByProbes } from "./probes.js";
import { findRecordEnd } from "./record-ends.js";
import { continueAt, pauseAt, Rest, type RouteArray } from "./rehearsals.js";

/*
 * The loop over a cursor's records. It asks the cursor before it accepts a doubtful one, and before
 * it ends. See cursors/resumable.ts in the runtime.
 */

/** Whether a record can parse and yet not end at a delimiter, which then is no part of it. */
function needsSeparatorAfter({ element, membership: { separators } }: RouteArray): boolean {
  const { content, framing } = element;
  const isScanned = content.kind === "simple" && content.length.kind === "delimited";
  const endsAtDelimiter = isScanned && !framing.terminator && framing.trailingSkipInBits === 0;
  return separators !== undefined && separators.position !== "postfix" && !endsAtDelimiter;
}

function hasSlack({ state }: Place): Code {
  return code`${state}.notes !== undefined && ${rt.slackAfter}(${state})`;
}

/** Declares the plain parser for each record after the first. */
function declareStep(array: RouteArray, sink: Sink, { hasMore, seen }: LoopBounds): Local {
  const { place: outer, element, occurrences, membership } = array;
  const { out, state, frame, position } = outer;
  const { separators } = membership;
  const step = new Local("step");
  const exit = () => out.line(code`return ${rt.NOTHING};`);
  const body = () => {
    const place = occurrences.next(
      outer.with({ infoset: sink, waits: false, exit, ...dataAt(frame, false) }),
    );
    let value!: Operand;
    sink.record(place, exit, () => {
      out.if(not(hasMore), exit);
      const before = out.constant("before", position);
      if (separators && separators.position !== "postfix") separators.process(place);
      const start = out.constant("start", position);
      const occasion = {
        isRequired: code`${occurrences.count} < ${element.occurs.min}`,
        attach: occurrences.attach(place),
      };
      const isTried = seen !== undefined && holdsNullIfBad(element);
      if (isTried) {
        const mayEnd = mayEndAt(place, element, before);
        const isOptional = element.occurs.kind === "parsed" || code`!(${occasion.isRequired})`;
        out.if(all(isOptional, mayEnd), () => out.line(code`${state}.unresolved = 1;`));
      }
      ({ value } = parseOccurrence(place, element, occasion));
      if (isTried) out.line(code`${state}.unresolved = 0;`);
      out.if(
        any(code`${position} === ${start}`, canVanish(element) && code`${value} === undefined`),
        exit,
      );
      separators?.after(place);
      const isUnended = code`!${rt.endsRecord}(${state}, ${place.scope}, ${position})`;
      out.if(needsSeparatorAfter(array) && isUnended, exit);
      out.if(code`${state}.starved`, exit);
      out.if(all(place.plan.records.slackTerms().size > 0, hasSlack(place)), exit);
    });
    occurrences.append(place, value);
    if (seen) out.lineIfUsed(seen, code`${seen}++;`);
    if (!sink.outputType) out.line(code`${state}.record = ${value};`);
    out.line(code`return ${position};`);
  };
  out.block(code`const ${step} = (${position}: number): number =>`, body, code`;`);
  return step;
}

export class RecordsLoop implements RecordLoop {
  readonly #array: RouteArray;
  readonly #rest: Rest;
  readonly #stepSink: Sink;
  #step: Local | undefined;
  #probes: Local | undefined;
  /** Where the record at hand began, with its separator. */
  #start: Operand = 0;

  constructor(array: RouteArray, stepSink: Sink) {
    this.#array = array;
    this.#stepSink = stepSink;
    this.#rest = new Rest(array);
  }

  start(bounds: LoopBounds, hasStep: boolean): void {
    const { place, occurrences, membership } = this.#array;
    const { out, state } = place;
    if (hasStep) this.#step = declareStep(this.#array, this.#stepSink, bounds);
    if (place.plan.records.areInOneArray) {
      const count = new Local("count");
      const seek = out.capture(() => {
        for (const counter of [occurrences.count, bounds.seen])
          if (counter) out.assign(counter, count);
        membership.separators?.noteStarted(place);
      });
      out.line(code`${state}.seekRecord = (${ifUsed(count, code`${count}`)}) => {\n${seek}};`);
    }
    pauseAt(place);
  }

  pause(place: Place): void {
    pauseAt(place);
  }

  confirm(place: Place, value: Operand): void {
    if (place.plan.records.slackTerms().size > 0) this.#checkSlack(place);
    if (!needsSeparatorAfter(this.#array)) return;
    const { out, state, scope, position } = place;
    const { element, occurrences, membership } = this.#array;
    const isAtEnd = code`${rt.endsRecord}(${state}, ${scope}, ${position})`;
    out.if(code`!${place.decided("isEnded", isAtEnd, code`boolean`)}`, () => {
      occurrences.put(place, value);
      out.line(code`${state}.recordEnd = ${position};`);
      const answer = code`(yield { reason: "unended", rest: ${this.#rest.from(true)} })`;
      const expected = membership.separators!.describe("after");
      place.with({ term: element }).failIf(code`${answer} < 0`, expected);
    });
  }

  #checkSlack(outer: Place): void {
    const place = outer.with({ term: this.#array.element });
    const { out, state, position } = place;
    out.if(hasSlack(place), () => {
      const operands = joined([state, this.#start, position, this.#probes]);
      const next = out.result("next", code`yield* ${rt.findSwallowed}(${operands})`);
      const failure = code`${rt.failTooLong}(${joined([state, place.site(), position, next])})`;
      out.if(code`${next} >= 0`, () => place.exit(failure));
    });
  }

  deliver(place: Place, value: Operand): void {
    const { out, state, position } = place;
    out.line(code`${state}.record = ${value};`);
    out.line(code`${state}.recordEnd = ${position};`);
    out.line(code`${state}.unresolved = 0;`);
    place.moveTo(code`yield ${this.#step ?? code`() => ${rt.NOTHING}`}`);
  }

  write({ hasMore, seen }: LoopBounds, turn: Turn): void {
    const { place, element } = this.#array;
    const { out, state } = place;
    const findEnd = this.#declareFindEnd();
    out.loop("records", true, (leave) => {
      const reason = new Local("reason");
      out.line(code`let ${reason} = "ended" as ${runtimeType("ArrayStop")}["reason"];`);
      this.#start = out.constant("recordStart", place.position);
      const seenBefore = seen && out.constant("seenBefore", seen);
      const attempt = (stop: Code) => {
        const stopAs = (why: string, failure?: Code) => {
          if (failure) out.line(code`${failure};`);
          out.line(code`${reason} = ${why};`);
          out.line(stop);
        };
        out.if(not(hasMore), () => stopAs("full"));
        const exit = (failure?: Code) => stopAs("failed", failure);
        turn(place.with({ exit }), seen ? stop : leave, code`continue;`);
        out.line(code`continue;`);
      };
      const thrown = new Local("thrown");
      const site = place.with({ term: element }).site();
      const handler = code`${rt.failRecord}(${state}, ${site}, ${thrown});\n${reason} = "failed";\n`;
      out.block(
        code`try`,
        () => out.labelled("turn", attempt),
        code` catch (${thrown}) {\n${handler}}`,
      );
      out.if(code`${rt.passesOverBadRecords}(${state})`, () => {
        if (seen) out.assign(seen, seenBefore!);
        continueAt(place, out.result("next", code`yield ${this.#stop(reason, findEnd, seen)}`));
      });
      out.if(code`${reason} === "failed"`, () => place.exit());
      out.line(leave);
    });
  }

  #declareFindEnd(): Local | undefined {
    const { place, element, occurrences, membership } = this.#array;
    if (!place.plan.records.end()) return undefined;
    if (place.plan.records.doubtsLengths()) {
      this.#probes = declareRecordProbes(this.#array, this.#rest);
      return place.out.constant("findEnd", endByProbes(place, this.#probes));
    }
    const inside = apart(occurrences.next(place));
    return place.out.constant(
      "findEnd",
      generatorOf(place, () => findRecordEnd(inside, element, membership.separators)),
    );
  }

  #stop(reason: Local, findEnd: Local | undefined, seen: Local | undefined): Code {
    const { place, occurrences, membership } = this.#array;
    const { sequel, started } = this.#rest;
    const pass = place.out.capture(() => {
      occurrences.passOver(place);
      if (seen) place.out.lineIfUsed(seen, code`${seen}++;`);
      membership.separators?.notePresent(place);
    });
    const members = [
      code`reason: ${reason}`,
      code`rest: ${this.#rest.from(false)}`,
      code`enclosure: ${sequel.enclosure}`,
      code`index: ${occurrences.places} + 1`,
      started && code`mayBeEmpty: !${started}`,
      findEnd && code`findEnd: ${findEnd}`,
      code`passOver() {\n${pass}}`,
    ];
    return code`{\n${joined(members, ",\n")},\n}`;
  }
}
