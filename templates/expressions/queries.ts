import type { Path, Way, Step, TypedExpression } from "../../generator/analysis/paths.js";
import { directLength, measureOf, waysOf, type QueryNode } from "../../generator/analysis/needs.js";
import type { Constant } from "../../generator/codecs/plan.js";
import { isBigInteger, type ValueType } from "../../generator/schema/value-type.js";
import type { ElementTerm, Expression } from "../../generator/terms/term.js";
import { canOverflow } from "../../generator/terms/traits.js";
import { surplusKey } from "../../runtime-min/infoset/terms.js";
import { isIntegerPrimitive, type Value } from "../../runtime-min/core/simple-types.js";
import {
  code,
  Imported,
  joined,
  property,
  rt,
  verbatim,
  type Code,
  type Operand,
} from "../code/code.js";
import type { Place } from "../context/frame.js";
import { checkedInput, standInFor } from "./inputs.js";
import { heldAs, heldType, literal } from "../code/literals.js";
import { readFirstStep, readKey } from "../sinks/sparse-nodes.js";
import { sideEntry, type SideEntry } from "../sinks/storage.js";
import { all, plus } from "../code/writer.js";

/* What an expression asks of the element at the end of a path (section 18.4). */

export interface QueryContext {
  readonly place: Place;
  readonly expression: Expression | undefined;
  print(typed: TypedExpression): Operand;
}

/** The end of a way. */
interface Reached {
  readonly element: ElementTerm;
  /** An occurrence, or a whole array. */
  readonly value: Operand;
  readonly mayBeAbsent: boolean;
  readonly isWholeArray: boolean;
  /** For an unparser: whether it is in the infoset, or is supplied as a default or computed value. */
  readonly isSupplied: Operand;
  /** What to add to the count of an optional element. */
  readonly surplus?: Code | undefined;
  /** Notes the occurrence on the way, if it may be a link of a chain. */
  readonly want?: (() => Code) | undefined;
  entry(entry: SideEntry): Code;
}

function follow(context: QueryContext, path: Path, { steps }: Way): Reached {
  const { place } = context;
  const { target } = place;
  const isOwn = path.kind === "descent" && path.selfOwner !== undefined;
  const start = isOwn
    ? { node: place.self!.value, side: place.self!.side! }
    : place.frame.holderOf(steps[0]!.owner);
  let value: Operand = start.node;
  let side: () => Operand = () => start.side;
  let optional = false;
  let isNillable = false;
  let want: Reached["want"];
  let isSupplied: Operand = true;
  let reached!: Reached;
  steps.forEach((step: Step, depth) => {
    const { owner, key, elements, index } = step;
    const element = elements[0]!;
    // A cursor keeps only the open occurrence of its records, and not under that one's index.
    const isCurrent = path.kind === "open" && !place.unparses && owner === place.frame.type;
    const slotOf = (at: TypedExpression) =>
      isCurrent ? code`${place.slot}` : plus(context.print(at), -1);
    const slot = index && element.isArray ? slotOf(index) : undefined;
    const outerSide = side;
    const outer = place.unparses && depth > 0 ? code`${rt.childrenOf}(${value})` : value;
    const surplus =
      canOverflow(element) && !element.hidden
        ? code`${rt.itemsOf}(${property(outer, surplusKey(key), optional && !place.unparses)})`
        : undefined;
    const entry = (name: SideEntry) =>
      sideEntry(target, { code: outerSide(), owner, optional: depth > 0 }, element, name, slot);
    if (place.unparses) {
      if (slot !== undefined && place.program.analysis.chains.arrays.has(element)) {
        want = () => code`${rt.wantLink}(${joined([place.state, outerSide(), key, slot])})`;
      }
      if (isNillable) isSupplied = all(isSupplied, code`${value} !== null`);
      value = element.hidden ? code`undefined` : property(outer, key);
      if (slot !== undefined) value = code`${rt.itemsOf}(${value})[${slot}]`;
      optional = step.conditional || slot !== undefined;
    } else {
      // What is open is not yet in its parent, and only its lengths are asked for.
      if (path.kind === "descent") {
        if (element.hidden) value = entry("value");
        else if (depth === 0 && !isOwn) value = readFirstStep(place, owner, element);
        else value = optional ? property(outer, key, true) : readKey(place, owner, outer, key);
      }
      const mayLookAbsent = element.hidden || owner.members.get(element)?.conditional;
      if (mayLookAbsent && !step.conditional && !optional) value = code`${value}!`;
      optional ||= step.conditional;
      if (slot !== undefined)
        value = optional ? code`${value}?.[${slot}]` : code`${value}[${slot}]`;
      optional ||= slot !== undefined;
    }
    if (index && slot === undefined) {
      const at = context.print(index);
      value = code`${rt.optionalAt}(${joined([at, value, surplus && property(outer, surplusKey(key), !place.unparses)])})`;
    }
    if (place.unparses && (optional || index)) isSupplied = code`${value} !== undefined`;
    reached = {
      isSupplied,
      element,
      value,
      mayBeAbsent: optional,
      isWholeArray: element.isArray && slot === undefined,
      surplus: surplus && !index ? code` + ${surplus}.length` : undefined,
      want,
      entry,
    };
    isNillable = elements.some(({ nillable }) => nillable);
    optional ||= isNillable;
    side = () => entry("side");
  });
  return reached;
}

