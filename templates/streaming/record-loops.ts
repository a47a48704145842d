import { confines } from "../../generator/analysis/effects.js";
import { isOpaque } from "../../generator/analysis/skimming.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import { code, joined, Local, rt, runtimeType, type Code, type Operand } from "../code/code.js";
import { isOnRoute, isRecord, type Collector } from "../sinks/collector.js";
import { parseOccurrence } from "../structure/element.js";
import type { Place } from "../context/frame.js";
import { findBlockEnd, findRecordEnd, recordEndOf } from "./record-ends.js";
import { needsSeparatorAfter, pause } from "./records.js";
import type { Membership } from "../framing/separators.js";
import { apart, generatorOf, sequelOf, type Sequel } from "../structure/sequel.js";
import { all, any, not } from "../code/writer.js";

/*
 * The loops over the records, and over the blocks or optional elements that hold them. They ask
 * the cursor before they accept a doubtful record, and before they end. See parse/resumable.ts.
 */

/** Writes one turn of a loop. `leave` ends the array, and `next` starts another turn. */
export type Turn = (place: Place, leave: Code, next: Code) => void;

export interface LoopBounds {
  readonly hasMore: Operand;
  /** Counts occurrences, absent and bad ones too. Only a loop that finds them by trying has it. */
  readonly seen?: Local;
}

/** An array, or an optional element, on the way to the records. */
export class RouteLoop {
  readonly #place: Place;
  readonly #element: ElementTerm;
  readonly #collector: Collector;
  readonly #membership: Membership;
  readonly #sequel: Sequel;
  /** Whether an infix separator must come before whatever is next, if that is not yet known. */
  readonly #started: Local | undefined;
  /** The function that parses what follows the array. */
  readonly #after: Local;

  static of(place: Place, element: ElementTerm, collector: Collector, membership: Membership) {
    const isWanted = isOnRoute(place, element) && sequelOf(place);
    return isWanted ? new RouteLoop(place, element, collector, membership) : undefined;
  }

