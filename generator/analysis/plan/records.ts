import { mayEndInsideByte } from "../alignment.js";
import { usesLeastSignificantBitFirst } from "../effects.js";
import type { Instance } from "../instances.js";
import { subexpressionsOf, waysOf } from "../needs.js";
import { planRecordEnd, type RecordEndPlan } from "../record-end.js";
import { groupsAround, isHeaderLate, isInAnyOrder, keysOfRoute } from "../record-routes.js";
import { planSplitting, type SplitPlan } from "../splitting.js";
import { findSlackTerms, statesLengths } from "../stated-lengths.js";
import { variablesSetWithin } from "../variables.js";
import { lazy } from "../../terms/memo.js";
import type { ComplexType, ElementTerm, Separator, Term } from "../../terms/term.js";
import { TablePlan, type TableUse } from "./columns.js";
import type { Facts } from "./facts.js";
import { canWriteByRecords } from "./record-output.js";

export interface RecordOptions {
  /** From the root's child down to the repeating element that a cursor yields. Empty for none. */
  readonly records: readonly ElementTerm[];
  /** A message starts at the bit after the last one, and not on the next byte. */
  readonly packed?: boolean;
  /** A cursor may be asked to read a part of a file. */
  readonly isSplit?: boolean;
}

/** What a cursor yields and a writer takes: the occurrences of one element, or whole messages. */
export interface RecordPlan {
  /** From the root's child down to the repeating element. Empty for messages. */
  readonly route: readonly ElementTerm[];
  /** The properties along the route. */
  readonly keys: readonly string[];
  /** The last of the route, or for messages the root. */
  readonly element: ElementTerm;
  /** Whether the records all lie in one array, since nothing above them repeats. */
  readonly areInOneArray: boolean;
  /** Whether expressions read records, which are then all kept. A bad one takes no place. */
  readonly areRead: boolean;
  /** Whether a record puts bytes in a variable, where they outlive it. */
  readonly setBytes: boolean;
  /** Whether an element that comes before the records in the infoset can follow one in the data. */
  readonly isHeaderLate: boolean;
  /** The bit order of messages that can start inside a byte. */
  readonly packing: "leastSignificantBitFirst" | "mostSignificantBitFirst" | undefined;
  /** Undefined if the schema does not tell the end of a bad record. */
  end(): RecordEndPlan | undefined;
  /** Whether that end comes from lengths in the record, which a cursor then checks. */
  doubtsLengths(): boolean;
  /** The terms that such a length may stretch over further records. */
  slackTerms(): ReadonlySet<Term>;
  /** Why no cursor can pass over a bad record, even with `recordLength`. */
  obstacle(): string | undefined;
  splitting(): SplitPlan;
  /** The blocks between which a cursor must be able to stop, and to go on elsewhere. */
  readonly splitBlocks: ElementTerm | undefined;
  /** Whether each record can be written and forgotten before the next is known. */
  canBeWritten(): boolean;
  table(use: TableUse): TablePlan;
}

/** Each type from the document's down to the records, with the element in it that leads on. */
type Owners = ReadonlyMap<ComplexType, ElementTerm>;

function separatorAround(owner: ComplexType, element: ElementTerm): Separator | undefined {
  const [group] = groupsAround(owner.group, element).at(-1)!;
  return group.kind === "sequence" ? group.separator : undefined;
}

/** Whether an expression in a record picks from an array outside it by dfdl:occursIndex(). */
function readsByOwnIndex(owners: Owners, owner: Instance, record: ElementTerm): boolean {
  const inner = owner.children.get(record);
  const instances = new Set(inner && [inner]);
  for (const { children } of instances) for (const child of children.values()) instances.add(child);
  const expressions = [
    ...record.expressions.map((each) => owner.typed.get(each)!),
    ...[...instances].flatMap(({ typed }) => [...typed.values()]),
  ];
  return expressions
    .flatMap(subexpressionsOf)
    .flatMap((node) =>
      node.kind === "query" && node.path.kind !== "open" ? waysOf(node.path) : [],
    )
    .filter(({ steps }) => owners.has(steps[0]!.owner))
    .filter(({ steps }) => !steps.some(({ elements }) => elements.includes(record)))
    .flatMap(({ steps }) => steps.flatMap(({ index }) => (index ? subexpressionsOf(index) : [])))
    .some(({ kind }) => kind === "occursIndex");
}

export function planRecords(facts: Facts, options: RecordOptions): RecordPlan {
  const { records: route, packed, isSplit } = options;
  const { root } = facts.document;
  const element = route.at(-1) ?? root;
  const owners = new Map<ComplexType, ElementTerm>();
  let owner = facts.instance;
  for (const next of [root, ...route]) {
    owners.set(owner.type, next);
    if (next !== element) owner = owner.children.get(next)!;
  }
  const areRead = facts.needs.parse.of(owner.type, element).has("read");
  const obstacle = () => {
    const isUnordered = [...owners].some(([{ group }, next]) =>
      isInAnyOrder(groupsAround(group, next).at(-1)![0]),
    );
    if (isUnordered) return "the records lie in a sequence whose elements come in any order";
    return areRead && readsByOwnIndex(owners, owner, element)
      ? "expressions both read other records and match records with another array by their index"
      : undefined;
  };
  const end = lazy(() => planRecordEnd(owner, element, separatorAround(owner.type, element)));
  // A record that looks itself up in its array cannot be tried apart from that.
  const isReentered = facts.needs.parse.of(owner.type, element).has("reentered");
  const doubtsLengths = () => !!end()?.skim && statesLengths(element) && !isReentered;
  const isPacked = packed && route.length === 0 && mayEndInsideByte(root);
  const bitOrder = usesLeastSignificantBitFirst(root) ? "least" : "most";
  const areInOneArray = route.filter(({ isArray }) => isArray).length === 1;
  return {
    route,
    keys: keysOfRoute(root, route),
    element,
    areInOneArray,
    areRead,
    setBytes: [...variablesSetWithin(element)].some(({ primitive }) => primitive === "hexBinary"),
    isHeaderLate: isHeaderLate(root, route),
    packing: isPacked ? `${bitOrder}SignificantBitFirst` : undefined,
    end,
    doubtsLengths,
    slackTerms: lazy(() => (doubtsLengths() ? findSlackTerms(element) : new Set())),
    obstacle,
    splitting: lazy(() => planSplitting(facts, route, end()?.lengthInBits)),
    splitBlocks: isSplit ? route.slice(0, -1).find(({ isArray }) => isArray) : undefined,
    table: (use) => new TablePlan([root, ...route], use),
    canBeWritten: lazy(() => areInOneArray && canWriteByRecords(facts, owners, element)),
  };
}