function heldLike(value: Operand, from: ValueType, to: ValueType): Operand {
  return isBigInteger(to) && !isBigInteger(from) ? code`BigInt(${value})` : value;
}

function simpleTypeOf({ content }: ElementTerm): ValueType {
  return content.kind === "complex" ? { primitive: "string" } : content.type;
}

const boundOperators = {
  minInclusive: code`>=`,
  maxInclusive: code`<=`,
  minExclusive: code`>`,
  maxExclusive: code`<`,
};

/** More ranges than this are no quicker to test than the list that they come from. */
const maxRanges = 32;

/** Whether a value is one of some integers, as tests of the ranges that they form. */
function amongIntegers(value: Operand, integers: readonly Value[]): Code | undefined {
  const ranges: [number, number][] = [];
  for (const each of [...new Set(integers.map(Number))].sort((a, b) => a - b)) {
    if (!Number.isSafeInteger(each)) return undefined;
    if (ranges.at(-1)?.[1] === each - 1) ranges.at(-1)![1] = each;
    else ranges.push([each, each]);
  }
  const tests = ranges.map(([min, max]) => code`(${value} >= ${min} && ${value} <= ${max})`);
  return ranges.length <= maxRanges ? code`(${joined(tests, " || ")})` : undefined;
}

/** The facets of an integer as comparisons, if they are bounds and an enumeration alone. */
function withinBounds(
  { facets, nillable, content }: ElementTerm,
  value: Operand,
): Code | undefined {
  if (nillable || content.kind !== "simple" || !isIntegerPrimitive(content.type.primitive))
    return undefined;
  const tests: Code[] = [];
  const { enumeration, ...bounds } = facets ?? {};
  if (enumeration) {
    const isListed = amongIntegers(value, enumeration);
    if (!isListed) return undefined;
    tests.push(isListed);
  }
  for (const [name, bound] of Object.entries(bounds) as [string, Value | undefined][]) {
    if (bound === undefined) continue;
    if (!Object.hasOwn(boundOperators, name)) return undefined;
    const operator = boundOperators[name as keyof typeof boundOperators];
    const small = Number(bound);
    tests.push(code`${value} ${operator} ${literal(Number.isSafeInteger(small) ? small : bound)}`);
  }
  // The value is named even so, since asking for one that is absent is an error.
  return tests.length > 0 ? code`(${joined(tests, " && ")})` : code`(${value} !== undefined)`;
}

export function checkConstraints(place: Place, element: ElementTerm, value: Operand): Code {
  const bounds = place.program.analysis.fastPaths && withinBounds(element, value);
  if (bounds) return bounds;
  const facets = place.program.constant(
    `${element.name}Facets`,
    literal({ ...element.facets } as Constant),
  );
  return code`${rt.meetsFacets}(${simpleTypeOf(element).primitive}, ${facets}, ${value})`;
}

/** A parsed value as expressions hold it. It stays null or undefined. */
function parsedValue(
  place: Place,
  element: ElementTerm,
  value: Operand,
  mayLack: boolean,
): Operand {
  if (!place.reusesNodes || simpleTypeOf(element).primitive !== "hexBinary") return value;
  return mayLack ? code`${rt.viewOf}(${value})` : code`${value}.view()`;
}

