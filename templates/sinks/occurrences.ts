import { surplusKey } from "../../runtime-min/infoset/terms.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import { canOverflow } from "../../generator/terms/traits.js";
import { code, property, rt, type Code, type Local, type Operand } from "../code/code.js";
import type { Occurrences, Place } from "../context/place.js";

/* The ways to keep the occurrences of an element. A sink chooses one for each element. */

/** Keeps nothing but their number. */
export class Counted implements Occurrences {
  readonly count: Local;
  readonly items: Local | undefined;
  protected readonly element: ElementTerm;

  constructor(place: Place, element: ElementTerm, items?: Local) {
    this.element = element;
    this.items = items;
    this.count = place.out.variable(`${element.name}Count`, 0);
  }

  get places(): Operand {
    return this.count;
  }

  get repeats(): boolean {
    return true;
  }

  get keepsAll(): boolean {
    return true;
  }

  get plainItems(): Local | undefined {
    return undefined;
  }

  next(place: Place): Place {
    return place.with({
      occursIndex: code`${this.count} + 1`,
      slot: this.keepsAll ? this.count : 0,
    });
  }

  indexed(place: Place): Place {
    const exit = (failure?: Code) => {
      if (failure) place.out.line(code`${failure};`);
      place.exit(code`${place.state}.occurrence(${this.count} + 1)`);
    };
    return this.next(place).with({ exit });
  }

  put(_place: Place, _value: Operand): void {}

  attach(_place: Place): ((value: Operand) => void) | undefined {
    return undefined;
  }

  append(place: Place, value: Operand): void {
    this.put(place, value);
    place.out.lineIfUsed(this.count, code`${this.count}++;`);
  }

  passOver({ out }: Place): void {
    out.line(code`${this.count}++;`);
  }

  finish(_place: Place): void {}
}

/** Adds each to the end of a new array. */
export class Pushed extends Counted {
  override get plainItems(): Local | undefined {
    return this.items;
  }

  override put({ out }: Place, value: Operand): void {
    out.line(code`${this.items}.push(${value});`);
  }
}

/** Replaces the array as it grows, so that a short one has no spare room. */
export class Fitted extends Counted {
  override put(place: Place, value: Operand): void {
    place.out.line(code`${this.items} = ${rt.appended}(${this.items}, ${value});`);
    place.sink.store(place, this.element, this.items!);
  }
}

/** Writes each at its index, in an array that may hold more from before. */
export class Indexed extends Counted {
  override get plainItems(): Local | undefined {
    return this.items;
  }

  override put({ out }: Place, value: Operand): void {
    out.line(code`${this.items}[${this.count}] = ${value};`);
  }

  override finish({ out }: Place): void {
    out.line(code`${rt.truncate}(${this.items}, ${this.count});`);
  }
}

/** Fills a shared list and copies that, so that the array has no spare room. */
export class Gathered extends Indexed {
  override finish(place: Place): void {
    place.sink.store(place, this.element, code`${this.items}.slice(0, ${this.count})`);
  }
}

/** Expressions inside an occurrence, or a cursor's caller, see it before it is whole. */
export class Attached extends Indexed {
  override get plainItems(): undefined {
    return undefined;
  }

  override attach(place: Place): ((value: Operand) => void) | undefined {
    return (value) => this.put(place, value);
  }
}

/** An element that is no array. Where the data gives it more occurrences, those are its surplus. */
export class Optional extends Counted {
  protected readonly overflows: boolean;
  /** It may be tried after it was found, which must leave that as it is. */
  readonly #isRetried: boolean;

  constructor(place: Place, element: ElementTerm, isInterleaved: boolean) {
    super(place, element);
    this.overflows = mayOverflow(place, element);
    this.#isRetried = this.overflows || isInterleaved;
  }

  override get repeats(): boolean {
    return this.overflows;
  }

  override next(place: Place): Place {
    return place.with({ slot: this.#isRetried ? this.count : 0 });
  }

  override indexed(place: Place): Place {
    return this.next(place);
  }

  override put(place: Place, value: Operand): void {
    const { element, count } = this;
    const addSurplus = () =>
      place.out.line(code`(${surplusOf(place, element)} ??= [])[${count} - 1] = ${value};`);
    place.out.if(
      !this.#isRetried || code`${count} === 0`,
      () => place.sink.store(place, element, value),
      this.overflows && !element.hidden ? addSurplus : undefined,
    );
  }
}

/** The same where it is seen before it is whole. `remove` writes what takes a property away. */
export class AttachedOptional extends Optional {
  readonly #remove: (key: string) => void;

  constructor(
    place: Place,
    element: ElementTerm,
    isInterleaved: boolean,
    remove: (key: string) => void,
  ) {
    super(place, element, isInterleaved);
    this.#remove = remove;
  }

  override attach(place: Place): (value: Operand) => void {
    return (value) => this.put(place, value);
  }

  /** Takes out the last attempt, which was put in place before it failed. */
  override finish(place: Place): void {
    const { element, count } = this;
    const { out, frame } = place;
    out.if(code`${count} === 0`, () => place.sink.store(place, element, code`undefined`));
    if (!this.overflows || element.hidden) return;
    out.if(
      code`${count} > 1`,
      () => out.line(code`${rt.truncate}(${surplusOf(place, element)}!, ${count} - 1);`),
      () => this.#remove(surplusKey(frame.type.members.get(element)!.key)),
    );
  }
}

function surplusOf({ frame }: Place, element: ElementTerm): Code {
  return property(frame.holderOf().node, surplusKey(frame.type.members.get(element)!.key));
}

/** Whether parsing can give an optional element a second occurrence. */
export function mayOverflow({ frame }: Place, element: ElementTerm): boolean {
  const { occurs } = element;
  const most =
    occurs.kind === "expression" ? frame.instance.typed.get(occurs.count)!.type.max : undefined;
  return canOverflow(element) && (most === undefined || most > 1n);
}
