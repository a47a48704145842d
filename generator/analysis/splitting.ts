import type { SplitUnit } from "../../runtime-min/parts/part.js";
import type { Splitting } from "../../runtime-min/parts/split.js";
import type { SourceLocation } from "../diagnostics/diagnostics.js";
import type { VariableDeclaration } from "../schema/components.js";
import type { ElementTerm, Expression, GroupTerm, Term } from "../terms/term.js";
import { canOverflow, innerTerms, isRepresented } from "../terms/traits.js";
import { constantCount, constantLengthInBits } from "./constant-length.js";
import { isBox } from "./effects.js";
import { termsOf, type Instance } from "./instances.js";
import { subexpressionsOf } from "./needs.js";
import type { TypedExpression } from "./paths.js";
import type { Facts } from "./plan/facts.js";
import { placedWithin } from "./record-delimiters.js";
import { groupsAround, isInAnyOrder, type RecordRoute } from "./record-routes.js";

/*
 * Whether a parser that has read the header and one unit is in the same state, but for its counts,
 * as one that has read any number of them. It can then go on at any boundary. A unit is an
 * occurrence of the outermost array on the way to the records, or else a message.
 */

export interface SplitPlan extends Omit<Splitting, "scanner"> {
  /** Why the units cannot be read apart. */
  readonly obstacle: string | undefined;
  /** Whether what a part gives can depend on how many units come before it. */
  readonly needsCounts: boolean;
}

/** Where the units lie. */
interface Units {
  readonly element: ElementTerm;
  /** The instance of the type that has the element. */
  readonly owner: Instance;
  /** Each term around the units, outermost first, and its child that leads there. */
  readonly around: readonly (readonly [Term, Term])[];
}

function unitsOf(facts: Facts, route: RecordRoute): Units {
  const steps = route.slice(0, route.findIndex(({ isArray }) => isArray) + 1);
  const around: [Term, Term][] = [];
  let [owner, element] = [facts.instance, facts.document.root];
  for (const next of steps) {
    owner = owner.children.get(element)!;
    around.push([element, owner.type.group], ...groupsAround(owner.type.group, next));
    element = next;
  }
  return { element, owner, around };
}

function placeOf({ file, line }: SourceLocation): string {
  return `${file.replace(/^.*[\\/]/, "")}:${line}`;
}

function enclosureObstacle({ element, around }: Units): string | undefined {
  for (const [term, child] of around) {
    const name = term.kind === "element" ? term.name : `the ${term.kind}`;
    const inside = `each ${element.name} lies in ${name} (${placeOf(term.location)})`;
    if (term.kind === "sequence" && term.layer) return `${inside}, which is a layer`;
    if (isBox(term)) return `${inside}, which has a length of its own`;
    if (isInAnyOrder(term)) return `${inside}, whose elements come in any order`;
    if (term.kind === "element" && canOverflow(term)) return `${inside}, which may occur again`;
    const { kind, min, max } = element.occurs;
    const countsAbsent = kind === "implicit" && min < max && max < Infinity;
    const policy = term.kind === "sequence" && child === element && term.separator?.policy;
    if (countsAbsent && policy === "never") return `${inside}, which counts the absent ones too`;
  }
  return undefined;
}

/** The expressions that a parser evaluates. */
function parsedExpressions({ instances }: Facts): [Expression, TypedExpression][] {
  return instances
    .flatMap(({ typed }) => [...typed])
    .filter(([{ directions }]) => directions.includes("parse"));
}

/** To count the units after the last needs none of them. */
function readsUnits(node: TypedExpression, element: ElementTerm): boolean {
  if (node.kind !== "query" || node.path.kind !== "descent") return false;
  return node.path.ways.some(({ steps, reenters, forward }) =>
    steps.some((step) => {
      const isCount = ["count", "exists"].includes(node.query.kind) && step === steps.at(-1);
      const isTotal = isCount && !step.index && !reenters && !forward;
      return step.elements.includes(element) && !isTotal;
    }),
  );
}

function expressionObstacle(facts: Facts, { element }: Units): string | undefined {
  const [found] =
    parsedExpressions(facts).find(([, typed]) =>
      subexpressionsOf(typed).some((node) => readsUnits(node, element)),
    ) ?? [];
  if (!found) return undefined;
  const { text, location } = found.source;
  const shown = text.trim().replace(/\s+/g, " ");
  return `the expression ${shown} (${placeOf(location)}) reads from the array of ${element.name}`;
}

