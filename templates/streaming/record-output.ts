import { subexpressionsOf, waysOf, type QueryNode } from "../../generator/analysis/needs.js";
import type { ComplexType, ElementTerm, Term } from "../../generator/terms/term.js";
import { elementsOf } from "../../generator/terms/traits.js";
import { code, Local, type Operand } from "../code/code.js";
import type { Place } from "../context/frame.js";
import type { Program } from "../context/program.js";
import { ownersOfRecords } from "./record-route.js";
import type { Separators } from "../framing/separators.js";
import { all } from "../code/writer.js";

/* Unparsing that takes its records one by one. See runtime-min/streams/document-writer.ts. */

/** Whether something between the term and the element is finished only after what it holds. */
function enclosesInBox(term: Term, element: ElementTerm): boolean {
  if (term.kind === "element" || !elementsOf(term).includes(element)) return false;
  const isBox = term.kind === "choice" ? term.lengthInBits !== undefined : term.layer !== undefined;
  return isBox || term.children.some((child) => enclosesInBox(child, element));
}

/** Whether a query needs records other than their number, or the trailer before its time. */
function needsWhatIsGone(
  { path, query }: QueryNode,
  owners: ReadonlyMap<ComplexType, ElementTerm>,
  record: ElementTerm,
): boolean {
  if (path.kind === "open") {
    const isMeasured = query.kind === "valueLength" || query.kind === "contentLength";
    return isMeasured && owners.get(path.owner) === path.element;
  }
  return waysOf(path).some(({ steps, forward }) =>
    steps.some(({ owner, elements, index }, at) => {
      const next = owners.get(owner);
      if (!next) return false;
      const isLast = at === steps.length - 1;
      if (!elements.includes(next)) {
        const order = [...owner.members.keys()];
        return forward && order.indexOf(elements[0]!) > order.indexOf(next);
      }
      if (next !== record && !isLast) return false;
      return forward || !isLast || !!index || (query.kind !== "count" && query.kind !== "exists");
    }),
  );
}

/** Whether each record can be written and forgotten before the next is known. */
export function canWriteByRecords(program: Program): boolean {
  const { instance, needs, pending } = program.analysis;
  const owners = ownersOfRecords(program);
  const record = program.options.records.at(-1)!;
  for (const [owner, element] of owners) {
    const { content } = element;
    if (pending.size > 0 && needs.unparse.anchors.has(owner)) return false;
    if (enclosesInBox(owner.group, element)) return false;
    const isOpenEnded =
      content.kind === "complex" && ["implicit", "delimited"].includes(content.length.kind);
    if (element !== record && !isOpenEnded) return false;
  }
  const instances = new Set([instance]);
  for (const { children } of instances) for (const child of children.values()) instances.add(child);
  return ![...instances]
    .flatMap(({ typed }) => [...typed])
    .filter(([{ directions }]) => directions.includes("unparse"))
    .flatMap(([, expression]) => subexpressionsOf(expression))
    .some((node) => node.kind === "query" && needsWhatIsGone(node, owners, record));
}

export interface ItemBounds {
  readonly least: number;
  readonly most: number;
  /** Defaults make up the occurrences to this many. */
  readonly toppedUpTo: number;
}

/** The loop over an array whose items come from the caller. Returns their number. */
export function unparseArrivingItems(
  place: Place,
  { least, most, toppedUpTo }: ItemBounds,
  separators: Separators | undefined,
  body: (slot: Local, item: Operand) => void,
): Operand {
  const { out, state, position } = place;
  const slot = out.variable("slot", 0);
  const settled = separators?.settled;
  const refuseIf = (condition: Operand, bound: string) =>
    out.if(condition, () => {
      out.line(code`${state}.site = ${place.site()};`);
      place.refuseIf(true, `expected ${bound} occurrence(s)`);
    });
  out.line(code`${state}.recordsStart = ${position};`);
  out.block(code`for (; ; ${slot}++)`, () => {
    out.line(code`${state}.recordsEnd = ${position};`);
    const turn = out.result("turn", code`yield ${settled ?? position}`);
    for (const local of settled ? [position, settled] : [position]) {
      out.line(code`${local} -= ${turn}.shiftInBits;`);
    }
    const isDone = all(code`${turn}.isEnd`, toppedUpTo === 0 || code`${slot} >= ${toppedUpTo}`);
    out.if(isDone, () => out.line(code`break;`));
    refuseIf(most < Infinity && code`${slot} >= ${most}`, `at most ${most}`);
    body(slot, code`${turn}.record`);
  });
  refuseIf(least > 0 && code`${slot} < ${least}`, `at least ${least}`);
  return slot;
}
