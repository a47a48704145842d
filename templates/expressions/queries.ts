import { directLength, measureOf, waysOf, type QueryNode } from "../../generator/analysis/needs.js";
import type { Path, Way } from "../../generator/analysis/paths.js";
import { heldType, isBigInteger, type ValueType } from "../../generator/schema/value-type.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import { code, Imported, joined, rt, verbatim, type Code, type Operand } from "../code/code.js";
import { heldAs, literal } from "../code/literals.js";
import type { Place } from "../context/place.js";
import type { SideEntry } from "../context/sides.js";
import { selfOf } from "./context.js";
import { checkConstraints, checkEnumeration, simpleTypeOf } from "./facets.js";
import { checkedInput, standInFor } from "./inputs.js";
import { follow, type QueryContext, type Reached } from "./paths.js";

/* What an expression asks of the element at the end of a path (section 18.4). */

function heldLike(value: Operand, from: ValueType, to: ValueType): Operand {
  return isBigInteger(to) && !isBigInteger(from) ? code`BigInt(${value})` : value;
}

/** A parsed value as expressions hold it. It stays null or undefined. */
function parsedValue(
  place: Place,
  element: ElementTerm,
  value: Operand,
  mayLack: boolean,
): Operand {
  const isBytes = simpleTypeOf(element).primitive === "hexBinary";
  return isBytes ? place.sink.asBytes(value, mayLack) : value;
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
      return (query.isEnumerationOnly ? checkEnumeration : checkConstraints)(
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
function awaitedEntry(place: Place, reached: Reached, name: SideEntry, standIn: Operand): Code {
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
  if (place.plan.needs.unparse.entryRead(node, way) === "value") {
    const canMiss = expression && place.plan.pending.has(expression);
    return canMiss
      ? awaitedEntry(place, reached, "value", standInFor(type))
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
      if (place.plan.needs.unparse.entryRead(node, way)) {
        return ofPresent(awaitedEntry(place, reached, entry, 0));
      }
      const direct = directLength(element, entry)!;
      if (direct !== "ofValue") return ofPresent(direct);
      const { content } = element;
      const text =
        content.kind === "simple" && content.representation.kind === "text"
          ? content.representation
          : undefined;
      const own = path.kind === "open" ? checkedInput(selfOf(place)!.value, type) : checked();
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
  const own = selfOf(place);
  const isKnown = isSelf && own && (place.unparses || expression?.timing === "after");
  if (measureOf(query)) return place.unparses || isKnown || !isSelf ? undefined : askTooEarly(node);
  if (!isKnown) return askTooEarly(node);
  const self = {
    element,
    value: own.value,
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