function variablesSetBy(term: Term): VariableDeclaration[] {
  const results = (term.kind === "sequence" && term.layer?.results) || [];
  return [...term.statements.setVariables.map(({ variable }) => variable), ...results];
}

/** Whether a unit sets an instance of a variable that outlives it. */
function variableObstacle({ element, owner }: Units): string | undefined {
  const terms = placedWithin(owner, element).map(({ term }) => term);
  for (const variable of new Set(terms.flatMap(variablesSetBy))) {
    const reached = new Set<Term>([element]);
    for (const term of reached) {
      if (term.statements.newVariables.some((each) => each.variable === variable)) continue;
      if (variablesSetBy(term).includes(variable)) {
        const place = placeOf(term.location);
        return `one ${element.name} sets the variable ${variable.name} (${place}) for all that follow`;
      }
      for (const inner of innerTerms(term)) reached.add(inner);
    }
  }
  return undefined;
}

/** Whether an expression asks for the index of a unit, and not for one in an array inside it. */
function readsIndex({ element, owner }: Units): boolean {
  const placed = [{ instance: owner, term: element as Term }];
  const seen = new Set<Instance>();
  for (const { instance, term } of placed) {
    if (term.kind !== "element" || (term.isArray && term !== element)) continue;
    const inner = instance.children.get(term);
    if (!inner || seen.has(inner)) continue;
    seen.add(inner);
    for (const each of termsOf(inner.type.group)) placed.push({ instance: inner, term: each });
  }
  return placed.some(({ instance, term }) =>
    term.expressions
      .filter(({ directions }) => directions.includes("parse"))
      .flatMap((each) => subexpressionsOf(instance.typed.get(each)!))
      .some(({ kind }) => kind === "occursIndex"),
  );
}

function needsCounts(facts: Facts, units: Units): boolean {
  const { kind, min, max } = units.element.occurs;
  const isOpen = ["implicit", "parsed", "stopValue"].includes(kind) && min <= 1 && max === Infinity;
  const isCounted = facts.needs.parse.of(units.owner.type, units.element).has("counted");
  return !isOpen || isCounted || readsIndex(units);
}

/** NaN unless it is constant. */
function bitsAfter(group: GroupTerm, child: Term): number {
  if (group.kind === "choice") return 0;
  if (group.separator) return NaN;
  return group.children
    .slice(group.children.indexOf(child) + 1)
    .filter(isRepresented)
    .reduce(
      (sum, each) => sum + (constantLengthInBits(each) ?? NaN) * (constantCount(each) ?? NaN),
      0,
    );
}

/** A record with a delimiter ends at that if it is bad, so arithmetic could miss its end. */
function lengthsOf({ element, around }: Units, recordBits: number | undefined) {
  let trailerBits = 0;
  for (const [term, child] of around) {
    trailerBits += term.framing.terminator ? NaN : term.framing.trailingSkipInBits;
    if (term.kind !== "element") trailerBits += bitsAfter(term, child);
  }
  const isWhole = recordBits && recordBits % 8 === 0 && trailerBits % 8 === 0;
  if (!isWhole || element.occurs.kind === "stopValue") return {};
  return { lengths: { recordBytes: recordBits / 8, trailerBytes: trailerBits / 8 } };
}

/** `recordBits` is the length of every record, bad ones too, if that is constant. */
export function planSplitting(
  facts: Facts,
  route: RecordRoute,
  recordBits: number | undefined,
): SplitPlan {
  const units = unitsOf(facts, route);
  const isRecord = units.element === route.at(-1);
  const unit: SplitUnit = route.length === 0 ? "message" : isRecord ? "record" : "block";
  const lengths = unit === "block" ? {} : lengthsOf(units, recordBits);
  // A message has fresh variables, and no path leads out of it.
  if (unit === "message") return { unit, ...lengths, obstacle: undefined, needsCounts: false };
  const obstacle =
    enclosureObstacle(units) ?? expressionObstacle(facts, units) ?? variableObstacle(units);
  return { unit, ...lengths, obstacle, needsCounts: needsCounts(facts, units) };
}
