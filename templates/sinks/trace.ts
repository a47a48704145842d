import type { ChoiceTerm, ElementTerm, Term } from "../../generator/terms/term.js";
import {
  code,
  joined,
  rt,
  runtimeType,
  verbatim,
  Declaration,
  type Operand,
} from "../code/code.js";
import type { Place } from "../context/frame.js";
import { literal } from "../code/literals.js";
import type { Program } from "../context/program.js";

/* The calls by which a traced parser tells of its work. In any other, all of this emits nothing. */

/** What a `TracedTerm` stands for. */
export type Traced = { readonly term: Term; readonly name: string } & (
  | { readonly kind: "element" | "prefix" | "layer" }
  | { readonly kind: "branch"; readonly choice: ChoiceTerm }
);

/** By their `id`. */
export function tracedTerms(program: Program): Traced[] {
  return program.once(tracedTerms, () => []);
}

export function isTraced({ target }: Place): boolean {
  return target.file === "trace";
}

function tell(place: Place, method: string, ...operands: (Operand | undefined)[]): void {
  if (!isTraced(place)) return;
  place.out.line(code`${rt.traceOf}(${place.state}).${verbatim(method)}(${joined(operands)});`);
}

function declare(
  { program, frame }: Place,
  traced: Traced,
  properties: Readonly<Record<string, string | boolean | undefined>>,
): Declaration {
  const key = `traced ${traced.kind} ${program.idOf(frame.type)} ${program.idOf(traced.term)}`;
  return program.once(key, () => {
    const given = Object.entries(properties).filter(([, value]) => value);
    const value = literal({
      id: tracedTerms(program).push(traced) - 1,
      ...Object.fromEntries(given),
    });
    return new Declaration(
      { file: "trace", hint: `${traced.name}-${traced.kind}`, kind: "constant" },
      (self) => code`const ${self}: ${runtimeType("TracedTerm")} = ${value};`,
    );
  });
}

/** The operands that stand for an occurrence: its term, and in an array its index. */
function occurrenceOf(place: Place, element: ElementTerm): [Operand, Operand | undefined] {
  const { name, hidden, isArray } = element;
  const member = place.frame.type.members.get(element);
  const traced = { kind: member ? "element" : "prefix", term: element, name } as const;
  const term = declare(place, traced, { key: !hidden && member?.key, isArray });
  return [term, isArray ? place.occursIndex : undefined];
}

/** The integer that represents an enumeration is no step of its own. */
function isStep(outer: Place, element: ElementTerm): boolean {
  const { term, frame } = outer;
  const isInEnumeration = term.kind === "element" && term.content.kind === "enumeration";
  return isTraced(outer) && (!isInEnumeration || frame.type.members.has(element));
}

export function traceEnter(outer: Place, element: ElementTerm): void {
  if (!isStep(outer, element)) return;
  const [term, index] = occurrenceOf(outer, element);
  tell(outer, "enter", term, outer.here, index);
}

export function traceLeave(outer: Place, element: ElementTerm): void {
  if (isStep(outer, element)) tell(outer, "leave", outer.here);
}

/** The element at hand starts here, after its skip and its alignment. */
export function traceStart(place: Place): Place {
  tell(place, "startAt", place.here);
  return place;
}

export function traceContent<Extent extends { place: Place; end: Operand }>(field: Extent): Extent {
  tell(field.place, "content", field.place.here, field.end);
  return field;
}

export function traceValue(place: Place, value: Operand): void {
  tell(place, "value", value);
}

export function tracePass(place: Place, outcome: "absent" | "stopValue"): void {
  tell(place, "pass", outcome);
}

export function traceBranch(place: Place, choice: ChoiceTerm, index: number, body: () => void) {
  if (!isTraced(place)) return body();
  const term = choice.children[index]!;
  const named = place.frame.type.choices.get(choice);
  const caseName = term.kind === "choice" && !term.hidden ? undefined : named?.cases[index]![0];
  const traced = {
    kind: "branch",
    term,
    choice,
    name: term.name ?? caseName ?? term.kind,
  } as const;
  const properties = { isGroup: true, key: caseName && named?.key, caseName };
  tell(place, "enter", declare(place, traced, properties), place.here);
  body();
  tell(place, "leave", place.here);
}

export function traceLayer(place: Place, name: string, body: () => void): void {
  if (!isTraced(place)) return body();
  const term = declare(place, { kind: "layer", term: place.term, name }, { isGroup: true });
  tell(place, "enter", term, place.here);
  body();
  tell(place, "leave", place.here);
}

/** Marks a point to go back to after trying `terms`, and returns what writes the way back. */
export function traceMark(place: Place, terms: readonly Term[]): () => void {
  if (!isTraced(place)) return () => {};
  const [first] = terms;
  // A branch is a step of its own, and an element that tries its representations has begun.
  const { term } = place;
  const isOccurrence =
    first?.kind === "element" && term.kind !== "element" && terms !== term.children;
  const operands = [place.here, ...(isOccurrence ? occurrenceOf(place, first) : [])];
  const call = code`${rt.traceOf}(${place.state}).mark(${joined(operands)})`;
  const mark = place.out.constant("mark", call);
  return () => tell(place, "backtrack", mark);
}
