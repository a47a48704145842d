import { subexpressionsOf } from "../../generator/analysis/needs.js";
import { variablesSetWithin } from "../../generator/analysis/variables.js";
import type { ElementTerm, Expression, GroupTerm, Test } from "../../generator/terms/term.js";
import { elementsOf } from "../../generator/terms/traits.js";
import { code, rt, type Code, type Operand } from "../code/code.js";
import { evaluate, printExpression, typedOf } from "../expressions/expressions.js";
import type { Place } from "../context/frame.js";
import { findMatchEnd } from "../framing/length-pattern.js";
import { attempt } from "../framing/uncertainty.js";
import { all } from "../code/writer.js";

/* dfdl:assert and dfdl:discriminator (sections 7.5 and 7.6). They play no part in unparsing. */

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

function checkTest(place: Place, test: Test): void {
  const { out, state, here } = place;
  const what = "source" in test.condition ? test.text : `pattern ${test.text}`;
  const site = place.site(`the ${test.kind} ${what} to hold`, test.location);
  out.if(failsWhen(place, test), () => {
    const message = messageOf(place, test);
    const rest: Code | undefined = message === undefined ? undefined : code`, ${message}`;
    if (test.recoverable) out.line(code`${rt.noteRecoverable}(${state}, ${site}, ${here}${rest});`);
    else if (rest) place.exit(code`${state}.failBecause(${site}, ${here}${rest})`);
    else place.exit(code`${state}.fail(${site}, ${here})`);
  });
  if (test.kind === "discriminator") out.line(code`${state}.discriminate();`);
}

/** Patterns are tested before their term, and expressions after it (section 9.5). */
export function checkTests(place: Place, tests: readonly Test[], kind: "pattern" | "source"): void {
  if (place.unparses) return;
  for (const test of tests) if (kind in test.condition) checkTest(place, test);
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
  const onStored = (element: ElementTerm) => {
    if (element === last) out.line(code`${isReady} = true;`);
    place.onStored?.(element);
  };
  let after = place;
  out.labelled("parsed", (done) => {
    attempt(place, "content", (trial) => {
      after = body(trial.with({ onStored }));
      out.line(done);
    });
    const holds = printExpression(place, typedOf(place, condition), condition);
    const discriminate = () =>
      out.if(all(isReady, holds), () => out.line(code`${state}.discriminate();`));
    if (typeof holds === "boolean") discriminate();
    else out.block(code`try`, discriminate, code` catch {\n// The term's own failure stands.\n}`);
    place.exit();
  });
  return place.with({ residue: after.residue });
}
