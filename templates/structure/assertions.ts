import { subexpressionsOf } from "../../generator/analysis/needs.js";
import { variablesSetWithin } from "../../generator/analysis/variables.js";
import type { ElementTerm, Expression, GroupTerm, Term, Test } from "../../generator/terms/term.js";
import { elementsOf } from "../../generator/terms/traits.js";
import { code, joined, rt, type Code, type Operand } from "../code/code.js";
import { all } from "../code/conditions.js";
import { Fact, type Place } from "../context/place.js";
import { typedOf } from "../expressions/context.js";
import { evaluate, printExpression } from "../expressions/expressions.js";
import { attempt } from "../framing/backtracking.js";
import { findMatchEnd } from "../framing/length-pattern.js";

/* dfdl:assert and dfdl:discriminator (sections 7.5 and 7.6). They play no part in unparsing. */

/** The elements that discriminators wait for, each with the variable that says it is stored. */
export const awaitedElements = new Fact<readonly { element: ElementTerm; isReady: Operand }[]>();

/** Comes after an element that occurs once. */
export function noteStored(place: Place, stored: ElementTerm): void {
  for (const { element, isReady } of place.recall(awaitedElements) ?? []) {
    if (element === stored) place.out.line(code`${isReady} = true;`);
  }
}

/** Whether code for the term must be in the function at hand. */
export function isTiedHere(place: Place, term: Term): boolean {
  const tied = [
    place.infoset.leadsTo,
    ...(place.recall(awaitedElements) ?? []).map(({ element }) => element),
  ];
  return tied.some((each) => each && elementsOf(term).includes(each));
}

function failsWhen(place: Place, { condition }: Test): Operand {
  if ("source" in condition) {
    const holds = evaluate(place, condition, "holds");
    return typeof holds === "boolean" ? !holds : code`!${holds}`;
  }
  const { start, end } = findMatchEnd(place, condition.pattern, condition.encoding);
  return code`${end} === ${start}`;
}

function messageOf(place: Place, { message }: Test): Operand | undefined {
  if (message === undefined || typeof message === "string") return message;
  // A message must not hide the failure by failing too (section 7.5.1).
  const text = place.out.variable("message", undefined, code`string`);
  const value = printExpression(place, typedOf(place, message), message);
  const fallback = "the assertion failed, and so did its message";
  const statement = code`try {\n${text} = ${value};\n} catch {\n${text} = ${fallback};\n}`;
  place.out.lineIfUsed(text, statement);
  return text;
}

function failureOf(
  place: Place,
  test: Test,
  start: Operand | undefined,
  message: Operand | undefined,
): Code {
  const { state, here, term } = place;
  const site = place.site(test);
  const what = "source" in test.condition ? test.text : `pattern ${test.text}`;
  const expected = `the ${test.kind} ${what} to hold`;
  if (test.recoverable)
    return code`${rt.noteRecoverable}(${joined([state, site, start ?? here, expected, message])})`;
  if (start === undefined) {
    const fault = message === undefined ? undefined : code`new ${rt.Fault}(${message})`;
    return code`${state}.fail(${joined([site, here, expected, fault])})`;
  }
  const isSimple = term.kind === "element" && term.content.kind !== "complex";
  const ofContent = test.kind === "assert" ? rt.failAssert : rt.failDiscriminator;
  const operands = joined([state, site, start, here, expected, message]);
  return code`${isSimple ? rt.failValue : ofContent}(${operands})`;
}

/** `start` is where the term began, if it has been parsed and may have taken data. */
function checkTest(place: Place, test: Test, start?: Operand): void {
  const { out, state } = place;
  out.if(failsWhen(place, test), () => {
    const failure = failureOf(place, test, start, messageOf(place, test));
    if (test.recoverable) out.line(code`${failure};`);
    else place.exit(failure);
  });
  if (test.kind === "discriminator") out.line(code`${rt.discriminate}(${state});`);
}

/** Patterns are tested before their term, and expressions after it (section 9.5). */
export function checkTests(
  place: Place,
  tests: readonly Test[],
  kind: "pattern" | "source",
  start?: Operand,
): void {
  if (place.unparses) return;
  for (const test of tests) if (kind in test.condition) checkTest(place, test, start);
}

/** Remembers where the term at hand starts, if a test after it may have to say. */
export function markForTests(place: Place): Operand | undefined {
  const { term } = place;
  const isTested = term.statements.tests.some(({ condition }) => "source" in condition);
  const isBare = term.kind !== "element" && term.children.length === 0;
  if (place.unparses || !isTested || isBare) return undefined;
  return place.mark(term.kind === "element" ? `${term.name} start` : "start");
}

/** The elements of its own term that an expression reads. Undefined if it needs the whole term. */
function elementsRead(place: Place, expression: Expression): ElementTerm[] | undefined {
  const { term, frame } = place;
  const inside = elementsOf(term);
  const read: ElementTerm[] = [];
  for (const node of subexpressionsOf(typedOf(place, expression))) {
    if (node.kind === "lookAhead" || node.kind === "position") return undefined;
    if (node.kind === "variable" && variablesSetWithin(term).has(node.variable)) return undefined;
    if (node.kind !== "query" || node.path.kind === "open") continue;
    for (const { owner, elements } of node.path.ways.map(({ steps }) => steps[0]!)) {
      if (owner === frame.type) read.push(...inside.filter((each) => elements.includes(each)));
    }
  }
  return read;
}

/** A discriminator that holds counts even if its group fails (section 9.5.2). */
export function discriminatingFailure(place: Place, body: (trial: Place) => Place): Place {
  const { out, state } = place;
  const term = place.term as GroupTerm;
  const condition = term.statements.tests.find(({ kind }) => kind === "discriminator")?.condition;
  const canFail = term.children.length > 0 || term.framing.initiator || term.framing.terminator;
  if (!condition || !("source" in condition) || !canFail) return body(place);
  const read = elementsRead(place, condition);
  if (!read) return body(place);
  // Until an element is stored, its parent's node has only a placeholder for it.
  const last = elementsOf(term).findLast((each) => read.includes(each));
  const isReady = last ? out.variable("isReady", false, code`boolean`) : true;
  const outer = place.recall(awaitedElements) ?? [];
  const awaited = last ? [...outer, { element: last, isReady }] : outer;
  let after = place;
  out.labelled("parsed", (done) => {
    attempt(place, "content", (trial) => {
      after = body(trial.knowing(awaitedElements, awaited));
      out.line(done);
    });
    const holds = printExpression(place, typedOf(place, condition), condition);
    const discriminate = () =>
      out.if(all(isReady, holds), () => out.line(code`${rt.discriminate}(${state});`));
    if (typeof holds === "boolean") discriminate();
    else out.block(code`try`, discriminate, code` catch {\n// The term's own failure stands.\n}`);
    place.exit();
  });
  return place.with({ residue: after.residue });
}
