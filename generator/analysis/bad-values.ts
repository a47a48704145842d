import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { perObject } from "../terms/memo.js";
import type { ElementTerm, Encoding, Term } from "../terms/term.js";
import { anywhereWithin, innerTerms } from "../terms/traits.js";
import type { Analysis } from "./analyse.js";
import { discriminates } from "./effects.js";
import { findFollowers, type Followers } from "./followers.js";
import { termsOf } from "./instances.js";
import { subexpressionsOf, type QueryNode } from "./needs.js";
import type { TypedExpression } from "./paths.js";
import { isInAnyOrder } from "./record-routes.js";

/*
 * With the option badValues, a value that does not convert is null wherever its failure could only
 * fail the whole parse: where no point of uncertainty is open. Data that parses without the option
 * therefore parses alike with it.
 */

function mayBeMalformed({ strict, charset }: Encoding): boolean {
  const isTotal = charset?.widthInBits === 8 && charset.byteTable?.every((each) => each >= 0);
  return strict && !isTotal;
}

export function mayNotConvert({ content }: ElementTerm): boolean {
  if (content.kind !== "simple") return content.kind === "enumeration";
  if (content.passedOver) return false;
  const { representation: bits, conversion } = content;
  return (
    conversion.kind === "codec" ||
    (conversion.kind === "boolean" && conversion.trueRep !== undefined) ||
    bits.kind === "packed" ||
    (bits.kind === "text" && mayBeMalformed(bits.encoding)) ||
    (bits.kind === "float" && bits.lengthInBits === 32 && bits.floatRep !== "ieee")
  );
}

/** The parts of an expression that ask for a value, or whether it is nil. */
export function valueQueriesOf(typed: TypedExpression): QueryNode[] {
  return subexpressionsOf(typed).filter(
    (node): node is QueryNode =>
      node.kind === "query" && ["value", "nilled", "checkConstraints"].includes(node.query.kind),
  );
}

/** The elements whose values a parser needs. An assert on a value itself is moot without one. */
function findNeeded({ instances }: Analysis): Set<Term> {
  const needed = new Set<Term>();
  for (const { type, typed } of instances) {
    for (const term of termsOf(type.group)) {
      const isNillable = term.kind === "element" && term.nillable;
      const asserts = term.statements.tests.filter(({ kind }) => kind === "assert" && !isNillable);
      const moot = new Set<unknown>(asserts.map(({ condition }) => condition));
      for (const { message } of asserts) moot.add(message);
      for (const expression of term.expressions) {
        if (!expression.directions.includes("parse")) continue;
        for (const { path } of valueQueriesOf(typed.get(expression)!)) {
          if (path.kind === "descent") {
            for (const { steps } of path.ways)
              steps.at(-1)!.elements.forEach((each) => needed.add(each));
          } else if (!moot.has(expression)) needed.add(path.element);
        }
      }
    }
  }
  return needed;
}

/** Whether an occurrence may depend on more than its own bytes and what is outside its array. */
const dependsOnOthers = perObject(({ instances, assigned, needs }: Omit<Analysis, "fastPaths">) => {
  return (
    assigned.size > 0 ||
    instances.some(
      ({ type, typed }) =>
        [...type.members.keys()].some(
          (each) => each.isArray && needs.parse.of(type, each).size > 0,
        ) ||
        [...typed.values()].flatMap(subexpressionsOf).some(({ kind }) => kind === "occursIndex"),
    )
  );
});

/** What shows that a further occurrence of an array exists, if anything does. */
export function followersOf(
  facts: Omit<Analysis, "fastPaths">,
  element: ElementTerm,
  readsMessages: boolean,
): Followers | undefined {
  if (!element.isArray) return undefined;
  const { parentsOf } = facts.surroundings;
  return findFollowers(element, { parentsOf, readsMessages, failsAgain: !dependsOnOthers(facts) });
}

/** Whether there is an occurrence of a term in which its own point of uncertainty can be resolved. */
function canBeCertain(analysis: Analysis, parent: Term, term: Term): boolean {
  if (discriminates(term) || (parent.kind !== "element" && parent.initiatedContent)) return true;
  if (
    parent.kind === "choice" ? !parent.dispatch : parent.kind === "sequence" && isInAnyOrder(parent)
  )
    return false;
  if (term.kind !== "element") return true;
  const { kind, min } = term.occurs;
  const isTried = kind === "parsed" || (kind === "implicit" && min === 0);
  return !isTried || followersOf(analysis, term, false) !== undefined;
}

const holdsConversion = anywhereWithin((term) => term.kind === "element" && mayNotConvert(term));

/** Sets `nullIfBad` on the elements that can have it. It comes before anything asks for that. */
export function markBadValues(analysis: Analysis, diagnostics: Diagnostics): void {
  const needed = findNeeded(analysis);
  const { root } = analysis.document;
  // Each term, and whether it lies in an array.
  const reached = new Map<Term, boolean>([[root, false]]);
  for (const [parent, isInArray] of reached) {
    if (parent.kind === "element" && parent.content.kind !== "complex") {
      const isNeeded = needed.has(parent) || parent.occurs.kind === "stopValue";
      if (mayNotConvert(parent) && !isNeeded) parent.nullIfBad = true;
      continue;
    }
    // A length prefix is among the inner terms too, and comes first.
    for (const term of innerTerms(parent).slice(parent.kind === "element" ? -1 : 0)) {
      const isArray = term.kind === "element" && term.isArray;
      if (canBeCertain(analysis, parent, term)) reached.set(term, isInArray || isArray);
      if (isArray && !isInArray && holdsConversion(term) && !discriminates(term))
        warnIfEnded(analysis, parent, term, diagnostics);
    }
  }
}

function warnIfEnded(analysis: Analysis, parent: Term, array: ElementTerm, to: Diagnostics): void {
  const { kind, min, max } = array.occurs;
  const isTried = kind === "parsed" || (kind === "implicit" && min < max);
  if (!isTried || (parent.kind !== "element" && parent.initiatedContent)) return;
  if (followersOf(analysis, array, false)) return;
  const message = `a bad value in ${array.name} is not null, since it may show that the array has ended; give ${array.name} a discriminator, or what follows it an initiator`;
  to.warn("badValuesEndArray", message, array.location);
}
