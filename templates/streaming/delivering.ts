import type { ElementTerm } from "../../generator/terms/term.js";
import { code, rt, type Local, type Operand } from "../code/code.js";
import type { Occurrences, Place, Sink } from "../context/place.js";
import type { Program } from "../context/program.js";
import type { Membership } from "../framing/separators.js";
import { Attached, Counted } from "../sinks/occurrences.js";
import { ReusedSink } from "../sinks/reused.js";
import type { RecordLoop, StreamingSink } from "../structure/records.js";
import { BlocksLoop } from "./block-loop.js";
import { RecordsLoop } from "./record-loop.js";

/** Records that no expression reads, or the blocks that hold them: each replaces the one before. */
class Latest extends Counted {
  override get keepsAll(): boolean {
    return false;
  }

  override finish(place: Place): void {
    if (place.needs(this.element, "counted"))
      place.out.line(code`${rt.standFor}(${this.items}, ${this.count});`);
  }
}

class LatestBlock extends Latest {
  override put({ out }: Place, value: Operand): void {
    out.line(code`${this.items}[0] = ${value};`);
  }

  override attach(place: Place): (value: Operand) => void {
    return (value) => this.put(place, value);
  }
}

/** Records that expressions read. A bad one is left out, since they would find it there. */
class KeptRecords extends Attached {
  readonly #leftOut: Local;

  constructor(place: Place, element: ElementTerm, items: Local) {
    super(place, element, items);
    this.#leftOut = place.out.variable("leftOut", 0);
  }

  override get places(): Operand {
    return code`${this.count} + ${this.#leftOut}`;
  }

  override attach(place: Place): ((value: Operand) => void) | undefined {
    return place.needs(this.element, "reentered") ? super.attach(place) : undefined;
  }

  override passOver({ out }: Place): void {
    out.line(code`${this.#leftOut}++;`);
  }
}

/** A cursor's sink on the way to the records, which it hands out one by one. */
export class DeliveringSink extends ReusedSink implements StreamingSink {
  /** From the element at hand down to the records. */
  readonly #route: readonly ElementTerm[];
  readonly #plain: ReusedSink;
  readonly #inner: Sink;
  /** Where the plain parser puts each record after the first. */
  readonly stepSink: Sink;

  constructor(
    program: Program,
    plain: ReusedSink,
    route: readonly ElementTerm[],
    stepSink: Sink = plain,
  ) {
    super(program, plain, stepSink.file);
    this.#route = route;
    this.#plain = plain;
    this.stepSink = stepSink;
    this.#inner =
      route.length > 1 ? new DeliveringSink(program, plain, route.slice(1), stepSink) : plain;
  }

  override verb(waits: boolean): string {
    return this.stepSink.verb(waits);
  }

  get outputType(): Operand | undefined {
    return this.stepSink.outputType;
  }

  override get leadsTo(): ElementTerm {
    return this.#route[0]!;
  }

  override get plain(): Sink {
    return this.#plain;
  }

  override inside(element: ElementTerm): Sink {
    return element === this.leadsTo ? this.#inner : this.#plain;
  }

  override occurrences(place: Place, element: ElementTerm, isInterleaved = false): Occurrences {
    if (element !== this.leadsTo) return super.occurrences(place, element, isInterleaved);
    if (!element.isArray) return this.attachedOptional(place, element, isInterleaved);
    const isRecord = this.#route.length === 1;
    if (isRecord && place.needs(element, "read")) {
      // A cursor that goes back to a boundary starts the array again, and needs what it held.
      const isEmptied = place.needs(element, "reentered") && !place.plan.records.areInOneArray;
      return new KeptRecords(
        place,
        element,
        isEmptied ? this.emptied(place, element) : this.itemsOf(place, element),
      );
    }
    if (!isRecord && (place.needs(element, "read") || place.needs(element, "counted"))) {
      return new Attached(place, element, this.emptied(place, element));
    }
    const items = this.itemsOf(place, element);
    place.out.line(code`${items}.length = 0;`);
    return new (isRecord ? Latest : LatestBlock)(place, element, items);
  }

  loopOver(
    place: Place,
    element: ElementTerm,
    occurrences: Occurrences,
    membership: Membership,
  ): RecordLoop {
    const array = { place, element, occurrences, membership };
    return this.#route.length === 1 ? new RecordsLoop(array, this.stepSink) : new BlocksLoop(array);
  }
}
