import type { PlacedDelimiter } from "../../generator/analysis/record-delimiters.js";
import type { PlacedText, Scan } from "../../generator/analysis/record-end.js";
import { Skim } from "../../generator/analysis/skimming.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import { code, joined, rt, type Code, type Operand } from "../code/code.js";
import type { Place } from "../context/place.js";
import { charsetOf, delimiterOf, escapeSchemeOf, paddingOf } from "../expressions/settings.js";
import { placeWithin } from "../fast-paths/first-initiator.js";
import { attempt } from "../framing/backtracking.js";
import type { Separators } from "../framing/separators.js";
import { skimReach } from "../structure/parts.js";
import { Skimmer } from "./record-skim.js";

/* Where a record ends whatever it holds, so that a cursor can pass over a bad one. */

function delimiterAt(place: Place, placed: PlacedDelimiter): Operand {
  return delimiterOf(placeWithin(place, placed), placed.setting);
}

function escapeAt(outer: Place, placed: PlacedText): Code {
  const place = placeWithin(outer, placed);
  const { encoding, escape, trims, justification } = placed.text;
  const charset = charsetOf(place, encoding);
  const pad =
    trims && justification !== "left" ? paddingOf(place, placed.text, charset) : undefined;
  // Text after a block makes a record bad, but does not hide its end.
  const entries = Object.entries(escape!.options as object);
  const options = Object.fromEntries(entries.filter(([name]) => name !== "endsField"));
  return code`[${joined([escapeSchemeOf(place, { encoding, escape: { ...escape!, options } }, charset), pad])}]`;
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

/** Returns where the record starts. */
function passLead(place: Place, separators: Separators | undefined): Operand {
  const start = place.mark("start");
  place.out.if(separators?.leads ?? false, () => {
    place.moveTo(code`Math.max(${separators!.match(place)}, ${place.position})`);
  });
  return start;
}

/** Statements that return the end of the record at the position, by its delimiter alone. */
export function findDelimiter(place: Place, separators?: Separators): void {
  scanFrom(place, passLead(place, separators), place.plan.records.end()!.scan!, separators);
}

/** Statements that return the end of the record at the position, or NOTHING. */
export function findRecordEnd(place: Place, record: ElementTerm, separators?: Separators): void {
  const { out, state, position, scope } = place;
  const { lengthInBits, skim, scan } = place.plan.records.end()!;
  if (lengthInBits) return out.line(code`return ${position} + ${lengthInBits};`);
  const start = passLead(place, separators);
  if (skim) {
    const reach = scan && out.constant("reach", code`{ confirmed: ${position} }`);
    const follow = (trial: Place) => {
      new Skimmer(skim, scan?.endings ?? []).occurrence(trial.knowing(skimReach, reach), record);
      separators?.after(trial);
      if (separators && separators.position !== "postfix") {
        const isAtEnd = code`${rt.endsRecord}(${state}, ${scope}, ${position})`;
        out.if(code`!${trial.decided("isAtEnd", isAtEnd, code`boolean`)}`, () => trial.exit());
      }
      out.line(code`return ${position};`);
    };
    if (!scan) return follow(place);
    attempt(place, "skim", follow);
    place.moveTo(code`${reach}.confirmed`);
  }
  scanFrom(place, start, scan!, separators);
}

/** The same for a block of specified length, which is bad before its first record. */
export function findBlockEnd(place: Place, block: ElementTerm): void {
  new Skimmer(new Skim(place.frame.instance, block), []).occurrence(place, block);
  place.out.line(code`return ${place.position};`);
}
