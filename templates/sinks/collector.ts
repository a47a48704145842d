import { defaultTunables } from "../../generator/schema/tunables.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import { canBeZeroLength } from "../../generator/terms/traits.js";
import { surplusKey } from "../../runtime-min/infoset/terms.js";
import { code, Local, rt, type Code, type Operand } from "../code/code.js";
import type { Occasion } from "../structure/element.js";
import { countIfEmpty, isLargeWhenEmpty } from "../structure/expansion.js";
import type { Place } from "../context/frame.js";
import { hasOneRecordArray } from "../streaming/record-route.js";
import { readKey, writeKey } from "./sparse-nodes.js";
import { holderOf, isInPlace, isNeeded, mayOverflow, ownEntry, surplusOf } from "./storage.js";

/* Puts the parsed occurrences of an element in its parent's node. */

export function isOnRoute({ route }: Place, element: ElementTerm): boolean {
  return route[0] === element;
}

/** Whether a cursor yields the element's occurrences. */
export function isRecord(place: Place, element: ElementTerm): boolean {
  return isOnRoute(place, element) && place.route.length === 1;
}

export function store(place: Place, element: ElementTerm, value: Operand): void {
  const holder = holderOf(place, element);
  if (!holder || isInPlace(place, element)) return;
  if (element.hidden) place.out.store(holder, value);
  else writeKey(place, place.frame.type.members.get(element)!.key, value);
}

export class Collector {
  /** The occurrences so far. */
  readonly count: Local;
  readonly #element: ElementTerm;
  /** The bad records that are left out of the array, since expressions would read them there. */
  readonly #leftOut: Local | undefined;
  readonly #items: Local | undefined;
  /** Expressions inside an occurrence, or a cursor's caller, see it before it is whole. */
  readonly #isEarly: boolean;
  /** Records that no expression looks at are not kept. */
  readonly #keepsAll: boolean;
  /** A parse that is only traced keeps just the arrays that expressions read. */
  readonly #keepsValues: boolean;
  readonly #overflows: boolean;
  /** One that is no array may be tried after it was found, which must leave that as it is. */
  readonly #isRetried: boolean;
  readonly #isGathered: boolean;
  readonly #isPlain: boolean;
  /** The array is replaced as it grows, so that a short one has no spare room. */
  readonly #isFitted: boolean;

  /** `isInterleaved` says that other elements may come between the occurrences. */
  constructor(place: Place, element: ElementTerm, isInterleaved = false) {
    this.#element = element;
    this.#overflows = mayOverflow(place, element);
    this.#isRetried = this.#overflows || isInterleaved;
    this.count = place.out.variable(`${element.name}Count`, 0);
    this.#isEarly =
      isNeeded(place, element, "reentered") ||
      (isOnRoute(place, element) && !isRecord(place, element));
    this.#keepsAll =
      !isOnRoute(place, element) ||
      isNeeded(place, element, "read") ||
      (!isRecord(place, element) && isNeeded(place, element, "counted"));
    const leavesOut = isRecord(place, element) && this.#keepsAll;
    this.#leftOut = leavesOut ? place.out.variable("leftOut", 0) : undefined;
    const holder = element.isArray ? holderOf(place, element) : undefined;
    this.#isGathered = place.target.layouts.gathers(element) && !isInterleaved && !this.#isEarly;
    this.#isPlain = !this.#isEarly && !isOnRoute(place, element);
    const { layouts, needs } = place.target;
    this.#keepsValues =
      !place.program.options.dropsArrays || needs.of(place.frame.type, element).size > 0;
    this.#isFitted =
      this.#keepsValues &&
      element.content.kind === "complex" &&
      this.#isPlain &&
      layouts.staysYoung(element) &&
      !layouts.isSparse(place.frame.type);
    this.#items = holder && this.#startItems(place);
  }

