import type { Placed, PlacedDelimiter } from "../../generator/analysis/record-delimiters.js";
import {
  planRecordEnd,
  type PlacedText,
  type RecordEndPlan,
  type Scan,
} from "../../generator/analysis/record-end.js";
import { subexpressionsOf, waysOf } from "../../generator/analysis/needs.js";
import { termsOf, type Instance } from "../../generator/analysis/instances.js";
import { Skim } from "../../generator/analysis/skimming.js";
import { floatingElements } from "../../generator/terms/sequence.js";
import type { ElementTerm, Separator, Term } from "../../generator/terms/term.js";
import { elementsOf } from "../../generator/terms/traits.js";
import { code, joined, Local, rt, type Code, type Operand } from "../code/code.js";
import { Frame, type Place } from "../context/frame.js";
import type { Program } from "../context/program.js";
import { ownersOfRecords } from "./record-route.js";
import { Skimmer } from "./record-skim.js";
import type { Separators } from "../framing/separators.js";
import { charsetOf, delimiterOf, escapeSchemeOf, paddingOf } from "../expressions/settings.js";
import { attempt } from "../framing/uncertainty.js";

/* Where a record ends whatever it holds, so that a cursor can pass over a bad one. */

function separatorAround(term: Term, element: ElementTerm): Separator | undefined {
  if (term.kind === "element") return undefined;
  const child = term.children.find((each) => elementsOf(each).includes(element))!;
  if (child !== element) return separatorAround(child, element);
  return term.kind === "sequence" ? term.separator : undefined;
}

/** The record's element, or the root if records are messages, with the instance that has it. */
function placedRecord({ analysis, options }: Program): { owner: Instance; record: ElementTerm } {
  const route = [analysis.document.root, ...options.records];
  const record = route.pop()!;
  return { owner: route.reduce((at, each) => at.children.get(each)!, analysis.instance), record };
}

/** Undefined if the schema does not tell the end of a bad record. */
export function recordEndOf(program: Program): RecordEndPlan | undefined {
  const plan = () => {
    const { owner, record } = placedRecord(program);
    return [planRecordEnd(owner, record, separatorAround(owner.type.group, record))];
  };
  return program.once(recordEndOf, plan)[0];
}

/** Whether a bad record takes no place in its array, since expressions would read it there. */
export function leavesOutBadRecords(program: Program): boolean {
  const { owner, record } = placedRecord(program);
  return program.analysis.needs.parse.of(owner.type, record).has("read");
}

/** Whether an expression in a record picks from an array outside it by dfdl:occursIndex(). */
function readsByOwnIndex(program: Program): boolean {
  const { owner, record } = placedRecord(program);
  const owners = ownersOfRecords(program);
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

/** Why no cursor can pass over a bad record, even with `recordLength`. */
export function obstacleToPassingOver(program: Program): string | undefined {
  const isUnordered = [...ownersOfRecords(program)].some(([{ group }, next]) =>
    termsOf(group).some(
      (term) =>
        term.kind === "sequence" &&
        (term.unordered || floatingElements(term).length > 0) &&
        term.children.includes(next),
    ),
  );
  if (isUnordered) return "the records lie in a sequence whose elements come in any order";
  return leavesOutBadRecords(program) && readsByOwnIndex(program)
    ? "expressions both read other records and match records with another array by their index"
    : undefined;
}

/** A place for settings of a term inside the record, which ask nothing of the record itself. */
function placeOf(place: Place, { instance, term }: Placed): Place {
  const { frame, target } = place;
  if (instance === frame.instance) return place.with({ term });
  const holder = { node: new Local("node"), side: new Local("side") };
  return place.with({ term, frame: new Frame(target, instance, { frame, holder }) });
}

function delimiterAt(place: Place, placed: PlacedDelimiter): Operand {
  return delimiterOf(placeOf(place, placed), placed.setting);
}

function escapeAt(outer: Place, placed: PlacedText): Code {
  const place = placeOf(outer, placed);
  const { encoding, escape, trims, justification, padCharacter } = placed.text;
  const charset = charsetOf(place, encoding);
  const pad =
    trims && justification !== "left" ? paddingOf(place, padCharacter, charset) : undefined;
  // Text after a block makes a record bad, but does not hide its end.
  const entries = Object.entries(escape!.options as object);
  const options = Object.fromEntries(entries.filter(([name]) => name !== "endsField"));
  return code`[${joined([escapeSchemeOf(place, { ...escape!, options }, charset), pad])}]`;
}

/** Without those that differ only in where the schema has them. */
function distinct<Item>(items: readonly Item[], essenceOf: (item: Item) => unknown): Item[] {
  const keyOf = (item: Item) =>
    JSON.stringify(essenceOf(item), (key, value: unknown) =>
      key === "charset" || key === "source"
        ? (value as { text?: string } | undefined)?.text
        : value,
    );
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

function scanFrom(place: Place, start: Operand, scan: Scan, separators?: Separators): void {
  const { out, state, position, scope } = place;
  const [ending] = scan.endings;
  const own = ending ? delimiterAt(place, ending) : separators!.delimiter;
  const inner = distinct(scan.inner, ({ setting }) => [
    setting.text,
    setting.encoding,
    setting.ignoreCase,
  ]);
  const escaped = distinct(scan.escaped, ({ text }) => text);
  const marks = joined(
    [
      code`own: ${own}`,
      code`comesLast: ${!separators || separators.position === "postfix"}`,
      scan.endings.some(({ repeats }) => repeats) ? code`repeats: true` : undefined,
      code`inner: [${joined(inner.map((each) => delimiterAt(place, each)))}]`,
      code`outer: ${scope}`,
      code`escapes: [${joined(escaped.map((each) => escapeAt(place, each)))}]`,
    ],
    ",\n",
  );
  out.line(
    code`return yield* ${rt.scanToRecordEnd}(${state}, ${start}, ${position}, {\n${marks},\n});`,
  );
}

/** Statements that return the end of the record at the position, or NOTHING. */
export function findRecordEnd(place: Place, record: ElementTerm, separators?: Separators): void {
  const { out, state, position, scope, program } = place;
  const { lengthInBits, skim, scan } = recordEndOf(program)!;
  if (lengthInBits) return out.line(code`return ${position} + ${lengthInBits};`);
  const start = place.mark("start");
  out.if(separators?.leads ?? false, () => {
    place.moveTo(code`Math.max(${separators!.match(place)}, ${position})`);
  });
  if (skim) {
    const confirmed = out.assignable("confirmed", position);
    const follow = (trial: Place) => {
      new Skimmer(skim, confirmed, scan?.endings ?? []).occurrence(trial, record);
      separators?.after(trial);
      if (separators && separators.position !== "postfix") {
        const isAtEnd = code`${rt.endsRecord}(${state}, ${scope}, ${position})`;
        out.if(code`!${trial.decided("isAtEnd", isAtEnd, code`boolean`)}`, () => trial.exit());
      }
      out.line(code`return ${position};`);
    };
    if (!scan) return follow(place);
    attempt(place, "skim", follow);
    place.moveTo(confirmed);
  }
  scanFrom(place, start, scan!, separators);
}

/** The same for a block of specified length, which is bad before its first record. */
export function findBlockEnd(place: Place, block: ElementTerm): void {
  const confirmed = place.out.assignable("confirmed", place.position);
  new Skimmer(new Skim(place.frame.instance, block), confirmed, []).occurrence(place, block);
  place.out.line(code`return ${place.position};`);
}
