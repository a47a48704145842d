import type * as infoset from "./infoset.js";
import { plusBits, type Residue } from "../../generator/analysis/alignment.js";
import type { Need } from "../../generator/analysis/needs.js";
import type { Plan } from "../../generator/analysis/plan/plan.js";
import type { SourceLocation } from "../../generator/diagnostics/diagnostics.js";
import type { Direction, ElementTerm, Term } from "../../generator/terms/term.js";
import { elementsOf } from "../../generator/terms/traits.js";
import {
  code,
  joined,
  Local,
  localsUsedBy,
  rt,
  type Code,
  type Declaration,
  type Operand,
} from "../code/code.js";
import { plus } from "../code/conditions.js";
import type { Writer } from "../code/writer.js";
import type { Frame } from "./frame.js";
import type { Program, User } from "./program.js";
import type { SideEntry } from "./sides.js";

export type Sink = infoset.Sink<Place>;
export type Source = infoset.Source<Place>;
export type Occurrences = infoset.Occurrences<Place>;

/** Something that a few templates tell each other through the places in between. */
export class Fact<Value> {
  /** It is there for its type alone. */
  declare readonly value: Value;
}

interface Known {
  readonly fact: Fact<unknown>;
  readonly value: unknown;
  readonly earlier: Known | undefined;
}

/** In a function that knows no node: where the value of its element is put, or comes from. */
export const valueHolder = new Fact<Operand>();

export interface PlaceFields {
  readonly frame: Frame;
  readonly infoset: Sink | Source;
  /** Whether the code is a generator that waits for more data. See cursors/resumable.ts. */
  readonly waits: boolean;
  /** What errors are reported against. */
  readonly term: Term;
  /** The variable that holds the position in bits. */
  readonly position: Local;
  /** Bits that a fixed run has passed, but not yet added to `position`. */
  readonly offsetInBits: number;
  /** In a fixed run, whose bounds are checked: the index of its first byte, if that is known. */
  readonly run: { readonly at: Operand; readonly residue: Residue } | undefined;
  readonly residue: Residue;
  readonly bytes: Operand;
  readonly view: Operand;
  /** The delimiters in scope. */
  readonly scope: Operand;
  /** dfdl:occursIndex(). */
  readonly occursIndex: Operand;
  /** Where in its array the occurrence at hand is kept, from 0. */
  readonly slot: Operand;
  /** Writes the way out. A `failure` is a call that notes it; without one it is already noted. */
  readonly exit: (failure?: Code) => void;
  readonly known?: Known | undefined;
}

/** A point in a generated function, and all that is known there. */
export type Place = PlaceFields & PlaceMethods;

/** What code calls a term. */
export function nameOfTerm(frame: Frame, term: Term): string {
  if (term.kind === "element") return term.name;
  if (term === frame.type.group) return frame.type.name;
  return term.name ?? `${elementsOf(term)[0]?.name ?? "empty"} ${term.kind}`;
}

class PlaceMethods {
  with(this: Place, changes: Partial<PlaceFields>): Place {
    const place = Object.assign(copyOf(this), changes);
    if (changes.residue !== undefined) place.residue = this.plan.fast.residue(changes.residue);
    return place;
  }

  knowing<Value>(this: Place, fact: Fact<Value>, value: Value | undefined): Place {
    return this.with({ known: { fact, value, earlier: this.known } });
  }

  recall<Value>(this: Place, fact: Fact<Value>): Value | undefined {
    let { known } = this;
    while (known && known.fact !== fact) known = known.earlier;
    return known?.value as Value | undefined;
  }

