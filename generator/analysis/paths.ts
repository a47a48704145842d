import type { Diagnostics, SourceLocation } from "../diagnostics/diagnostics.js";
import type { PathStep, ResolvedPath, Typed } from "../expressions/typed.js";
import { suggestion } from "../schema/suggestion.js";
import type { ValueType } from "../schema/value-type.js";
import { floatingElements } from "../terms/sequence.js";
import type { ComplexType, ElementTerm, Expression, Member, Term } from "../terms/term.js";
import { innerTerms } from "../terms/traits.js";
import { clarkName, type QName } from "../xml/element.js";
import { openNode, type OpenNode } from "./open-nodes.js";
import { cureForPath } from "./path-cures.js";

/** A complex type and the term in it that is being processed. A chain runs from the document. */
export interface Level {
  readonly type: ComplexType;
  readonly term: Term;
}

export interface Step extends Member {
  readonly owner: ComplexType;
  /** All that share the key. */
  readonly elements: readonly ElementTerm[];
  readonly index: Typed<Path> | undefined;
}

export interface Way {
  readonly steps: readonly Step[];
  /** Its first element does not come before the expression. */
  readonly forward: boolean;
  /** Its first element is an array that the expression is inside. */
  readonly reenters: boolean;
}

export type Path = {
  readonly text: string;
  /** The node that has its first step. Undefined for that of the expression's own element. */
  readonly start: OpenNode | undefined;
} & (
  | {
      /** The expression's own element, or one that encloses it. */
      readonly kind: "open";
      readonly element: ElementTerm;
      readonly owner: ComplexType;
      readonly isSelf: boolean;
    }
  | {
      readonly kind: "descent";
      /** The ways start at the node of this type, which is open. */
      readonly anchor: ComplexType;
      /** The anchor is the type of the expression's own element, within this type. */
      readonly selfOwner: ComplexType | undefined;
      /** More than one where siblings share a name. */
      readonly ways: readonly Way[];
    }
);

export type TypedExpression = Typed<Path>;

const orders = new WeakMap<ComplexType, Map<Term, readonly [number, number]>>();

/** When each term of a type starts and ends, as ticks of one clock. */
function spanOf(type: ComplexType, term: Term): readonly [number, number] {
  if (!orders.has(type)) {
    const spans = new Map<Term, readonly [number, number]>();
    let clock = 0;
    const visit = (each: Term): void => {
      const start = clock++;
      if (each.kind !== "element") each.children.forEach(visit);
      spans.set(each, [start, clock++]);
    };
    visit(type.group);
    orders.set(type, spans);
  }
  return orders.get(type)!.get(term)!;
}

function membersNamed(type: ComplexType, names: readonly QName[]): ElementTerm[] {
  for (const { name, namespace } of names) {
    const found = [...type.members.keys()].filter(
      (each) => each.name === name && each.namespace === namespace,
    );
    if (found.length > 0) return found;
  }
  return [];
}

function stepsInto(
  type: ComplexType,
  elements: readonly ElementTerm[],
  index: Typed<Path> | undefined,
): Step[] {
  const keys = new Set(elements.map((each) => type.members.get(each)!.key));
  return [...keys].map((key) => {
    const sharing = elements.filter((each) => type.members.get(each)!.key === key);
    const isNeedless = !sharing[0]!.isArray && index?.kind === "literal" && index.value === 1;
    const member = type.members.get(sharing[0]!)!;
    return { ...member, owner: type, elements: sharing, index: isNeedless ? undefined : index };
  });
}

/** The narrowest type that holds the values of all. */
function commonType(types: readonly ValueType[]): ValueType {
  const widest = (bounds: (bigint | undefined)[], sign: bigint) =>
    bounds.reduce((a, b) =>
      a === undefined || b === undefined ? undefined : (a - b) * sign > 0 ? a : b,
    );
  return {
    primitive: types[0]!.primitive,
    min: widest(
      types.map(({ min }) => min),
      -1n,
    ),
    max: widest(
      types.map(({ max }) => max),
      1n,
    ),
  };
}

