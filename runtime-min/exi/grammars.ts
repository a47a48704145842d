import type { ExiContent, ExiDatatype, ExiElement, ExiParticle, ExiSchema } from "./schema.js";

/* The states of element grammars (sections 8.4.3 and 8.5.4), with EXI's default options. */

export type ExiEvent = "element" | "end" | "text" | "attribute" | "type" | "nil" | "untyped";

/** An event whose code has one part. */
export interface ExiProduction {
  readonly event: ExiEvent;
  /** Of an element or an attribute. */
  readonly name?: ExiElement;
  readonly datatype?: ExiDatatype;
  next(): ExiState;
}

export function exiKeyOf({ namespace, name }: ExiElement): string {
  return namespace === "" ? name : `${name} ${namespace}`;
}

export class ExiState {
  /** The events whose codes have two parts. An element or an attribute is followed by its name. */
  readonly escapes: readonly ExiEvent[];
  /** A built-in grammar learns from each escape. */
  readonly isBuiltIn: boolean;
  /** Where undeclared elements and text lead. */
  content: ExiState = this;
  /** From the highest code to the lowest, since what is learnt gets the code 0. */
  readonly #productions: ExiProduction[] = [];
  readonly #indexes = new Map<ExiEvent, Map<string, number>>();

  constructor(escapes: readonly ExiEvent[], isBuiltIn: boolean) {
    this.escapes = escapes;
    this.isBuiltIn = isBuiltIn;
  }

  /** Also the first part of the code of an escape. */
  get count(): number {
    return this.#productions.length;
  }

  at(code: number): ExiProduction {
    return this.#productions[this.count - 1 - code]!;
  }

  codeOf(event: ExiEvent, key = ""): number | undefined {
    const index = this.#indexes.get(event)?.get(key);
    return index === undefined ? undefined : this.count - 1 - index;
  }

  prepend(production: ExiProduction): void {
    const { event, name } = production;
    const indexes = this.#indexes.get(event) ?? new Map<string, number>();
    this.#indexes.set(event, indexes.set(name ? exiKeyOf(name) : "", this.count));
    this.#productions.push(production);
  }

  /** The state after an escape. */
  escaped(event: ExiEvent, name?: ExiElement): ExiState {
    const next = event === "element" || event === "text" ? this.content : this;
    const isOnce = !name || (event === "attribute" && name.name === "type");
    if (this.isBuiltIn && !(isOnce && this.codeOf(event, name && exiKeyOf(name)) !== undefined))
      this.prepend({ event, ...(name && { name }), next: () => next });
    return next;
  }
}

function builtInGrammar(): ExiState {
  const start = new ExiState(["end", "attribute", "element", "text"], true);
  const content = (start.content = new ExiState(["element", "text"], true));
  content.prepend({ event: "end", next: () => content });
  return start;
}

/** `declared` is in the order of the codes. */
function informedState(declared: readonly ExiProduction[], mayEnd: boolean, isStart = false) {
  const attributes: ExiEvent[] = isStart ? ["type", "nil", "attribute", "untyped"] : [];
  const end: ExiEvent[] = mayEnd ? [] : ["end"];
  const state = new ExiState([...end, ...attributes, "element", "text"], false);
  if (mayEnd) state.prepend({ event: "end", next: () => state });
  for (const production of [...declared].reverse()) state.prepend(production);
  if (isStart) state.content = informedState(declared, mayEnd);
  return state;
}

/** A particle's step, and how often it has occurred. */
type Place = readonly [step: number, count: number];

/** The states within a long run of one element are not kept, so that memory stays flat. */
const maxKeptCount = 256;

/**
 * Where an unbounded element may come too (`isOpenEnded`), EXIficient stops counting a bounded one
 * once a further occurrence changes nothing in what may come. The standard counts on, which gives
 * other codes after the last occurrence that is allowed. Daffodil's streams are EXIficient's.
 */
function countAfter({ min, max }: ExiParticle, count: number, isOpenEnded: boolean): number {
  const isSettled = isOpenEnded && count >= Math.max(min, 1) && count + 1 < max;
  return isSettled ? count : count + 1;
}

/** Unrolls the counts of a content model as far as a document goes (section 8.5.4.2). */
class ContentStates {
  readonly #steps: ExiContent["steps"];
  readonly #kept = new Map<string, ExiState>();

  constructor({ steps }: ExiContent) {
    this.#steps = steps;
  }

  stateOf(places: readonly Place[], isStart = false): ExiState {
    const reached = new Map(places.map((place) => [place.join(), place]));
    const open: Place[] = [];
    for (const place of reached.values()) {
      const step = this.#steps[place[0]]!;
      const followers = "next" in step ? (place[1] < step.min ? [] : [step.next]) : step;
      for (const next of followers) reached.set(`${next},0`, [next, 0]);
      if ("next" in step && place[1] < step.max) open.push(place);
    }
    const isOpenEnded = open.some(([step]) => (this.#steps[step] as ExiParticle).max === Infinity);
    const byName = new Map<string, { name: ExiParticle; targets: Place[] }>();
    for (const [step, count] of open.sort((a, b) => b[0] - a[0])) {
      const name = this.#steps[step] as ExiParticle;
      const entry = byName.get(exiKeyOf(name)) ?? { name, targets: [] };
      byName.set(exiKeyOf(name), entry);
      entry.targets.push([step, countAfter(name, count, isOpenEnded)]);
    }
    const declared = [...byName.values()].map(({ name, targets }) => this.#element(name, targets));
    return informedState(declared, reached.has("0,0"), isStart);
  }

  #element(name: ExiElement, targets: readonly Place[]): ExiProduction {
    let known: ExiState | undefined;
    const next = () => {
      if (known) return known;
      if (targets.some(([, count]) => count > maxKeptCount)) return this.stateOf(targets);
      const key = targets.join(" ");
      known = this.#kept.get(key) ?? this.stateOf(targets);
      this.#kept.set(key, known);
      return known;
    };
    return { event: "element", name, next };
  }
}

export function exiTypeGrammar(type: ExiDatatype | ExiContent): ExiState {
  if (type.kind === "content") return new ContentStates(type).stateOf([[type.start, 0]], true);
  const after = informedState([], true);
  return informedState([{ event: "text", datatype: type, next: () => after }], false, true);
}

/** The grammars of one stream. */
export class ExiGrammars {
  /** What follows xsi:nil="true". */
  readonly empty = informedState([], true, true);
  readonly #schema: ExiSchema | undefined;
  readonly #globals: ReadonlyMap<string, ExiElement>;
  readonly #ofTypes: ExiState[] = [];
  readonly #builtIn = new Map<string, ExiState>();

  constructor(schema: ExiSchema | undefined) {
    this.#schema = schema;
    this.#globals = new Map(schema?.globals.map((each) => [exiKeyOf(each), each]));
  }

  /** The first state of an element. One without a type is looked up among the global elements. */
  startOf(element: ExiElement): ExiState {
    const key = element.type === undefined ? exiKeyOf(element) : "";
    const type = element.type ?? this.#globals.get(key)?.type;
    if (type !== undefined)
      return (this.#ofTypes[type] ??= exiTypeGrammar(this.#schema!.types[type]!));
    if (!this.#builtIn.has(key)) this.#builtIn.set(key, builtInGrammar());
    return this.#builtIn.get(key)!;
  }
}
