import { valueType } from "../../schema/value-type.js";
import { emptySequence } from "../../terms/group.js";
import { noFraming } from "../../terms/framing.js";
import type {
  ComplexType,
  ElementTerm,
  GroupTerm,
  Member,
  SequenceTerm,
  Term,
  Test,
} from "../../terms/term.js";
import { closesCycle, elementsOf } from "../../terms/traits.js";
import { isInAnyOrder } from "../record-routes.js";
import { uncalculated } from "../selection/passing.js";
import type { Mark } from "./marks.js";

/*
 * A stump stands for a branch that is left out. It parses the branch up to its mark, and then
 * refuses the data. Elements after the mark stay only where a path names them, and get no code.
 */

/** Makes the copy of one type. */
export interface TypeCopy {
  readonly original: ComplexType;
  /** The elements that the paths of the expressions which stay lead to or through. */
  readonly named: ReadonlySet<ElementTerm>;
  /** A copy of all of a term. */
  whole(term: Term): Term;
  /** Enters the copy of an element, or else a new one. */
  add(copy: ElementTerm, member: Member): ElementTerm;
  /** The type of a complex element, with other content. */
  retype(type: ComplexType, groupOf: (inner: TypeCopy) => GroupTerm): ComplexType;
}

/** The statements of a term with no test but these, and the expressions that are then left. */
function withOnly(term: Term, tests: readonly Test[]): Pick<Term, "statements" | "expressions"> {
  const used = new Set<unknown>(tests.flatMap(({ condition, message }) => [condition, message]));
  return {
    statements: { tests, newVariables: [], setVariables: [] },
    expressions: term.expressions.filter((each) => used.has(each)),
  };
}

/** Elements that one property holds must have one type. */
function isShared({ original: { members } }: TypeCopy, element: ElementTerm): boolean {
  const { key } = members.get(element)!;
  return [...members].some(([other, member]) => other !== element && member.key === key);
}

function withContent(
  copy: TypeCopy,
  element: ElementTerm,
  groupOf: (inner: TypeCopy) => GroupTerm,
): ElementTerm {
  const { content } = element;
  if (content.kind !== "complex") return copy.whole(element) as ElementTerm;
  const member = copy.original.members.get(element)!;
  const own = { ...element, content: { ...content, type: copy.retype(content.type, groupOf) } };
  return copy.add(own, member);
}

/** The elements among some terms that paths name, with nothing else inside them. */
function namedIn(copy: TypeCopy, terms: readonly Term[]): Term[] {
  const named = terms.flatMap(elementsOf).filter((each) => copy.named.has(each));
  return named.map((element) =>
    isShared(copy, element) || closesCycle(element)
      ? copy.whole(element)
      : withContent(copy, element, (inner) => {
          const { group } = inner.original;
          return { ...emptySequence(group), children: namedIn(inner, [group]) };
        }),
  );
}

/** A group up to the last child that a path names. */
function shortened(copy: TypeCopy, group: GroupTerm): GroupTerm {
  if (group.kind === "choice" || group.layer || group.framing.terminator || isInAnyOrder(group))
    return copy.whole(group) as GroupTerm;
  const last = group.children.findLastIndex((child) =>
    elementsOf(child).some((each) => copy.named.has(each)),
  );
  return { ...group, children: group.children.slice(0, last + 1).map(copy.whole) };
}

/** What runs the test of a term, in its place. A path in it starts from an element or a group. */
function tester(copy: TypeCopy, term: Term, test: Test): Term {
  if (term.kind !== "element" || "pattern" in test.condition)
    return { ...emptySequence(term), ...withOnly(term, [test]) };
  const key = `${copy.original.members.get(term)!.key}$mark`;
  const name = copy.named.has(term) ? key : term.name;
  const content = { kind: "calculated", type: valueType("int"), value: test.condition } as const;
  const constant = uncalculated({ ...term, content });
  const { statements, expressions } = withOnly(term, [test]);
  const element: ElementTerm = {
    ...constant,
    ...{ name, statements, framing: noFraming, nillable: false, defaultValue: undefined },
    ...{ isArray: false, occurs: { kind: "once", min: 1, max: 1 } },
    expressions: [...constant.expressions, ...expressions],
  };
  return copy.add(element, { key, conditional: true });
}

/** What is parsed of the term that has the mark. Undefined is none of it. */
function upToMark(copy: TypeCopy, term: Term, { at, test }: Mark): Term | undefined {
  if (at === "start") return test && tester(copy, term, test);
  if (at === "initiator") {
    const { initiator, leadingSkipInBits, alignmentInBits } = term.framing;
    const settings = new Set<unknown>([initiator!.text, initiator!.encoding.name]);
    return {
      ...emptySequence(term),
      framing: { ...noFraming, initiator, leadingSkipInBits, alignmentInBits },
      expressions: term.expressions.filter((each) => settings.has(each)),
    };
  }
  if (at === "end" || term.framing.terminator) return copy.whole(term);
  if (term.kind !== "element") return shortened(copy, term);
  if (term.isArray || isShared(copy, term)) return copy.whole(term);
  return withContent(copy, term, (inner) => shortened(inner, inner.original.group));
}

/** The paths in an element's properties start from the element, so no group can take them over. */
function hasRelativeInitiator({ kind, framing: { initiator } }: Term): boolean {
  const settings = [initiator!.text, initiator!.encoding.name];
  const hasPath = (text: string) => /\.\.|\.\//.test(text);
  return (
    kind === "element" &&
    settings.some((each) => typeof each !== "string" && hasPath(each.source.text))
  );
}

/** `later` are the terms that follow in the same sequence. */
function cut(copy: TypeCopy, mark: Mark, refusal: string, later: readonly Term[]): SequenceTerm {
  const [term, ...below] = mark.way as [Term, ...Term[]];
  const inner = { ...mark, way: below };
  const ending = (parsed: Term | undefined, unparsed: readonly Term[]): SequenceTerm => {
    const end = { ...emptySequence(term), refusal, children: namedIn(copy, unparsed) };
    return { ...emptySequence(term), standsFor: term, children: parsed ? [parsed, end] : [end] };
  };
  if (below.length === 0) {
    if (mark.at === "initiator" && hasRelativeInitiator(term))
      return ending(copy.whole(term), later);
    const isWithin = mark.at === "children" || mark.at === "end";
    return ending(upToMark(copy, term, mark), isWithin ? later : [term, ...later]);
  }
  if (term.kind === "element") {
    if (isShared(copy, term)) return ending(copy.whole(term), later);
    return ending(
      withContent(copy, term, (own) => cut(own, inner, refusal, [])),
      later,
    );
  }
  const at = term.children.indexOf(below[0]!);
  const children = [
    ...term.children.slice(0, at).map(copy.whole),
    cut(copy, inner, refusal, term.children.slice(at + 1)),
  ];
  return ending({ ...term, children }, later);
}

/** `refusal` is the message for data that gets as far as the mark. */
export function stumpOf(copy: TypeCopy, mark: Mark, refusal: string): SequenceTerm {
  return cut(copy, mark, refusal, []);
}