/** Whether an element within `term` has its place whenever `other` is being processed. */
function accompanies(term: Term, element: ElementTerm, other: Term): boolean {
  if (term.kind === "element") return term.occurs.kind === "once";
  const holds = (outer: Term, inner: Term): boolean =>
    outer === inner ||
    (outer.kind !== "element" && outer.children.some((each) => holds(each, inner)));
  const child = term.children.find((each) => holds(each, element))!;
  const isInOrder =
    term.kind === "sequence" && !term.unordered && floatingElements(term).length === 0;
  return (
    (isInOrder || (term.kind === "choice" && holds(child, other))) &&
    accompanies(child, element, other)
  );
}

/** What "." is in an expression: the element, or its length prefix or its dfdlx:repType. */
function subjectOf(element: ElementTerm, expression: Expression): ElementTerm {
  const inner = innerTerms(element).find((each) => each.expressions.includes(expression));
  return inner?.kind === "element" ? subjectOf(inner, expression) : element;
}

/** Resolves the paths of one expression (section 18.4). */
export class PathResolver {
  readonly #chain: readonly Level[];
  readonly #expression: Expression;
  readonly #diagnostics: Diagnostics;
  readonly #location: SourceLocation;

  constructor(chain: readonly Level[], expression: Expression, diagnostics: Diagnostics) {
    this.#chain = chain;
    this.#expression = expression;
    this.#diagnostics = diagnostics;
    this.#location = { ...chain.at(-1)!.term.location, ...expression.source.location };
  }