  #startItems(place: Place): Local {
    const element = this.#element;
    const { out, frame, target } = place;
    const hint = `${element.name}Items`;
    if (this.#isGathered) {
      return out.constant(
        hint,
        code`${rt.sharedItems}(${place.state}) as ${target.layouts.sharedType(frame.type, element)}`,
      );
    }
    const { key, conditional } = frame.type.members.get(element)!;
    const isInNode = !element.hidden && !conditional;
    const first = isInNode
      ? readKey(place, frame.type, frame.holderOf().node, key)
      : place.reusesNodes
        ? code`(${ownEntry(place, element, "items")} ??= [])`
        : target.layouts.newList(element);
    const items = new Local(hint);
    const keyword = this.#isFitted ? code`let` : code`const`;
    const type = isInNode ? undefined : code`: ${target.layouts.sharedType(frame.type, element)}`;
    out.lineIfUsed(items, code`${keyword} ${items}${type} = ${first};`);
    if (!isInNode) store(place, element, items);
    // A cursor that goes back to a boundary starts the array again, and needs what it held.
    const isReadAgain = isRecord(place, element) && hasOneRecordArray(place.program);
    if (!this.#keepsAll) out.line(code`${items}.length = 0;`);
    else if (place.reusesNodes && this.#isEarly && !isReadAgain)
      out.line(code`${rt.truncate}(${items}, 0);`);
    return items;
  }

  /** The array, if it holds each occurrence at its index and nothing else must know of one. */
  get plainList(): Local | undefined {
    return this.#isPlain ? this.#items : undefined;
  }

  get #slot(): Operand {
    return this.#keepsAll ? this.count : 0;
  }

