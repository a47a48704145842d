import { lenderOfCases } from "../../generator/terms/case-names.js";
import type { ChoiceTerm, ElementTerm, Term } from "../../generator/terms/term.js";
import {
  code,
  Declaration,
  Gathering,
  joined,
  Mention,
  rt,
  runtimeType,
  verbatim,
  type Operand,
} from "../code/code.js";
import { compareLocations, compareTexts } from "../code/names.js";
import type { Place } from "../context/place.js";
import type { Program } from "../context/program.js";
import type { TreeSink } from "./tree.js";

/* A sink that also tells a `Trace` of all that the parser does. */

/** What a `TracedTerm` stands for. */
export type Traced = { readonly term: Term; readonly name: string } & (
  | { readonly kind: "element" | "prefix" | "layer" }
  | { readonly kind: "branch"; readonly choice: ChoiceTerm }
);

function gatheringOf(program: Program): Gathering<Traced> {
  return program.once(gatheringOf, () => new Gathering());
}

/** By their `id`, once the program is linked. */
export function tracedTerms(program: Program): Traced[] {
  const inOrder = (left: Traced, right: Traced) =>
    compareLocations(left.term.location, right.term.location) ||
    compareTexts(left.kind, right.kind);
  return program.once(tracedTerms, () => [...gatheringOf(program).items].sort(inOrder));
}

function idOf(program: Program, traced: Traced): Mention {
  const ids = () =>
    program.once(idOf, () => new Map(tracedTerms(program).map((each, id) => [each, id])));
  return new Mention(gatheringOf(program), traced, () => String(ids().get(traced)));
}

function tell(place: Place, method: string, ...operands: (Operand | undefined)[]): void {
  place.out.line(code`${rt.traceOf}(${place.state}).${verbatim(method)}(${joined(operands)});`);
}

function declare(
  { program, frame }: Place,
  traced: Traced,
  properties: Readonly<Record<string, string | boolean | undefined>>,
): Declaration {
  const key = `traced ${traced.kind} ${program.idOf(frame.type)} ${program.idOf(traced.term)}`;
  return program.once(key, () => {
    const given = Object.entries(properties).map(([name, value]) =>
      value ? code`${verbatim(name)}: ${value}` : undefined,
    );
    const members = joined([code`id: ${idOf(program, traced)}`, ...given]);
    const hint = `${traced.name} ${traced.kind}`;
    const otherHints = () => [`${program.plan.nameOf(frame.type)} ${hint}`];
    return new Declaration(
      { file: "trace", hint, otherHints, kind: "constant" },
      (self) => code`const ${self}: ${runtimeType("TracedTerm")} = { ${members} };`,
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
function isStep({ term, frame }: Place, element: ElementTerm): boolean {
  const isInEnumeration = term.kind === "element" && term.content.kind === "enumeration";
  return !isInEnumeration || frame.type.members.has(element);
}

function tracedBranch(place: Place, choice: ChoiceTerm, index: number): Declaration {
  const term = choice.children[index]!;
  const named = place.frame.type.choices.get(choice);
  const caseName = lenderOfCases(place.frame.type, choice, term)
    ? undefined
    : named?.cases[index]![0];
  const traced = {
    kind: "branch",
    term,
    choice,
    name: term.name ?? caseName ?? term.kind,
  } as const;
  return declare(place, traced, { isGroup: true, key: caseName && named?.key, caseName });
}

function asStep(place: Place, term: Declaration, body: () => void): void {
  tell(place, "enter", term, place.here);
  body();
  tell(place, "leave", place.here);
}

/** `Base` keeps the values. */
export function tracingSink(program: Program, Base: typeof TreeSink): TreeSink {
  class TracingSink extends Base {
    override readonly watchesLayers = true;

    override verb(): string {
      return "trace";
    }

    override open(outer: Place, element: ElementTerm): void {
      if (!isStep(outer, element)) return;
      const [term, index] = occurrenceOf(outer, element);
      tell(outer, "enter", term, outer.here, index);
    }

    override started(place: Place): void {
      tell(place, "startAt", place.here);
    }

    override spans(place: Place, end: Operand): void {
      tell(place, "content", place.here, end);
    }

    override found(place: Place, value: Operand): void {
      tell(place, "value", value);
    }

    override close(outer: Place, element: ElementTerm): void {
      if (isStep(outer, element)) tell(outer, "leave", outer.here);
    }

    override pass(place: Place, outcome: "absent" | "stopValue"): void {
      tell(place, "pass", outcome);
    }

    override branch(place: Place, choice: ChoiceTerm, index: number, body: () => void): void {
      super.branch(place, choice, index, () =>
        asStep(place, tracedBranch(place, choice, index), body),
      );
    }

    override layer(place: Place, name: string, body: () => void): void {
      asStep(
        place,
        declare(place, { kind: "layer", term: place.term, name }, { isGroup: true }),
        body,
      );
    }

    override mark(place: Place, terms: readonly Term[]): () => void {
      const [first] = terms;
      // A branch is a step of its own, and an element that tries its representations has begun.
      const { term } = place;
      const isOccurrence =
        first?.kind === "element" && term.kind !== "element" && terms !== term.children;
      const operands = [place.here, ...(isOccurrence ? occurrenceOf(place, first) : [])];
      const mark = place.out.constant(
        "mark",
        code`${rt.traceOf}(${place.state}).mark(${joined(operands)})`,
      );
      return () => tell(place, "backtrack", mark);
    }
  }
  return new TracingSink(program, "trace", "traced");
}