function askParsed(context: QueryContext, node: QueryNode, reached: Reached): Operand {
  const { query, path } = node;
  const { element, value, mayBeAbsent, isWholeArray } = reached;
  // Only a discriminator may ask for what is not there (section 9.5.2).
  const isDiscriminator = context.place.term.statements.tests.some(
    ({ kind, condition }) => kind === "discriminator" && condition === context.expression,
  );
  const blame = isDiscriminator ? joined([path.text, "processing"]) : path.text;
  const existing = (each: Operand) =>
    mayBeAbsent ? code`${rt.existing}(${each}, ${blame})` : each;
  const count = mayBeAbsent ? code`(${value}?.length ?? 0)` : code`${value}.length`;
  const exists = mayBeAbsent ? code`(${value} !== undefined)` : true;
  switch (query.kind) {
    case "exists":
      return isWholeArray ? code`(${count} > 0)` : exists;
    case "count":
      return isWholeArray ? count : code`(${exists} ? 1${reached.surplus} : 0)`;
    case "nilled":
      return code`(${existing(value)} === null)`;
    case "checkConstraints":
      return checkConstraints(
        context.place,
        element,
        existing(parsedValue(context.place, element, value, true)),
      );
    case "value": {
      const mayLack =
        mayBeAbsent ||
        element.nillable ||
        (path.kind === "descent" && path.ways[0]!.steps.at(-1)!.elements.length > 1);
      const held = mayLack ? code`${rt.present}(${value}, ${blame})` : value;
      return heldLike(
        parsedValue(context.place, element, held, false),
        simpleTypeOf(element),
        node.type,
      );
    }
    default: {
      const length = code`${rt.knownLength}(${reached.entry(measureOf(query)!)}, ${path.text})`;
      return mayBeAbsent && path.kind === "descent"
        ? code`(${existing(value)}, ${length})`
        : length;
    }
  }
}

/** An entry that an unparser may not yet have. */
function recordedEntry(place: Place, reached: Reached, name: SideEntry, standIn: Operand): Code {
  const entry = joined([reached.entry(name), reached.want?.()], " ?? ");
  return code`${rt.recorded}(${place.state}, ${entry}, ${standIn})`;
}

/** The value that an element will be unparsed with, which may be null. */
function unparsedValue(
  context: QueryContext,
  node: QueryNode,
  way: Way,
  reached: Reached,
): Operand {
  const { place, expression } = context;
  const { element, value } = reached;
  const type = simpleTypeOf(element);
  if (place.target.needs.entryRead(node, way) === "value") {
    const canMiss = expression && place.program.analysis.pending.has(expression);
    return canMiss
      ? recordedEntry(place, reached, "value", standInFor(type))
      : reached.entry("value");
  }
  const { defaultValue } = element;
  if (defaultValue === undefined || element.occurs.min === 0) return value;
  return code`${rt.orDefault}(${value}, ${literal(defaultValue && heldAs(defaultValue, type))})`;
}

function askUnparsed(context: QueryContext, node: QueryNode, way: Way, reached: Reached): Operand {
  const { place } = context;
  const { query, path } = node;
  const { element, value, isWholeArray, isSupplied } = reached;
  const type = simpleTypeOf(element);
  const given = () => unparsedValue(context, node, way, reached);
  const checked = () => checkedInput(code`${rt.present}(${given()}, ${path.text})`, type);
  const count = code`${rt.itemsOf}(${value}).length`;
  const isCertain = isSupplied === true;
  const exists = isCertain || code`(${isSupplied})`;
  const ifThere = (answer: Operand) =>
    isCertain ? answer : code`(${rt.existing}(${exists} || undefined, ${path.text}), ${answer})`;
  switch (query.kind) {
    case "exists":
      return isWholeArray ? code`(${count} > 0)` : exists;
    case "count":
      return isWholeArray ? count : code`(${exists} ? 1${reached.surplus} : 0)`;
    case "nilled":
      return ifThere(code`(${value} === null)`);
    case "checkConstraints":
      return code`(${given()} === null || ${checkConstraints(place, element, checked())})`;
    case "value":
      return heldLike(
        element.defaultValue === undefined || element.hidden ? checked() : ifThere(checked()),
        type,
        node.type,
      );
    default: {
      const entry = measureOf(query)!;
      const isVisible = way.steps.every(
        ({ elements }) => !elements[0]!.hidden && !elements[0]!.outputValue,
      );
      const ofPresent = (length: Operand) =>
        isVisible && path.kind !== "open" ? ifThere(length) : length;
      if (place.target.needs.entryRead(node, way)) {
        return ofPresent(recordedEntry(place, reached, entry, 0));
      }
      const direct = directLength(element, entry)!;
      if (direct !== "ofValue") return ofPresent(direct);
      const { content } = element;
      const text =
        content.kind === "simple" && content.representation.kind === "text"
          ? content.representation
          : undefined;
      const own = path.kind === "open" ? checkedInput(place.self!.value, type) : checked();
      return text
        ? code`${new Imported(text.encoding.charset!)}.measure(${own})`
        : code`(${own}.length * 8)`;
    }
  }
}

