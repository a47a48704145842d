import type { Diagnostics } from "../../diagnostics/diagnostics.js";
import type {
  ChoiceCases,
  ChoiceTerm,
  ComplexType,
  Document,
  ElementTerm,
  GroupTerm,
  Member,
  Term,
} from "../../terms/term.js";
import { elementsOf } from "../../terms/traits.js";
import type { Analysis } from "../analyse.js";
import type { Instance } from "../instances.js";
import { addReferred, expressionsIn } from "../selection/select.js";
import { isOneField, markOf, type Mark } from "./marks.js";
import { stumpOf, type TypeCopy } from "./stumps.js";

/* A copy of the document in which a stump stands for each branch that is left out. */

/** The branches to leave out, with their names. */
export type LeftOut = ReadonlyMap<Term, string>;

interface Cutting {
  readonly leftOut: LeftOut;
  readonly marks: ReadonlyMap<Term, Mark>;
  readonly named: ReadonlySet<ElementTerm>;
  readonly copies: Map<ComplexType, ComplexType>;
}

function refusalOf(name: string): string {
  return `the branch ${name} was left out of this module; add it to the option branches`;
}

class TypeCopier implements TypeCopy {
  readonly original: ComplexType;
  readonly named: ReadonlySet<ElementTerm>;
  readonly #cutting: Cutting;
  readonly #members = new Map<ElementTerm, Member>();
  readonly #choices = new Map<ChoiceTerm, ChoiceCases>();
  /** Inside a stump: the properties that branches which stay have too. All else is hidden. */
  #shown: ReadonlySet<string> | undefined;

  constructor(cutting: Cutting, original: ComplexType) {
    this.#cutting = cutting;
    this.original = original;
    this.named = cutting.named;
  }

  static copyOf(cutting: Cutting, type: ComplexType): ComplexType {
    const known = cutting.copies.get(type);
    if (known) return known;
    // It is entered before it is filled, since a type may contain itself.
    const copy = { ...type };
    cutting.copies.set(type, copy);
    const copier = new TypeCopier(cutting, type);
    return Object.assign(copy, copier.#typeWith(copier.whole(type.group) as GroupTerm));
  }

  #typeWith(group: GroupTerm): ComplexType {
    const members = new Map(elementsOf(group).map((each) => [each, this.#members.get(each)!]));
    return { ...this.original, group, members, choices: this.#choices };
  }

  retype(type: ComplexType, groupOf: (inner: TypeCopy) => GroupTerm): ComplexType {
    const inner = new TypeCopier(this.#cutting, type);
    inner.#shown = new Set();
    return inner.#typeWith(groupOf(inner));
  }

  add(element: ElementTerm, member: Member): ElementTerm {
    const isHidden = this.#shown && !this.#shown.has(member.key);
    const expressions = element.expressions.filter((each) => each !== element.outputValue);
    const copy = isHidden
      ? { ...element, hidden: true, outputValue: undefined, expressions }
      : { ...element };
    this.#members.set(copy, member);
    return copy;
  }

  readonly whole = (term: Term): Term => {
    if (term.kind === "element") {
      const { content } = term;
      const own =
        content.kind === "complex"
          ? { ...content, type: TypeCopier.copyOf(this.#cutting, content.type) }
          : content;
      return this.add({ ...term, content: own }, this.original.members.get(term)!);
    }
    const children = term.children.map((child) =>
      this.#cutting.leftOut.has(child) ? this.#stump(child) : this.whole(child),
    );
    const copy = { ...term, children };
    const cases = term.kind === "choice" && !this.#shown && this.original.choices.get(term);
    if (cases) this.#choices.set(copy as ChoiceTerm, cases);
    return copy;
  };

  #keysOf(term: Term): string[] {
    const shown = elementsOf(term).filter(({ hidden }) => !hidden);
    return shown.map((each) => this.original.members.get(each)!.key);
  }

  #keysThatStay(term: Term): string[] {
    if (this.#cutting.leftOut.has(term)) return [];
    if (term.kind === "element") return this.#keysOf(term);
    return term.children.flatMap((child) => this.#keysThatStay(child));
  }

  #stump(branch: Term): Term {
    const { leftOut, marks } = this.#cutting;
    const refusal = refusalOf(leftOut.get(branch)!);
    const outer = this.#shown;
    this.#shown ??= new Set(this.#keysThatStay(this.original.group));
    const stump = stumpOf(this, marks.get(branch)!, refusal);
    this.#shown = outer;
    return { ...stump, name: branch.name, leftOut: { refusal, keys: this.#keysOf(branch) } };
  }
}

function findMarks(instances: readonly Instance[], leftOut: LeftOut, diagnostics: Diagnostics) {
  const marks = new Map<Term, Mark>();
  for (const instance of instances) {
    const visit = (term: Term, outerRivals: readonly Term[]): void => {
      if (term.kind === "element") return;
      if (term.kind === "sequence") return term.children.forEach((child) => visit(child, []));
      const staying = (each: Term): Term[] =>
        leftOut.has(each) ? [] : each.kind === "choice" ? each.children.flatMap(staying) : [each];
      term.children.forEach((branch, index) => {
        if (branch.kind === "element" && !leftOut.has(branch)) return;
        const rivals = [...term.children.slice(index + 1).flatMap(staying), ...outerRivals];
        visit(branch, rivals);
        if (!leftOut.has(branch) || marks.has(branch)) return;
        const mark = markOf(instance, term, branch, rivals);
        marks.set(branch, mark ?? { way: [branch], at: "end" });
        if (mark || isOneField(branch)) return;
        const message = `the branch ${leftOut.get(branch)} is left out, but is still parsed, since only all of it tells it from the others; give it a discriminator`;
        diagnostics.warn("unmarkedBranch", message, branch.location);
      });
    };
    visit(instance.type.group, []);
  }
  return marks;
}

/** An expression that stays keeps the elements that it names, and those keep theirs. */
export function withoutBranches(
  analysis: Analysis,
  leftOut: LeftOut,
  diagnostics: Diagnostics,
): Document {
  const marks = findMarks(analysis.instances, leftOut, diagnostics);
  const named = new Set<ElementTerm>();
  for (;;) {
    const cutting = { leftOut, marks, named, copies: new Map() };
    const type = TypeCopier.copyOf(cutting, analysis.document.type);
    const known = named.size;
    addReferred(analysis, expressionsIn(type), { named, read: new Set() });
    if (named.size === known)
      return { ...analysis.document, type, root: type.group.children[0] as ElementTerm };
  }
}
