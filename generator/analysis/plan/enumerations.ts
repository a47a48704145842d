import { isIntegerPrimitive, type Value } from "../../../runtime-min/core/simple-types.js";
import { enumerationOf } from "../../terms/enumerations.js";
import { perObject } from "../../terms/memo.js";
import type { ElementTerm, Term } from "../../terms/term.js";
import type { Instance } from "../instances.js";
import { waysOf } from "../needs.js";
import { isNodeOf } from "../open-nodes.js";
import type { TypedExpression } from "../paths.js";

/* Which elements can hold nothing but a value of their xs:enumeration, once they are parsed. */

interface Subject {
  readonly instance: Instance;
  readonly element: ElementTerm;
  isListed(value: Value): boolean;
}

/** The elements that a query can be about, if it asks for the subject itself. */
function askedOf({ instance, element }: Subject, typed: TypedExpression) {
  if (typed.kind !== "query") return undefined;
  const [way, other] = waysOf(typed.path);
  const [step, further] = way!.steps;
  const isOwn = typed.path.kind === "open" ? typed.path.isSelf : !element.isArray;
  const { start } = typed.path;
  const isSubject = isOwn && start && isNodeOf(instance, start) && step!.elements.includes(element);
  return isSubject && !other && !further ? step!.elements : undefined;
}

/** Whether an expression is the subject's value, or that as another type which loses nothing. */
function isValueOf(subject: Subject, typed: TypedExpression): boolean {
  if (typed.kind === "builtIn" && ["String", "BigInt"].includes(typed.name))
    return isValueOf(subject, typed.operands[0]!);
  return typed.kind === "query" && typed.query.kind === "value" && !!askedOf(subject, typed);
}

/** Whether a test can hold only for a listed value. */
function confines(subject: Subject, test: TypedExpression): boolean {
  if (test.kind === "query")
    return (
      test.query.kind === "checkConstraints" && askedOf(subject, test)?.[0] === subject.element
    );
  if (test.kind !== "binary") return false;
  const { operator, left, right } = test;
  if (operator === "&&") return confines(subject, left) || confines(subject, right);
  if (operator === "||") return confines(subject, left) && confines(subject, right);
  const equates = (value: TypedExpression, constant: TypedExpression) =>
    isValueOf(subject, value) && givesListed(subject, constant);
  return operator === "===" && (equates(left, right) || equates(right, left));
}

function givesListed(subject: Subject, typed: TypedExpression): boolean {
  if (typed.kind === "literal") return subject.isListed(typed.value);
  return (
    typed.kind === "if" && [typed.then, typed.else].every((each) => givesListed(subject, each))
  );
}

/** Whether a term fails unless the subject has a listed value. */
function proves(subject: Subject, term: Term): boolean {
  const { typed } = subject.instance;
  const isTested = term.statements.tests.some(
    ({ condition, recoverable }) =>
      !recoverable && "source" in condition && confines(subject, typed.get(condition)!),
  );
  if (isTested) return true;
  if (term.kind === "element") {
    const { content } = term;
    const isCalculated = term === subject.element && content.kind === "calculated";
    return isCalculated && givesListed(subject, typed.get(content.value)!);
  }
  const dispatch = term.kind === "choice" ? term.dispatch : undefined;
  return (
    !!dispatch &&
    isValueOf(subject, typed.get(dispatch.key)!) &&
    dispatch.keys.every(({ texts, ranges }) => ranges.length === 0 && texts.every(subject.isListed))
  );
}

/** The terms that are parsed whenever a term is. */
function certainWithin(term: Term): Term[] {
  if (term.kind === "element") return term.occurs.kind === "once" ? [term] : [];
  return term.kind === "sequence" ? [term, ...term.children.flatMap(certainWithin)] : [term];
}

function provedIn(instance: Instance): Map<ElementTerm, readonly Value[]> {
  const proved = new Map<ElementTerm, readonly Value[]>();
  const visit = (term: Term, witnesses: readonly Term[]): void => {
    if (term.kind !== "element") {
      for (const child of term.children)
        visit(child, term.kind === "choice" ? [...witnesses, ...certainWithin(child)] : witnesses);
      return;
    }
    const { content, facets } = term;
    const values = enumerationOf(facets);
    if (!values || content.kind === "complex") return;
    if (content.type.primitive !== "string" && !isIntegerPrimitive(content.type.primitive)) return;
    const texts = new Set(values.map(String));
    const isListed = (value: Value) => texts.has(String(value));
    const subject = { instance, element: term, isListed };
    if ([term, ...witnesses].some((each) => proves(subject, each))) proved.set(term, values);
  };
  visit(instance.type.group, certainWithin(instance.type.group));
  return proved;
}

/** The strings and integers that are proved, each with its enumeration. */
export const provedEnumerationsOf: (
  instances: readonly Instance[],
) => ReadonlyMap<ElementTerm, readonly Value[]> = perObject(
  (instances) => new Map(instances.flatMap((each) => [...provedIn(each)])),
);