/** What is not yet parsed is not there, and has no value. */
function askTooEarly({ query, path, type }: QueryNode): Operand {
  if (query.kind === "exists") return false;
  if (query.kind === "count") return 0;
  return code`${rt.notYetKnown}<${verbatim(heldType(type))}>(${path.text})`;
}

/** The expression's own element, or one that encloses it. */
function askOpen(
  context: QueryContext,
  node: QueryNode,
  path: Path & { kind: "open" },
): Operand | undefined {
  const { place, expression } = context;
  const { query } = node;
  const { element, isSelf } = path;
  if (query.kind === "exists") return true;
  if (query.kind === "count") return 1;
  if (query.kind === "nilled" && (!isSelf || !element.nillable)) return false;
  const isKnown = isSelf && place.self && (place.unparses || expression?.timing === "after");
  if (measureOf(query)) return place.unparses || isKnown || !isSelf ? undefined : askTooEarly(node);
  if (!isKnown) return askTooEarly(node);
  const self = {
    element,
    value: place.self.value,
    mayBeAbsent: false,
    isWholeArray: false,
    isSupplied: true,
    entry: () => code``,
  };
  return place.unparses
    ? askUnparsed(context, node, { steps: [], forward: false, reenters: false }, self)
    : askParsed(context, node, self);
}

function askWay(context: QueryContext, node: QueryNode, way: Way): Operand {
  const { path } = node;
  if (context.place.unparses) return askUnparsed(context, node, way, follow(context, path, way));
  if (path.kind === "descent" && way.forward && !way.reenters) {
    if (path.selfOwner || !way.steps[0]!.conditional) return askTooEarly(node);
  }
  return askParsed(context, node, follow(context, path, way));
}

/** A path that can lead to several siblings, of which at most one may exist. */
function askWays(context: QueryContext, node: QueryNode, ways: readonly Way[]): Operand {
  const { query, path } = node;
  const answers = (each: QueryNode) => ways.map((way) => askWay(context, each, way));

  if (query.kind === "count") return code`(${joined(answers(node), " + ")})`;
  const exist = answers({ ...node, query: { kind: "exists" } });
  if (query.kind === "exists") {
    const marks = exist.map((each) => code`${each} || undefined`);
    return code`(${rt.onlyMatch}(${path.text}, ${joined(marks)}) === true)`;
  }
  const candidates = answers(node).map((answer, at) => code`${exist[at]} ? ${answer} : undefined`);
  return code`${rt.existing}(${rt.onlyMatch}(${path.text}, ${joined(candidates)}), ${path.text})`;
}

export function printQuery(context: QueryContext, node: QueryNode): Operand {
  const { path, query } = node;
  const ways = waysOf(path);
  const answer =
    (path.kind === "open" ? askOpen(context, node, path) : undefined) ??
    (ways.length === 1 ? askWay(context, node, ways[0]!) : askWays(context, node, ways));
  return "units" in query && query.units === "bytes" ? code`${rt.wholeBytes}(${answer})` : answer;
}

/** Whether a parser's query can throw. */
export function queryCanFail({ path, query }: QueryNode): boolean {
  if (query.kind === "exists") return waysOf(path).length > 1;
  if (query.kind === "count") return false;
  if (query.kind !== "value" || path.kind === "open") return true;
  const [way, other] = path.ways;
  const isSure = ({ conditional, index, elements }: Step) =>
    !conditional && !index && elements.length === 1 && !elements[0]!.nillable;
  return other !== undefined || way!.forward || !way!.steps.every(isSure);
}