  get #place(): Place {
    return this as PlaceMethods as Place;
  }

  get out(): Writer {
    return this.#place.frame.out;
  }

  get state(): Local {
    return this.#place.frame.state;
  }

  get program(): Program {
    return this.#place.frame.program;
  }

  get plan(): Plan {
    return this.#place.frame.program.plan;
  }

  get direction(): Direction {
    return this.#place.infoset.direction;
  }

  get unparses(): boolean {
    return this.direction === "unparse";
  }

  /** For a parser. */
  get sink(): Sink {
    return this.#place.infoset as Sink;
  }

  /** For an unparser. */
  get source(): Source {
    return this.#place.infoset as Source;
  }

  /** The true position. */
  get here(): Operand {
    const { position, offsetInBits } = this.#place;
    return offsetInBits === 0 ? position : code`${position} + ${offsetInBits}`;
  }

  /** Whether expressions need that of an element of the type at hand. */
  needs(this: Place, element: ElementTerm, need: Need): boolean {
    return this.plan.needs[this.direction].of(this.frame.type, element).has(need);
  }

  /** An element's entry in the side at hand. */
  entry(this: Place, element: ElementTerm, entry: SideEntry): Code {
    const at = { side: this.frame.holderOf().side, owner: this.frame.type };
    return this.infoset.sides.entry(at, element, entry, this.slot);
  }

  #user(): User {
    const { frame, term } = this.#place;
    return {
      location: term.location,
      name: nameOfTerm(frame, term),
      owner: this.plan.nameOf(frame.type),
    };
  }

  /** As the program's, but named after the term at hand where the hint is not enough. */
  constant(hint: string, value: Code, type?: Code): Declaration {
    return this.program.constant(hint, value, type, this.#user());
  }

  built(hint: string, call: Code): Declaration {
    return this.program.built(hint, call, this.#user());
  }

  /** The number of the term's site, or of that of a statement that it has. */
  site(
    this: Place,
    statement?: { readonly kind: string; readonly location: SourceLocation },
  ): Operand {
    const { term, frame } = this;
    const name = term.kind === "element" ? term.name : "";
    const own =
      name ||
      (term === frame.type.group ? term.kind : `${elementsOf(term)[0]?.name ?? ""}$${term.kind}`);
    const hint = statement ? `${own}$${statement.kind}` : own;
    return frame.numberOf({ name, location: (statement ?? term).location, hint });
  }

  moveTo(this: Place, position: Operand): void {
    this.out.line(code`${this.position} = ${position};`);
  }

  /** The index of the byte that is so many after the one at hand. The residue must be known. */
  byteIndex(this: Place, further = 0): Operand {
    const { run, position, residue, offsetInBits } = this;
    if (run) return plus(run.at, ((run.residue! + offsetInBits) >> 3) + further);
    return plus(residue ? code`(${position} - ${residue}) / 8` : code`${position} / 8`, further);
  }

  /** The place after bits that are known to be there. */
  advance(this: Place, lengthInBits: number): Place {
    const residue = plusBits(this.residue, lengthInBits);
    if (this.run) return this.with({ residue, offsetInBits: this.offsetInBits + lengthInBits });
    if (lengthInBits > 0) this.out.line(code`${this.position} += ${lengthInBits};`);
    return this.with({ residue });
  }

  /** Moves to a position that a runtime function returns, which in a run is known already. */
  follow(this: Place, call: Code): void {
    if (this.run) this.out.line(code`${call};`);
    else this.moveTo(call);
  }

  /** Makes room for output. */
  reserve(this: Place, lengthInBits: Operand): void {
    if (!this.run) this.out.line(code`${this.state}.reserve(${this.position}, ${lengthInBits});`);
  }

  /** Remembers the position. A cursor may move the bytes while it yields a record inside. */
  mark(this: Place, hint: string): Operand {
    if (!this.infoset.leadsTo) return this.out.constant(hint, this.here);
    const absolute = this.out.constant(hint, code`${this.here} + ${this.state}.origin`);
    return code`(${absolute} - ${this.state}.origin)`;
  }

  /** Fails the parse, because the data is not what was `expected`. */
  failIf(this: Place, condition: Operand, expected: Operand, found?: Operand): void {
    this.out.if(condition, () =>
      this.exit(code`${this.state}.fail(${joined([this.site(), this.here, expected, found])})`),
    );
  }

  /** Fails in either direction, with a whole message. */
  refuseIf(this: Place, condition: Operand, message: Operand, kind?: "schema" | "limit"): void {
    const reason = kind ? code`${message}, ${kind}` : message;
    this.out.if(condition, () => {
      if (this.unparses) return this.out.line(code`throw new ${rt.Fault}(${reason});`);
      this.exit(code`${this.state}.failBecause(${this.site()}, ${this.here}, ${reason})`);
    });
  }

  /** Statements that may throw a `Fault`, which a parser turns into a failure. */
  guarded(this: Place, body: () => void): void {
    if (this.unparses) return body();
    const thrown = new Local("thrown");
    const failure = code`${this.state}.failWith(${this.site()}, ${this.here}, ${thrown})`;
    const handler = this.out.capture(() => this.exit(failure));
    this.out.block(
      code`try`,
      body,
      code` catch ${localsUsedBy(handler).has(thrown) ? code`(${thrown}) ` : undefined}{\n${handler}}`,
    );
  }

  /** The value of code that may throw a `Fault`. */
  fallible(this: Place, hint: string, type: Operand, value: Code): Local {
    if (this.unparses) return this.out.result(hint, value);
    const local = this.out.variable(hint, undefined, type);
    this.guarded(() => this.out.resultInto(local, value));
    return local;
  }

  /** The value of code that looks at the data. A parser that waits repeats it until it is final. */
  decided(this: Place, hint: string, value: Code, type: Operand = code`number`): Local {
    if (!this.waits) return this.out.result(hint, value);
    const local = this.out.variable(hint, undefined, type);
    this.decideInto(local, value);
    return local;
  }

  decideInto(this: Place, local: Local, value: Code): void {
    if (!this.waits) return this.out.resultInto(local, value);
    const attempt = this.out.capture(() => this.out.resultInto(local, value));
    this.out.line(code`do ${attempt}while (${this.state}.starved && (yield));`);
  }

  /** Fails as `failure` says unless the data reaches `end`. */
  requireOr(this: Place, end: Operand, failure: () => Code): void {
    const { state, out } = this;
    if (this.run) return;
    const isShort = code`${end} > ${state}.limit`;
    if (this.waits) out.line(code`while (${isShort} && ${rt.expectsMore}(${state})) yield;`);
    out.if(isShort, () => this.exit(failure()));
  }

  /** The same, where `needed` counts the unit that is `expected`. */
  require(this: Place, end: Operand, expected: string, needed?: Operand): void {
    const operands = () => joined([this.site(), this.position, expected, needed]);
    this.requireOr(end, () => code`${this.state}.failShort(${operands()})`);
  }
}

/** Field by field, so that all places have one shape and are quick to copy. */
function copyOf(fields: PlaceFields) {
  const place = new PlaceMethods() as PlaceMethods & {
    -readonly [Key in keyof PlaceFields]: PlaceFields[Key];
  };
  place.frame = fields.frame;
  place.infoset = fields.infoset;
  place.waits = fields.waits;
  place.term = fields.term;
  place.position = fields.position;
  place.offsetInBits = fields.offsetInBits;
  place.run = fields.run;
  place.residue = fields.residue;
  place.bytes = fields.bytes;
  place.view = fields.view;
  place.scope = fields.scope;
  place.occursIndex = fields.occursIndex;
  place.slot = fields.slot;
  place.exit = fields.exit;
  place.known = fields.known;
  return place;
}

/** The place at the start of a type's content. */
export function startOfContent(
  fields: Omit<PlaceFields, "term" | "offsetInBits" | "run" | "slot" | "known">,
): Place {
  const start = { term: fields.frame.type.group, offsetInBits: 0, run: undefined, slot: 0 };
  return copyOf({ ...fields, ...start, known: undefined }).with({ residue: fields.residue });
}

/** How to name the bytes from here on. They can be constants where they cannot move. */
export function dataAt(
  { state, out }: Frame,
  canMove: boolean,
): Pick<PlaceFields, "bytes" | "view"> {
  const [bytes, view] = [code`${state}.bytes`, code`${state}.view`];
  if (canMove) return { bytes, view };
  return { bytes: out.constant("bytes", bytes), view: out.constant("view", view) };
}
