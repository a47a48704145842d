import { splitList } from "../../runtime-min/text/literal.js";
import type { CaseNaming } from "./reader.js";
import type { ChoiceTerm, ComplexType, Term } from "./term.js";
import { elementsOf, isOmissible } from "./traits.js";

/* The values of `$case`. docs/choices.md gives the rules. */

/** A branch has a name, or else goes by those of the branches of a choice inside it. */
type Namer = (choice: ChoiceTerm, index: number) => string | ChoiceTerm;

const shownIn = (term: Term) => elementsOf(term).filter(({ hidden }) => !hidden);

const afterFirstElement: Namer = ({ children }, index) => {
  const branch = children[index]!;
  if (branch.kind === "choice" && !branch.hidden) return branch;
  return (branch.hidden ? undefined : branch.name) ?? shownIn(branch)[0]?.name ?? "none";
};

/** The children of a sequence that the infoset shows, through any sequences without a name. */
function partsOf(term: Term): Term[] {
  if (shownIn(term).length === 0) return [];
  return term.kind === "sequence" && !term.name ? term.children.flatMap(partsOf) : [term];
}

/** The word in the data that selects a branch, if the schema spells one. */
function keyOf({ dispatch, children }: ChoiceTerm, index: number): string | undefined {
  const { texts = [], ranges = [] } = dispatch?.keys[index] ?? {};
  const initiator = children[index]!.framing.initiator?.text;
  const spelled = typeof initiator === "string" ? splitList(initiator) : [];
  const key = texts[0] ?? ranges[0]?.[0].toString() ?? spelled[0];
  return key?.match(/^[\p{L}\p{N}_.-]+/u)?.[0];
}

const afterWhatDiffers: Namer = (choice, index) => {
  const branch = choice.children[index]!;
  if (branch.kind === "choice" && !branch.hidden) return branch;
  const others = choice.children.filter((each) => each !== branch);
  const taken = new Set(others.flatMap(partsOf).map(({ name }) => name));
  const parts = partsOf(branch);
  const own = parts.filter(({ name }) => name === undefined || !taken.has(name));
  const best = own.find((each) => !isOmissible(each) || each.kind === "choice") ?? own[0];
  if (best) return best.name ?? (best as ChoiceTerm);
  const key = keyOf(choice, index);
  const name = afterFirstElement(choice, index) as string;
  if (key === undefined) return name;
  return parts.length === 0 && (branch.hidden || !branch.name) ? key : `${name}_${key}`;
};

export const caseNamers: Readonly<Record<CaseNaming, Namer>> = {
  first: afterFirstElement,
  distinct: afterWhatDiffers,
};

/** The choice in a branch that shares the property of the outer one, and so gives the case. */
export function lenderOfCases(
  type: ComplexType,
  choice: ChoiceTerm,
  branch: Term,
): ChoiceTerm | undefined {
  if (branch.kind === "element") return undefined;
  if (branch.kind === "choice") {
    const key = type.choices.get(branch)?.key;
    return key !== undefined && key === type.choices.get(choice)?.key ? branch : undefined;
  }
  return branch.children.map((child) => lenderOfCases(type, choice, child)).find(Boolean);
}
