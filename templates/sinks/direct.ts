import type { ChoiceTerm, ElementTerm, Term } from "../../generator/terms/term.js";
import { perObject } from "../../generator/terms/memo.js";
import { canBeNull, canVanish, elementsOf } from "../../generator/terms/traits.js";
import { code, type Operand } from "../code/code.js";
import type { Frame } from "../context/frame.js";
import { takenRaw, type RawTaker, type RawValue } from "../context/infoset.js";
import { valueHolder, type Occurrences, type Place, type Sink } from "../context/place.js";
import type { Program } from "../context/program.js";
import { Counted, Indexed, Optional } from "./occurrences.js";
import { ReusedSink } from "./reused.js";

/** An optional element that no expression reads. */
class Unkept extends Optional {
  override put(): void {}
}

/** An array that no fast path may fill behind the sink's back. */
class OneByOne extends Indexed {
  override get plainItems(): undefined {
    return undefined;
  }
}

/**
 * Writes values to an output as they are parsed, and keeps in nodes only what expressions read. A
 * subclass prints what is written. It hears nothing of hidden elements and length prefixes. What
 * fails is never closed, but rolled back.
 */
export abstract class DirectSink extends ReusedSink {
  /** The type of the runtime's object, which is a `DirectOutput`. */
  abstract readonly outputType: Operand;
  /** What is written differs by element. */
  override readonly sharesFunctions: boolean = false;
  readonly #plain: ReusedSink;
  /** For the occurrence of each element that is being printed: what takes it back, and what ends it. */
  readonly #openIn = perObject(
    (_frame: Frame) => new Map<ElementTerm, { rollBack(): void; leave?(): void }>(),
  );

  /** It keeps the same nodes as `plain`, which fills them for the records that come as objects. */
  constructor(program: Program, plain: ReusedSink) {
    super(program, plain, "convert");
    this.#plain = plain;
  }

  /** Marks the output, and returns what goes back to the mark. Unless that is called, it prints nothing. */
  abstract override mark(place: Place): () => void;
  /** Starts a complex occurrence, and returns what ends it. */
  protected abstract writeComplex(place: Place, element: ElementTerm): () => void;
  protected abstract writeNil(place: Place, element: ElementTerm): void;
  /** hexBinary is a `ByteSpan`. */
  protected abstract writeValue(place: Place, element: ElementTerm, value: Operand): void;
  /** As `RawTaker.raw`. */
  protected abstract writeRaw(place: Place, element: ElementTerm, value: RawValue): Operand;
  /** Starts an element that is an array or optional, and returns what follows `count` occurrences. */
  protected abstract writeOccurrences(place: Place, element: ElementTerm): (count: Operand) => void;

  /** Whether an element is in the output, and the code at hand is to write it. */
  #shows(place: Place, element: ElementTerm): boolean {
    return !element.hidden && place.frame.type.members.has(element) && !place.recall(valueHolder);
  }

  #isKept(place: Place, element: ElementTerm): boolean {
    return place.plan.needs.parse.of(place.frame.type, element).size > 0;
  }

  override inside(element: ElementTerm): Sink {
    return element.hidden ? this.#plain : this;
  }

  override record({ out, frame: { output } }: Place, decline: () => void, body: () => void): void {
    out.if(code`!${output}.restart()`, decline);
    body();
    out.line(code`${output}.isWritten = true;`);
  }

  override open(outer: Place, element: ElementTerm): void {
    if (this.#shows(outer, element))
      this.#openIn(outer.frame).set(element, { rollBack: this.mark(outer) });
  }

  override enter(place: Place, element: ElementTerm): void {
    if (this.#shows(place, element))
      this.#openIn(place.frame).get(element)!.leave = this.writeComplex(place, element);
  }

  override rawTaker(place: Place, element: ElementTerm): RawTaker | undefined {
    if (!this.#shows(place, element)) return undefined;
    return {
      raw: (value) => this.writeRaw(place, element, value),
      value: (value) => this.writeValue(place, element, value),
    };
  }

  override found(place: Place, value: Operand): void {
    const element = place.term as ElementTerm;
    if (value === takenRaw || !this.#shows(place, element)) return;
    const { out } = place;
    const isComplex = element.content.kind === "complex";
    const { rollBack, leave } = this.#openIn(place.frame).get(element) ?? {};
    const writeNil = () => {
      if (isComplex) rollBack!();
      this.writeNil(place, element);
    };
    const write = () => {
      if (isComplex) return leave!();
      const mayVanish = element.occurs.kind !== "once" && canVanish(element);
      // Beside a nil, a value that was taken raw is only known to be so at run time.
      const mayBeTaken = element.nillable && place.plan.fast.rawForm(place.frame.type, element);
      out.if(!(mayVanish || mayBeTaken) || code`${value} !== undefined`, () =>
        this.writeValue(place, element, value),
      );
    };
    out.if(canBeNull(element) && code`${value} === null`, writeNil, write);
  }

  override pass(place: Place, _outcome: unknown, element: ElementTerm): void {
    if (this.#shows(place, element)) this.#openIn(place.frame).get(element)!.rollBack();
  }

  override announce(place: Place, element: ElementTerm): (count: Operand) => void {
    return this.#shows(place, element) ? this.writeOccurrences(place, element) : () => {};
  }

  override store(place: Place, element: ElementTerm, value: Operand): void {
    if (this.#isKept(place, element) || place.recall(valueHolder))
      super.store(place, element, value);
  }

  override occurrences(place: Place, element: ElementTerm, isInterleaved = false): Occurrences {
    if (this.#isKept(place, element)) return super.occurrences(place, element, isInterleaved);
    return element.isArray
      ? new Counted(place, element)
      : new Unkept(place, element, isInterleaved);
  }

  protected override list(place: Place, element: ElementTerm, isInterleaved: boolean): Occurrences {
    if (place.needs(element, "reentered")) return super.list(place, element, isInterleaved);
    return new OneByOne(place, element, this.itemsOf(place, element));
  }

  #keepsAnyOf(place: Place, term: Term): boolean {
    return elementsOf(term).some((element) => this.#isKept(place, element));
  }

  /** A choice is kept whole or not at all, since its case tells the next parser what to clear. */
  override clear(place: Place, term: Term): void {
    if (term.kind === "sequence") for (const child of term.children) this.clear(place, child);
    else if (this.#keepsAnyOf(place, term)) this.#plain.clear(place, term);
  }

  override branch(place: Place, choice: ChoiceTerm, index: number, body: () => void): void {
    if (this.#keepsAnyOf(place, choice)) super.branch(place, choice, index, body);
    else body();
  }
}
