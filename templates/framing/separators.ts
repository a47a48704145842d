import type { Framing, Separator, Term } from "../../generator/terms/term.js";
import { code, Local, type Operand } from "../code/code.js";
import type { Place } from "../context/frame.js";
import {
  describeDelimiter,
  prepareDelimiter,
  useBitOrder,
  writeDelimiter,
  type ReadyDelimiter,
} from "./framing.js";
import { withDelimiter } from "../expressions/settings.js";
import { all } from "../code/writer.js";

/* The separators of one sequence (section 14.2), in both directions. */

/** What a term's place in its group means for it. */
export interface Membership {
  readonly separators?: Separators | undefined;
  /** The kind of its group, if that has dfdl:initiatedContent. */
  readonly initiatedIn?: "sequence" | "choice" | undefined;
  /** No term with a representation follows it. */
  readonly isLast?: boolean;
  /** A term follows it that must have a separator. */
  readonly precedesRequired?: boolean;
  /** To Daffodil, it and all the terms after it are potentially trailing. */
  readonly isTrailing?: boolean;
}

/** Its methods are called in the order of the code, since it tracks what is known at each point. */
export class Separators {
  readonly position: Separator["position"];
  readonly policy: Separator["policy"];
  /** The place inside the sequence. */
  readonly inside: Place;
  /** The child at hand, which the error for a missing separator names if it is an element. */
  member: Term | undefined;
  readonly #ready: ReadyDelimiter;
  readonly #framing: Framing;
  /** Whether an occurrence came before. */
  #started: boolean | Local;
  /** Parsing: the last occurrence was absent. Unparsing: where the last one to keep ends. */
  #trailing: Local | undefined;
  readonly #separator: Separator;

  /** With `isUnderWay`, the place is inside the sequence already, and after an occurrence. */
  constructor(place: Place, separator: Separator, isUnderWay = false) {
    const { delimiter, position, policy } = (this.#separator = separator);
    this.position = position;
    this.policy = policy;
    this.#framing = place.term.framing;
    this.#ready = prepareDelimiter(place, delimiter)!;
    this.#started = isUnderWay || position === "prefix";
    this.inside = isUnderWay ? place : withDelimiter(place, this.#ready.delimiter);
  }

  /** Whether another function can take these terms, since nothing must be tracked through them. */
  canPassTo({ unparses }: Place, terms: readonly Term[]): boolean {
    const tracksTrailing = unparses
      ? this.suppressesTrailing
      : this.policy === "trailingEmptyStrict";
    const areCertain = terms.every(
      (term) => term.kind === "element" && term.occurs.kind === "once",
    );
    return this.#started === true && !this.#trailing && (!tracksTrailing || areCertain);
  }

  /** `started` is given where it is not known that an occurrence came before. */
  passTo(inside: Place, started?: Local): Separators {
    const separators = new Separators(inside, this.#separator, true);
    separators.#started = started ?? true;
    return separators;
  }

  get delimiter(): Operand {
    return this.#ready.delimiter;
  }

  get description(): string {
    return describeDelimiter(this.#ready.setting);
  }

  get suppressesTrailing(): boolean {
    return this.policy === "trailingEmpty" || this.policy === "trailingEmptyStrict";
  }

  /** Unparsing: where the output that is final ends, if trailing separators may yet be taken back. */
  get settled(): Local | undefined {
    return this.#trailing;
  }

  /** Whether a separator comes before the next occurrence. */
  get leads(): Operand {
    return this.position === "postfix" ? false : this.#started;
  }

  /** Comes before a term that may have any number of occurrences. */
  beforeUncertain({ out, position, unparses }: Place): void {
    if (this.#started === false) this.#started = out.variable("started", false, code`boolean`);
    if (this.#trailing) return;
    if (unparses && this.suppressesTrailing) this.#trailing = out.variable("kept", position);
    else if (!unparses && this.policy === "trailingEmptyStrict") {
      this.#trailing = out.variable("endsEmpty", false, code`boolean`);
    }
  }

  /** Comes after a term that surely had an occurrence, which was kept. */
  afterCertain(): void {
    this.#started = true;
    this.#trailing = undefined;
  }

  noteStarted({ out }: Place): void {
    if (this.#started instanceof Local) out.assign(this.#started, true);
  }

  /** Processes something that does not count as an occurrence before the next. */
  uncounted({ out }: Place, body: () => void): void {
    const started = this.#started;
    if (!(started instanceof Local)) return body();
    const before = out.constant("wasStarted", started);
    body();
    out.assign(started, before);
  }

  /** Notes an occurrence that is not zero-length, or is required. */
  notePresent(place: Place): void {
    this.noteStarted(place);
    if (this.#trailing) place.out.assign(this.#trailing, place.unparses ? place.position : false);
  }

  /** Notes a zero-length occurrence that keeps its place. */
  noteAbsent(place: Place, hadSeparator: Operand): void {
    this.noteStarted(place);
    if (this.#trailing && !place.unparses) place.out.assign(this.#trailing, hadSeparator);
  }

  /** The position after the separator, if one is next. */
  match(place: Place): Local {
    useBitOrder(place.with({ residue: undefined }), this.#framing);
    return place.decided(
      "afterSeparator",
      code`${this.inside.scope}.matchInnermost(${place.state}, ${place.position})`,
    );
  }

  /** A separator that must be there. */
  process(outer: Place): void {
    const place = outer.with({ term: this.inside.term });
    if (place.unparses) {
      useBitOrder(place, this.#framing);
      writeDelimiter(place, this.#framing, this.#ready);
      return;
    }
    const end = this.match(place);
    const { member } = this;
    const name = member?.kind === "element" ? member.name : "";
    const side = name && ` ${this.position === "postfix" ? "after" : "before"} ${name}`;
    const expected = this.description + side;
    const site = place.target.sites.numberOf(name, place.term.location, expected);
    place.out.if(code`${end} < 0`, () =>
      place.exit(code`${place.state}.fail(${site}, ${place.here})`),
    );
    place.moveTo(end);
  }

  before(place: Place): void {
    place.out.if(this.leads, () => this.process(place));
  }

  after(place: Place): void {
    if (this.position === "postfix") this.process(place);
  }

  /**
   * After a zero-length occurrence under anyEmpty: whether the separator that it took belongs to
   * what follows, since that is required and has no other.
   */
  isOwed(place: Place, { precedesRequired = false }: Membership): Operand {
    if (this.position === "postfix" || !precedesRequired) return false;
    return code`${this.match(place)} < 0`;
  }

  /** Comes after the last term. */
  finish(place: Place): void {
    if (!this.#trailing) return;
    if (place.unparses) return place.moveTo(this.#trailing);
    const message = "the sequence ends with a separator, which trailingEmptyStrict forbids";
    place.refuseIf(this.#trailing, message);
  }

  /** Whether nothing has moved, so that another turn would be the same. */
  isStuck(place: Place, start: Operand, led: Operand): Operand {
    return all(code`${place.position} === ${start}`, this.position === "infix" ? led : true);
  }
}
