import type { ElementTerm } from "../../generator/terms/term.js";
import { code, rt, type Operand } from "../code/code.js";
import type { Occurrences, Place, Sink } from "../context/place.js";
import type { Program } from "../context/program.js";
import { Counted } from "../sinks/occurrences.js";
import { ReusedSink } from "../sinks/reused.js";

/** The records go to the cursor's list, and the document has none of them. */
class Listed extends Counted {
  override put({ out, state, position }: Place, value: Operand): void {
    out.line(code`${rt.gatheredIn}(${state}).put(${this.count}, ${value}, ${position});`);
  }

  override finish(place: Place): void {
    const { out, state } = place;
    out.line(code`${rt.gatheredIn}(${state}).count = ${this.count};`);
    if (place.needs(this.element, "counted"))
      out.line(code`${rt.standFor}(${this.items}, ${this.count});`);
  }
}

/** A cursor's sink on the way to the records of a document that it parses at once. */
export class GatheringSink extends ReusedSink {
  /** From the element at hand down to the records. */
  readonly #route: readonly ElementTerm[];
  readonly #plain: ReusedSink;
  readonly #inner: Sink;

  constructor(program: Program, plain: ReusedSink, route: readonly ElementTerm[]) {
    super(program, plain);
    this.#route = route;
    this.#plain = plain;
    this.#inner = route.length > 1 ? new GatheringSink(program, plain, route.slice(1)) : plain;
  }

  override verb(): string {
    return "gather";
  }

  override inside(element: ElementTerm): Sink {
    return element === this.#route[0] ? this.#inner : this.#plain;
  }

  override merges(): boolean {
    return false;
  }

  override occurrences(place: Place, element: ElementTerm, isInterleaved = false): Occurrences {
    if (element !== this.#route[0]) return super.occurrences(place, element, isInterleaved);
    const items = place.needs(element, "counted") ? this.emptied(place, element) : undefined;
    return new Listed(place, element, items);
  }
}