  #fail(why: string, cure = ""): never {
    const { property, source } = this.#expression;
    const message = `${property}: ${why}, in ${source.text.trim().replace(/\s+/g, " ")}${cure}`;
    return this.#diagnostics.fail(message, this.#location, property);
  }

  #openElement(depth: number): ElementTerm {
    return this.#chain[depth]!.term as ElementTerm;
  }

  #typeInside(element: ElementTerm, cure?: () => string): ComplexType {
    if (element.content.kind === "complex") return element.content.type;
    return this.#fail(`${element.name} is a simple element, so it has no children`, cure?.());
  }

  #noSuchChild(type: ComplexType, names: readonly QName[], cure: string): never {
    const name = clarkName(names[0]!);
    const children = [...new Set([...type.members.keys()].map(clarkName))];
    const others = children.slice(0, 12).join(", ") + (children.length > 12 ? ", …" : "");
    const hint = suggestion(name, children);
    return this.#fail(
      `no element ${name} is here, only ${others || "none"}${hint}`,
      hint ? "" : cure,
    );
  }

  resolve(absolute: boolean, steps: readonly PathStep<Path>[]): ResolvedPath<Path> {
    const chain = this.#chain;
    const last = chain.length - 1;
    // The path is at the open element of this level (-1 is the document), and then down `ways`.
    let depth = absolute ? -1 : chain[last]!.term.kind === "element" ? last : last - 1;
    // As in Daffodil, "/" alone is the root element.
    if (absolute && steps.length === 1 && steps[0]!.kind === "self") depth = 0;
    let ways: (readonly Step[])[] = [[]];
    const first = steps.find((step) => step.kind === "child");
    const cure = () => (first && !absolute ? cureForPath(chain, first.names[0]!.name) : "");
    const typeAtDepth = () =>
      chain[depth + 1]?.type ?? this.#typeInside(this.#openElement(depth), cure);
    const current = () => ways[0]!.at(-1)?.elements[0] ?? this.#openElement(depth);

    for (const step of steps) {
      const previous = ways[0]!.at(-1);
      if (step.kind !== "child") {
        if (step.kind === "parent" && previous) ways = ways.map((way) => way.slice(0, -1));
        else if (step.kind === "parent") depth--;
        if (depth < 0 && ways[0]!.length === 0)
          this.#fail("the path leads above the root element", cure());
        if (step.name && step.name.name !== current().name) {
          this.#fail(`the ${step.kind} is ${current().name}, not ${step.name.name}`);
        }
        continue;
      }
      if (previous?.elements[0]!.isArray && !previous.index) {
        this.#fail(`${previous.elements[0]!.name} is an array, so it needs an index`);
      }
      const types = previous
        ? ways.map((way) => this.#typeInside(way.at(-1)!.elements[0]!))
        : [typeAtDepth()];
      let found = types.map((type) => stepsInto(type, membersNamed(type, step.names), step.index));
      if (found.flat().length === 0)
        this.#noSuchChild(types[0]!, step.names, step === first ? cure() : "");
      const isIndexable = ({ elements }: Step) => elements[0]!.occurs.kind !== "once";
      if (step.index && !found.flat().every(isIndexable)) {
        this.#fail(
          `${step.names[0]!.name} is neither an array nor optional, so it cannot have an index`,
        );
      }
      const open = previous ? undefined : chain[depth + 1]?.term;
      const isOpen = ({ elements }: Step) =>
        elements.some((each) => each === open && !each.isArray);
      if (found[0]!.some(isOpen)) {
        found = [found[0]!.filter((each) => !isOpen(each))];
        if (found[0]!.length === 0 || depth + 1 < last) {
          depth++;
          continue;
        }
      }
      ways = ways.flatMap((way, at) => found[at]!.map((next) => [...way, next]));
    }

    const text = (absolute ? "/" : "") + steps.map(stepText).join("/");
    const nodeAt = (at: number) =>
      chain[at] &&
      openNode({ type: chain[at].type, ...(absolute ? { depth: at } : { levelsUp: last - at }) });
    if (ways[0]!.length > 0) return this.#descent(text, nodeAt(depth + 1), depth, ways);
    const open = this.#openElement(depth);
    const element = depth === last ? subjectOf(open, this.#expression) : open;
    const path: Path = {
      kind: "open",
      text,
      start: nodeAt(depth),
      element,
      owner: chain[depth]!.type,
      isSelf: depth === last,
    };
    return { ...this.#describe([element]), path, isArray: false, isOptional: false };
  }

  #describe(elements: readonly ElementTerm[]) {
    const types = elements.map(({ content }) =>
      content.kind === "complex" ? undefined : content.type,
    );
    if (types.some((type) => type?.primitive !== types[0]?.primitive)) {
      this.#fail(`the elements named ${elements[0]!.name} have different types`);
    }
    return {
      name: elements[0]!,
      repeats: elements[0]!.isArray,
      type: types[0] && commonType(types as ValueType[]),
      isNillable: elements.some(({ nillable }) => nillable),
    };
  }

  #descent(
    text: string,
    start: OpenNode | undefined,
    depth: number,
    found: readonly (readonly Step[])[],
  ): ResolvedPath<Path> {
    const level = this.#chain[depth + 1];
    const anchor = found[0]![0]!.owner;
    const isAfter = this.#expression.timing === "after";
    const now =
      level && spanOf(anchor, level.term)[isAfter && level === this.#chain.at(-1) ? 1 : 0];
    const ways = found.map(([first, ...rest]): Way => {
      const { elements } = first!;
      const isSure =
        first!.conditional &&
        level !== undefined &&
        elements.some((each) => accompanies(anchor.group, each, level.term));
      const steps = [isSure ? { ...first!, conditional: false } : first!, ...rest];
      const reenters = elements.some((each) => each === level?.term);
      const forward =
        now === undefined ? !isAfter : elements.every((each) => spanOf(anchor, each)[1] > now);
      return { steps, forward, reenters };
    });
    if (ways.length > 1) {
      const message = `${text} is a query-style path: it could match more than one element`;
      this.#diagnostics.warn("queryStylePathExpression", message, this.#location);
    }
    const ends = found.map((steps) => steps.at(-1)!);
    const selfOwner = level ? undefined : this.#chain.at(-1)!.type;
    return {
      ...this.#describe(ends.flatMap(({ elements }) => elements)),
      path: { kind: "descent", text, start, anchor, selfOwner, ways },
      isArray: ends.some(({ elements, index }) => elements[0]!.isArray && !index),
      isOptional: ends.some(({ conditional }) => conditional),
    };
  }
}

function stepText(step: PathStep<Path>): string {
  if (step.kind === "child") return step.names[0]!.name + (step.index ? "[…]" : "");
  return step.kind === "self" ? "." : "..";
}