  /** The place for the next occurrence. */
  next(place: Place): Place {
    if (!this.#element.isArray) return place.with({ slot: this.#isRetried ? this.count : 0 });
    return place.with({ occursIndex: code`${this.count} + 1`, slot: this.#slot });
  }

  /** The places in the data that occurrences have taken so far. */
  get places(): Operand {
    return this.#leftOut ? code`${this.count} + ${this.#leftOut}` : this.count;
  }

  passOver({ out }: Place): void {
    out.line(code`${this.#leftOut ?? this.count}++;`);
  }

  /** The place for the occurrence after the one at hand, with objects of its own. */
  afterNext(place: Place): Place {
    const slot = this.#keepsAll || !this.#element.isArray ? code`${this.count} + 1` : 1;
    if (!this.#element.isArray) return place.with({ slot });
    return place.with({ occursIndex: code`${this.count} + 2`, slot });
  }

  /** The same as `next`, with failures that name the occurrence's index. */
  indexed(place: Place): Place {
    if (!this.#element.isArray) return this.next(place);
    const exit = (failure?: Code) => {
      if (failure) place.out.line(code`${failure};`);
      place.exit(code`${place.state}.occurrence(${this.count} + 1)`);
    };
    return this.next(place).with({ exit });
  }

  #putSingle(place: Place, value: Operand): void {
    const element = this.#element;
    const { out } = place;
    const addSurplus = () => {
      if (!element.hidden)
        out.line(code`(${surplusOf(place, element)} ??= [])[${this.count} - 1] = ${value};`);
    };
    out.if(
      !this.#isRetried || code`${this.count} === 0`,
      () => store(place, element, value),
      this.#overflows ? addSurplus : undefined,
    );
  }

  /** Whether it can take more than one occurrence. */
  get repeats(): boolean {
    return this.#element.isArray || this.#overflows;
  }

  /** Lets expressions see an occurrence that is not yet counted. */
  put(place: Place, value: Operand): void {
    const items = this.#items;
    if (!this.#element.isArray) return this.#putSingle(place, value);
    if (!items || (isRecord(place, this.#element) && !this.#keepsAll)) return;
    if (!this.#keepsValues) return;
    if (this.#isFitted) {
      place.out.line(code`${items} = ${rt.appended}(${items}, ${value});`);
      return store(place, this.#element, items);
    }
    const isAppended = !place.reusesNodes && !this.#isEarly && !this.#isGathered;
    place.out.line(
      isAppended ? code`${items}.push(${value});` : code`${items}[${this.#slot}] = ${value};`,
    );
  }

  attach(place: Place): Occasion["attach"] {
    return this.#isEarly ? (value) => this.put(place, value) : undefined;
  }

  add(place: Place, value: Operand): void {
    this.put(place, value);
    place.out.lineIfUsed(this.count, code`${this.count}++;`);
  }

  /** Refuses one occurrence too many. */
  checkCount(place: Place, count: Operand, evenOfRecords = false): void {
    if (!(this.#keepsAll || evenOfRecords) || !this.repeats) return;
    const own = place.with({ term: this.#element });
    const refuseAbove = (most: Operand, name: string) =>
      own.refuseIf(
        code`${count} > ${most}`,
        `there are more occurrences than ${name} allows`,
        "limit",
      );
    refuseAbove(code`${place.state}.limits.maxOccurrences`, "maxOccurrences");
    const { maxOccursBounds } = place.program.analysis.tunables;
    if (maxOccursBounds < defaultTunables.maxOccursBounds)
      refuseAbove(maxOccursBounds, "maxOccursBounds");
  }

  /** Refuses too many occurrences that no data backs. */
  checkEmpty(place: Place, start: Operand): void {
    if (!this.repeats || !canBeZeroLength(this.#element)) return;
    if (!isLargeWhenEmpty(this.#element)) countIfEmpty(place, this.#element, start);
  }

  /** Writes `body` for expressions that see `count` occurrences, and then puts things back. */
  asIfFinished(place: Place, count: Operand, body: () => void): void {
    const { out, target, frame } = place;
    const [element, items] = [this.#element, this.#items];
    if (!isNeeded(place, element, "read") && !isNeeded(place, element, "counted")) return body();
    if (items && !this.#keepsAll) {
      out.line(code`${rt.standFor}(${items}, ${count});`);
      return body();
    }
    const holder = items ? code`${items}[${count}]` : holderOf(place, element)!;
    const current = out.result("current", holder);
    const absent = code`undefined as ${target.layouts.sharedType(frame.type, element)} | undefined`;
    if (items) out.line(code`${rt.truncate}(${items}, ${count});`);
    else out.if(code`${count} === 0`, () => store(place, element, absent));
    out.block(
      code`try`,
      body,
      code` finally {\nif (${current} !== undefined) ${holder} = ${current};\n}`,
    );
  }

  /** Takes out the last attempt at a surplus occurrence, which was put in place before it failed. */
  #trimSurplus(place: Place): void {
    const { out, frame } = place;
    const surplus = surplusOf(place, this.#element);
    const key = surplusKey(frame.type.members.get(this.#element)!.key);
    const removal = place.reusesNodes
      ? code`${surplus} = undefined;`
      : code`${rt.dropKeys}(${frame.holderOf().node}, ${key});`;
    out.if(
      code`${this.count} > 1`,
      () => out.line(code`${rt.truncate}(${surplus}!, ${this.count} - 1);`),
      () => out.line(removal),
    );
  }

  finish(place: Place): void {
    const { out } = place;
    if (this.#items && this.#isGathered) {
      store(place, this.#element, code`${this.#items}.slice(0, ${this.count})`);
    } else if (this.#items && this.#keepsAll && (place.reusesNodes || this.#isEarly)) {
      out.line(code`${rt.truncate}(${this.#items}, ${this.count});`);
    } else if (this.#items && !this.#keepsAll && isNeeded(place, this.#element, "counted")) {
      out.line(code`${rt.standFor}(${this.#items}, ${this.count});`);
    } else if (!this.#element.isArray && this.#isEarly && !isInPlace(place, this.#element)) {
      out.if(code`${this.count} === 0`, () => store(place, this.#element, code`undefined`));
      if (this.#overflows && !this.#element.hidden) this.#trimSurplus(place);
    }
  }
}