  constructor(place: Place, element: ElementTerm, collector: Collector, membership: Membership) {
    this.#place = place;
    this.#element = element;
    this.#collector = collector;
    this.#membership = membership;
    this.#sequel = sequelOf(place)!;
    const leads = membership.separators?.leads;
    this.#started = leads instanceof Local ? leads : undefined;
    const [count, started] = [new Local("count"), this.#started && new Local("started")];
    const after = generatorOf(
      place,
      () => collector.asIfFinished(apart(place), count, () => this.#sequel.write(started)),
      [count, code`number`],
      ...(started ? [[started, code`boolean`] as const] : []),
    );
    this.#after = place.out.constant(`${element.name}Sequel`, after);
  }

  /** A rehearsal of what follows, if the array ends here. */
  #rest(includesCurrent: boolean): Code {
    const { count } = this.#collector;
    const operands = includesCurrent
      ? [code`${count} + 1`, this.#started && true]
      : [count, this.#started];
    return code`${this.#after}(${joined([this.#place.position, ...operands])})`;
  }

  /** Comes after a record. If no separator is next, the array must end there and the rest parse. */
  confirm(place: Place, value: Operand): void {
    const { out, state, scope, position } = place;
    const { separators } = this.#membership;
    if (!isRecord(this.#place, this.#element)) return;
    if (!needsSeparatorAfter(this.#element, separators)) return;
    const isAtEnd = code`${rt.endsRecord}(${state}, ${scope}, ${position})`;
    out.if(code`!${place.decided("isAtEnd", isAtEnd, code`boolean`)}`, () => {
      this.#collector.put(place, value);
      out.line(code`${state}.recordEnd = ${position};`);
      const answer = code`(yield { reason: "unended", rest: ${this.#rest(true)} })`;
      const expected = `${separators!.description} after ${this.#element.name}`;
      place.with({ term: this.#element }).failIf(code`${answer} < 0`, expected);
    });
  }

  write(bounds: LoopBounds, turn: Turn): void {
    const place = this.#place;
    place.out.labelled("occurrences", (leave) => {
      if (isRecord(place, this.#element)) return this.#writeRecords(bounds, leave, turn);
      if (!this.#collector.repeats) return this.#writeBlock(bounds, leave, leave, turn);
      const { hasMore } = bounds;
      place.out.block(hasMore === true ? code`for (;;)` : code`while (${hasMore})`, () => {
        // Inside an element of specified length the cursor cannot drop what it has read.
        const isBetween = code`${this.#collector.count} > 0 && ${place.state}.box < 0`;
        place.out.if(confines(this.#element) && isBetween, () => pause(place));
        this.#writeBlock(bounds, leave, code`continue;`, turn);
      });
    });
  }

  #writeRecords({ hasMore, seen }: LoopBounds, leave: Code, turn: Turn): void {
    const place = this.#place;
    const { out, state } = place;
    const findEnd = this.#declareFindEnd();
    out.block(code`for (;;)`, () => {
      const reason = new Local("reason");
      out.line(code`let ${reason} = "ended" as ${runtimeType("ArrayStop")}["reason"];`);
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
      const site = place.with({ term: this.#element }).site();
      const handler = code`${rt.failRecord}(${state}, ${site}, ${thrown});\n${reason} = "failed";\n`;
      const body = () => out.labelled("turn", attempt);
      out.block(code`try`, body, code` catch (${thrown}) {\n${handler}}`);
      out.if(code`${rt.passesOverBadRecords}(${state})`, () => {
        if (seen) out.assign(seen, seenBefore!);
        const next = out.result("next", code`yield ${this.#stop(reason, findEnd, seen)}`);
        this.#continueAt(next);
      });
      out.if(code`${reason} === "failed"`, () => place.exit());
      out.line(leave);
    });
  }

  #declareFindEnd(): Local | undefined {
    const place = this.#place;
    if (!recordEndOf(place.program)) return undefined;
    const inside = apart(this.#collector.next(place));
    const body = () => findRecordEnd(inside, this.#element, this.#membership.separators);
    return place.out.constant("findEnd", generatorOf(place, body));
  }

  #stop(reason: Local, findEnd: Local | undefined, seen: Local | undefined): Code {
    const place = this.#place;
    const pass = place.out.capture(() => {
      this.#collector.passOver(place);
      if (seen) place.out.lineIfUsed(seen, code`${seen}++;`);
      this.#membership.separators?.notePresent(place);
    });
    const members = [
      code`reason: ${reason}`,
      code`rest: ${this.#rest(false)}`,
      code`enclosure: ${this.#sequel.enclosure}`,
      code`index: ${this.#collector.places} + 1`,
      this.#started && code`mayBeEmpty: !${this.#started}`,
      findEnd && code`findEnd: ${findEnd}`,
      code`passOver() {\n${pass}}`,
    ];
    return code`{\n${joined(members, ",\n")},\n}`;
  }

  #writeBlock({ seen }: LoopBounds, leave: Code, next: Code, turn: Turn): void {
    const place = this.#place;
    const { out, state } = place;
    const write = () => this.#writeAfterBlock(apart(place));
    if (!seen) return turn(place.with({ sequel: { ...this.#sequel, write } }), leave, next);
    const alternative = code`{ start: ${rt.snapshotOf}(${state}), rest: ${this.#restWithout()} }`;
    const without = out.constant(
      "without",
      code`${rt.passesOverBadRecords}(${state}) ? ${alternative} : undefined`,
    );
    out.labelled("turn", (stop) => {
      turn(place.with({ sequel: { ...this.#sequel, write, alternative: without } }), stop, next);
      out.line(next);
    });
    out.if(code`${rt.passesOverBadRecords}(${state})`, () => this.#askAtLastBlock());
    out.line(leave);
  }

  /** A rehearsal of what follows if the block at hand fails. Between separators it may be absent. */
  #restWithout(): Code {
    const place = apart(this.#place);
    const { out, state, position, scope } = place;
    const { separators } = this.#membership;
    if (!separators || separators.policy === "anyEmpty") return this.#rest(false);
    const body = () => {
      const start = out.variable("start", position);
      out.if(separators.leads, () => out.assign(start, separators.match(place)));
      // Daffodil takes it for absent whenever it fails before it has read anything.
      const isUnread =
        place.program.analysis.tunables.daffodilCompatibility &&
        code`${start} === ${state}.recordEnd`;
      const isAtEnd = code`${scope}.endsAt(${state}, ${start})`;
      const isEmpty = code`${all(code`${start} >= 0`, any(isUnread, isAtEnd))}`;
      out.if(place.decided("isEmpty", isEmpty, code`boolean`), () =>
        out.line(code`return ${rt.FITS};`),
      );
      out.line(code`return yield* ${this.#rest(false)};`);
    };
    return code`(${generatorOf(place, body)})(${position})`;
  }

  #askAtLastBlock(): void {
    const [place, element] = [this.#place, this.#element];
    const { out, state, position } = place;
    const canSkip = element.isArray && isOpaque(element) && !this.#membership.separators;
    const findEnd = () => findBlockEnd(apart(this.#collector.next(place)), element);
    const members = [
      code`reason: "blocks"`,
      code`rest: ${this.#rest(false)}`,
      code`enclosure: ${this.#sequel.enclosure}`,
      code`index: ${element.isArray ? code`${this.#collector.count} + 1` : 0}`,
      canSkip ? code`findEnd: ${generatorOf(place, findEnd)}` : undefined,
    ];
    out.line(code`${state}.recordEnd = ${position};`);
    const next = out.result("next", code`yield {\n${joined(members, ",\n")},\n}`);
    if (canSkip) this.#continueAt(next);
  }

  #continueAt(next: Local): void {
    const place = this.#place;
    place.out.if(code`${next} >= 0`, () => {
      place.moveTo(next);
      place.out.line(code`continue;`);
    });
  }

  /** The sequel of one occurrence. A block that something has closed needs no further proof. */
  #writeAfterBlock(place: Place): void {
    const { out, state, position } = place;
    this.#membership.separators?.after(place);
    if (this.#collector.repeats) {
      out.if(code`${position} > ${state}.recordEnd`, () => out.line(code`return ${rt.FITS};`));
      const another = out.constant(
        "another",
        generatorOf(place, () => this.#startAnother(place)),
      );
      const verdict = code`(yield* ${rt.rehearse}(${state}, ${another}(${position})))`;
      out.if(code`${verdict} === ${rt.FITS}`, () => out.line(code`return ${rt.FITS};`));
    }
    out.line(code`return yield* ${this.#rest(true)};`);
  }

  /** Parses the next block as far as its records. If it is known to be one, its faults are its own. */
  #startAnother(outer: Place): void {
    const { out, state, position } = outer;
    const { separators, initiatedIn } = this.#membership;
    const fits = () => out.line(code`return ${rt.FITS};`);
    out.line(code`${state}.unresolved = 1;`);
    if (separators && separators.position !== "postfix") separators.process(outer);
    const isKnown = code`${state}.aborted || ${state}.unresolved === 0`;
    const place = this.#collector.afterNext(outer).with({
      route: this.#place.route,
      sequel: { enclosure: this.#sequel.enclosure, write: fits },
      exit: () => out.line(code`return ${isKnown} ? ${rt.FITS} : ${rt.NOTHING};`),
    });
    const onInitiated = initiatedIn && (() => out.line(code`${state}.discriminate();`));
    parseOccurrence(place, this.#element, { isRequired: true, onInitiated });
    out.line(code`return ${position} > ${state}.recordEnd ? ${rt.FITS} : ${rt.NOTHING};`);
  }
}
