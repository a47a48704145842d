import { Fault } from "../../../runtime-min/core/errors.js";
import { surplusKey } from "../../../runtime-min/infoset/terms.js";
import type { TraceStep } from "../../../runtime-min/parse/trace.js";
import { fromLexical } from "../../../runtime-min/values/lexical.js";
import type { Traced } from "../../../templates/sinks/trace.js";
import { isBigInteger } from "../../schema/value-type.js";
import type { Format } from "./format.js";
import { runTo } from "./seek.js";
import { Refusal } from "./take-jobs.js";

type Node = Record<string | number, unknown>;

/** The occurrences of a property that are in the infoset so far. An index counts absent ones too. */
function countOf({ children }: TraceStep, key: string): number {
  let count = 0;
  for (const child of children) {
    const { term, outcome } = child;
    if (term.isGroup) count += outcome === "parsed" || !outcome ? countOf(child, key) : 0;
    else if (term.key === key && outcome === "parsed") count++;
  }
  return count;
}

/** The properties and indices that lead from the root's node to the last of the steps. */
function keysOf(way: readonly TraceStep[]): (string | number)[] {
  const elements = way.filter(({ term }) => !term.isGroup);
  return elements.slice(1).flatMap(({ term: { key, isArray } }, at) => {
    if (key === undefined) throw new Refusal("It is not in the infoset, so edit its bytes.");
    const count = countOf(elements[at]!, key);
    if (isArray) return [key, count];
    return count === 0 ? [key] : [surplusKey(key), count - 1];
  });
}

function valueOf({ term }: Traced, text: string | null): unknown {
  if (term.kind !== "element" || term.content.kind === "complex")
    throw new Refusal("Only a simple element has a value.");
  if (term.outputValue)
    throw new Refusal(`Unparsing computes ${term.name}, by its dfdl:outputValueCalc.`);
  if (text === null) {
    if (term.nillable) return null;
    throw new Refusal(`${term.name} is not nillable.`);
  }
  const { type } = term.content;
  try {
    const value = fromLexical(type.primitive, text);
    return typeof value === "bigint" && !isBigInteger(type) ? Number(value) : value;
  } catch (error) {
    throw error instanceof Fault ? new Refusal(error.message) : error;
  }
}

/** The data as it is unparsed, once the element of one step has another value. Null is nil. */
export function withValue(
  format: Format,
  data: Uint8Array,
  serial: number,
  text: string | null,
): Uint8Array {
  const document = { root: format.parse(data) };
  const way = runTo(format, data, { isEntered: (step) => step.serial === serial })!;
  const keys = ["root", ...keysOf(way)];
  const last = keys.pop()!;
  const node = keys.reduce<Node>((outer, key) => outer[key] as Node, document);
  node[last] = valueOf(format.terms[way.at(-1)!.term.id]!, text);
  return format.unparse(document.root);
}
