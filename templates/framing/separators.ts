import type { Framing, Separator, Term } from "../../generator/terms/term.js";
import { code, joined, Local, runtimeType, type Code, type Operand } from "../code/code.js";
import { all } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import { isConstant, withDelimiter } from "../expressions/settings.js";
import { useBitOrder } from "./alignment.js";
import {
  describeDelimiter,
  prepareDelimiter,
  writeDelimiter,
  type ReadyDelimiter,
} from "./delimiters.js";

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

/** Values that a function gives another, by the hints of the parameters. */
export type Carried = Readonly<
  Record<string, { readonly value: Operand; readonly type: Operand } | undefined>
>;

/** What is known of the separators where a function ends. Undefined is known only at run time. */
export interface Tracked {
  readonly started: boolean | undefined;
  readonly hasTrailing: boolean;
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

  /** `outer` has the separator in scope already, and evaluated. */
  constructor(place: Place, separator: Separator, outer?: ReadyDelimiter) {
    const { delimiter, position, policy } = (this.#separator = separator);
    this.position = position;
    this.policy = policy;
    this.#framing = place.term.framing;
    this.#ready = outer ?? prepareDelimiter(place, delimiter)!;
    this.#started = position === "prefix";
    this.inside = outer ? place : withDelimiter(place, this.#ready.delimiter);
  }

  /** For a rehearsal of later terms. `started` is given unless an occurrence surely came before. */
  resumedAt(inside: Place, started?: Local): Separators {
    const separators = new Separators(inside, this.#separator, this.#ready);
    separators.#started = started ?? true;
    return separators;
  }

  /** What another function must be given to go on from here. */
  carried({ unparses }: Place): Carried {
    const [started, trailing, { delimiter }] = [this.#started, this.#trailing, this.#ready];
    const trailingType = unparses ? code`number` : code`boolean`;
    return {
      separator: isConstant(delimiter)
        ? undefined
        : { value: delimiter, type: runtimeType("Delimiter") },
      started: started instanceof Local ? { value: started, type: code`boolean` } : undefined,
      trailing: trailing && { value: trailing, type: trailingType },
    };
  }

  /** The same separators in that function, whose parameters these are. */
  passTo(
    inside: Place,
    { separator, started, trailing }: Readonly<Record<string, Local>>,
  ): Separators {
    const ready = { ...this.#ready, delimiter: separator ?? this.#ready.delimiter };
    const separators = new Separators(inside, this.#separator, ready);
    separators.#started = started ?? this.#started;
    separators.#trailing = trailing;
    separators.member = this.member;
    return separators;
  }

  /** Ends that function by leaving in the state what is tracked. */
  handBack({ out, state }: Place): Tracked {
    const [started, trailing] = [this.#started, this.#trailing];
    if (started instanceof Local) out.line(code`${state}.started = ${started};`);
    if (trailing) out.line(code`${state}.trailing = ${trailing};`);
    return { started: started instanceof Local ? undefined : started, hasTrailing: !!trailing };
  }

  /** Comes after the call. */
  takeBack({ out, state }: Place, { started, hasTrailing }: Tracked): void {
    const take = (local: unknown, hint: string, value: Code) => {
      if (!(local instanceof Local)) return out.assignable(hint, value);
      out.assign(local, value);
      return local;
    };
    this.#started = started ?? take(this.#started, "started", code`${state}.started`);
    this.#trailing = hasTrailing
      ? take(this.#trailing, "trailing", code`${state}.trailing`)
      : undefined;
  }

  get delimiter(): Operand {
    return this.#ready.delimiter;
  }

  describe(side?: "before" | "after"): Operand {
    // A function that has the scope need not be given the separator too.
    const delimiter = code`(${this.inside.scope}.innermost as ${runtimeType("Delimiter")})`;
    return describeDelimiter({ ...this.#ready, delimiter }, side);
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
    if (unparses && this.suppressesTrailing) this.#trailing = out.assignable("kept", position);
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
  match(place: Place, hint = "afterSeparator"): Local {
    useBitOrder(place.with({ residue: undefined }), this.#framing);
    return place.decided(
      hint,
      code`${this.inside.scope}.matchInnermost(${place.state}, ${place.position})`,
    );
  }

  /** A missing separator is reported at the sequence, with the name of the element that it is for. */
  siteFor(place: Place): Operand {
    const {
      member,
      inside: { term },
    } = this;
    if (member?.kind !== "element") return place.with({ term }).site();
    return place.frame.numberOf({
      name: member.name,
      location: term.location,
      hint: `${member.name}$separator`,
    });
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
    const side = this.position === "postfix" ? "after" : "before";
    const expected = this.describe(this.member?.kind === "element" ? side : undefined);
    const operands = joined([this.siteFor(place), place.here, expected]);
    place.out.if(code`${end} < 0`, () => place.exit(code`${place.state}.fail(${operands})`));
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
    return code`${this.match(place, "afterNextSeparator")} < 0`;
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
