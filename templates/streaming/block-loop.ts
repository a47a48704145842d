import { confines } from "../../generator/analysis/effects.js";
import { isOpaque } from "../../generator/analysis/skimming.js";
import { hasStatedLength } from "../../generator/analysis/stated-lengths.js";
import { code, joined, Local, rt, type Code } from "../code/code.js";
import { all, any } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import { endsAt } from "../expressions/settings.js";
import { parseOccurrence } from "../structure/parse-element.js";
import type { LoopBounds, RecordLoop, Turn } from "../structure/records.js";
import { apart, generatorOf, withSequel } from "../structure/sequel.js";
import { declareProbes, endByProbes } from "./probes.js";
import { findBlockEnd } from "./record-ends.js";
import { continueAt, pauseAt, Rest, type RouteArray } from "./rehearsals.js";

/** The loop over the blocks, or the optional element, that a cursor's records are in. */
export class BlocksLoop implements RecordLoop {
  readonly #array: RouteArray;
  #declared: Rest | undefined;

  constructor(array: RouteArray) {
    this.#array = array;
  }

  get #rest(): Rest {
    return this.#declared!;
  }

  start(): void {
    this.#declared = new Rest(this.#array);
  }

  confirm(): void {}
  deliver(): void {}
  pause(): void {}

  write(bounds: LoopBounds, turn: Turn): void {
    const { place, element, occurrences } = this.#array;
    const { out, state } = place;
    if (!occurrences.repeats)
      return out.labelled("occurrence", (leave) => this.#writeBlock(bounds, leave, leave, turn));
    out.loop("blocks", bounds.hasMore, (leave) => {
      // Inside an element of specified length the cursor cannot drop what it has read.
      const isBetween = code`${occurrences.count} > 0 && ${state}.box < 0`;
      if (place.plan.records.splitBlocks === element)
        out.if(isBetween, () => this.#offerEnd(bounds));
      else out.if(confines(element) && isBetween, () => pauseAt(place));
      this.#writeBlock(bounds, leave, code`continue;`, turn);
    });
  }

  /** A pause at which a cursor can end its part of a file, or skip to the start of one. */
  #offerEnd({ seen }: LoopBounds): void {
    const { place, occurrences } = this.#array;
    const count = new Local("count");
    const seek = place.out.capture(() => {
      for (const counter of [occurrences.count, seen])
        if (counter) place.out.assign(counter, count);
    });
    pauseAt(place, code`${rt.blockEnd}(${occurrences.count}, (${count}) => {\n${seek}})`);
  }

  #writeBlock({ seen }: LoopBounds, leave: Code, next: Code, turn: Turn): void {
    const { place } = this.#array;
    const { out, state } = place;
    const sequel = { ...this.#rest.sequel, write: () => this.#writeAfterBlock(apart(place)) };
    if (!seen) return turn(withSequel(place, sequel), leave, next);
    const rehearsal = code`{ start: ${rt.snapshotOf}(${state}), rest: ${this.#restWithout()} }`;
    const alternative = out.constant(
      "without",
      code`${rt.passesOverBadRecords}(${state}) ? ${rehearsal} : undefined`,
    );
    out.labelled("turn", (stop) => {
      turn(withSequel(place, { ...sequel, alternative }), stop, next);
      out.line(next);
    });
    out.if(code`${rt.passesOverBadRecords}(${state})`, () => this.#askAtLastBlock());
    out.line(leave);
  }

  /** A rehearsal of what follows if the block at hand fails. Between separators it may be absent. */
  #restWithout(): Code {
    const place = apart(this.#array.place);
    const { out, state, position } = place;
    const { separators } = this.#array.membership;
    if (!separators || separators.policy === "anyEmpty") return this.#rest.from(false);
    const body = () => {
      const start = out.assignable("start", position);
      out.if(separators.leads, () => out.assign(start, separators.match(place)));
      // Daffodil takes it for absent whenever it fails before it has read anything.
      const isUnread =
        place.plan.tunables.daffodilCompatibility && code`${start} === ${state}.recordEnd`;
      const isAtEnd = endsAt(place, start);
      const isEmpty = code`${all(code`${start} >= 0`, any(isUnread, isAtEnd))}`;
      out.if(place.decided("isEmpty", isEmpty, code`boolean`), () =>
        out.line(code`return ${rt.FITS};`),
      );
      out.line(code`return yield* ${this.#rest.from(false)};`);
    };
    return code`(${generatorOf(place, body)})(${position})`;
  }

  #askAtLastBlock(): void {
    const { place, element, occurrences, membership } = this.#array;
    const { out, state, position } = place;
    const canSkip = element.isArray && isOpaque(element) && !membership.separators;
    const members = [
      code`reason: "blocks"`,
      code`rest: ${this.#rest.from(false)}`,
      code`enclosure: ${this.#rest.sequel.enclosure}`,
      code`index: ${element.isArray ? code`${occurrences.count} + 1` : 0}`,
      canSkip ? code`findEnd: ${this.#findEnd()}` : undefined,
    ];
    out.line(code`${state}.recordEnd = ${position};`);
    const next = out.result("next", code`yield {\n${joined(members, ",\n")},\n}`);
    if (canSkip) continueAt(place, next);
  }

  /** A function that finds the end of a block which is bad before its first record. */
  #findEnd(): Code {
    const { place, element, occurrences } = this.#array;
    const { out, state, position, infoset } = place;
    const skim = generatorOf(place, () => findBlockEnd(apart(occurrences.next(place)), element));
    if (!hasStatedLength(element)) return skim;
    const write = () => out.line(code`return ${rt.FITS};`);
    const block = generatorOf(place, () => {
      const inside = this.#afterNext(apart(place)).with({ infoset });
      const sequel = { enclosure: this.#rest.sequel.enclosure, write };
      parseOccurrence(withSequel(inside, sequel), element, { isRequired: true });
      out.line(code`return ${position};`);
    });
    const parse = code`(start) => ${rt.probeBlock}(${state}, (${block})(start))`;
    return endByProbes(place, declareProbes(place, this.#rest, { parse, skim }));
  }

  /** The sequel of one occurrence. A block that something has closed needs no further proof. */
  #writeAfterBlock(place: Place): void {
    const { out, state, position } = place;
    const fits = () => out.line(code`return ${rt.FITS};`);
    this.#array.membership.separators?.after(place);
    if (this.#array.occurrences.repeats) {
      out.if(code`${position} > ${state}.recordEnd`, fits);
      const another = out.constant(
        "another",
        generatorOf(place, () => this.#startAnother(place, fits)),
      );
      out.if(code`(yield* ${rt.rehearse}(${state}, ${another}(${position}))) === ${rt.FITS}`, fits);
    }
    out.line(code`return yield* ${this.#rest.from(true)};`);
  }

  /** The place for the occurrence after the one at hand, with objects of its own. */
  #afterNext(place: Place): Place {
    const {
      element,
      occurrences: { count, keepsAll },
    } = this.#array;
    if (!element.isArray) return place.with({ slot: code`${count} + 1` });
    return place.with({ occursIndex: code`${count} + 2`, slot: keepsAll ? code`${count} + 1` : 1 });
  }

  /** Parses the next block as far as its records. If it is known to be one, its faults are its own. */
  #startAnother(outer: Place, fits: () => void): void {
    const { out, state, position } = outer;
    const {
      element,
      membership,
      place: { infoset },
    } = this.#array;
    const { separators, initiatedIn } = membership;
    out.line(code`${state}.unresolved = 1;`);
    if (separators && separators.position !== "postfix") separators.process(outer);
    const isKnown = code`${state}.aborted || ${state}.unresolved === 0`;
    const exit = () => out.line(code`return ${isKnown} ? ${rt.FITS} : ${rt.NOTHING};`);
    const sequel = { enclosure: this.#rest.sequel.enclosure, write: fits };
    const place = withSequel(this.#afterNext(outer).with({ infoset, exit }), sequel);
    const onInitiated = initiatedIn && (() => out.line(code`${rt.discriminate}(${state});`));
    parseOccurrence(place, element, { isRequired: true, onInitiated });
    out.line(code`return ${position} > ${state}.recordEnd ? ${rt.FITS} : ${rt.NOTHING};`);
  }
}
