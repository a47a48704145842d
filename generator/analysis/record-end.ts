import { holdsRecursion, isRecursive } from "../terms/recursion.js";
import type {
  ComplexType,
  ElementTerm,
  Separator,
  Setting,
  Term,
  TextRepresentation,
} from "../terms/term.js";
import { anywhereWithin } from "../terms/traits.js";
import { constantLengthInBits } from "./constant-length.js";
import type { Instance } from "./instances.js";
import {
  comesOnce,
  delimitersOf,
  endingsOf,
  placedWithin,
  spellingsOf,
  textOf,
  type Placed,
  type PlacedDelimiter,
} from "./record-delimiters.js";
import { subexpressionsOf } from "./needs.js";
import { canSkim, isOpaque, Skim, skimsWhole, startsWithInitiator } from "./skimming.js";
import { variablesSetWithin } from "./variables.js";

/* How to find where a record ends whatever it holds, so that a cursor can pass over a bad one. */

export type PlacedText = Placed & { readonly text: TextRepresentation };

/** A search for the record's delimiter. */
export interface Scan {
  /** Wherever the record has its last delimiter. Empty if that is the separator of the records. */
  readonly endings: readonly PlacedDelimiter[];
  readonly inner: readonly PlacedDelimiter[];
  readonly escaped: readonly PlacedText[];
}

/** With both a skim and a scan, the scan takes over where the skim fails. */
export interface RecordEndPlan {
  readonly lengthInBits?: number;
  readonly skim?: Skim | undefined;
  readonly scan?: Scan | undefined;
}

function hasLength(...kinds: string[]): (term: Term) => boolean {
  return anywhereWithin(
    (term) =>
      term.kind === "element" &&
      "length" in term.content &&
      (term.content.kind === "simple" || isOpaque(term)) &&
      kinds.includes(term.content.length.kind),
  );
}

const hasStatedLength = hasLength("expression", "prefixed", "pattern");
const hasFixedLength = hasLength("fixed");
const hasDelimitedField = hasLength("delimited");
const hasBinaryField = anywhereWithin(
  (term) =>
    term.kind === "element" &&
    term.content.kind === "simple" &&
    term.content.representation.kind !== "text",
);

/** In a line of plain text, a field of fixed length that runs over the delimiter is too short. */
function mayHoldItsDelimiter(record: ElementTerm, hasEscapes: boolean): boolean {
  if (hasStatedLength(record) || hasBinaryField(record)) return true;
  return hasFixedLength(record) && (hasEscapes || !hasDelimitedField(record));
}

/** Tells the settings that can be evaluated before the record is parsed. */
function independenceTest(record: ElementTerm, placed: readonly Placed[]) {
  const types = new Set<ComplexType>(placed.slice(1).map(({ instance }) => instance.type));
  const renewed = placed.flatMap(({ term }) => term.statements.newVariables);
  const own = new Set([...variablesSetWithin(record), ...renewed.map((each) => each.variable)]);
  const isIndependent = ({ instance, term }: Placed, setting: Setting) =>
    typeof setting === "string" ||
    subexpressionsOf(instance.typed.get(setting)!).every((node) => {
      if (node.kind === "variable") return !own.has(node.variable);
      if (node.kind === "occursIndex") return term === record;
      if (node.kind !== "query") return node.kind !== "lookAhead" && node.kind !== "position";
      const { path } = node;
      return path.kind === "descent" && !types.has(path.anchor) && !path.ways[0]!.reenters;
    });
  return (each: PlacedDelimiter | PlacedText) =>
    ("setting" in each
      ? [each.setting.text, each.setting.encoding.name]
      : [...each.text.escape!.settings, each.text.encoding.name]
    ).every((setting) => isIndependent(each, setting));
}

function escapedOf(placed: Placed): PlacedText[] {
  const { term } = placed;
  if (term.kind !== "element" || term.content.kind !== "simple") return [];
  const { representation: text, length } = term.content;
  if (text.kind !== "text" || !text.escape || length.kind !== "delimited") return [];
  // An escape sequence stands for a delimiter, and so hides none.
  return text.escape.factory === "escapeSequenceScheme" ? [] : [{ ...placed, text }];
}

/** Undefined if the schema does not tell the end. `separator` is that of the records. */
export function planRecordEnd(
  owner: Instance,
  record: ElementTerm,
  separator: Separator | undefined,
): RecordEndPlan | undefined {
  const endings = separator ? [] : endingsOf({ instance: owner, term: record });
  const ending = separator?.delimiter ?? endings[0]?.setting;
  const skim = () => (canSkim(record) ? new Skim(owner, record) : undefined);
  const skimAlone = () => (skimsWhole(record) && canSkim(record) ? { skim: skim() } : undefined);
  if (!ending) {
    const lengthInBits = constantLengthInBits(record);
    return lengthInBits ? { lengthInBits } : skimAlone();
  }

  const placed = placedWithin(owner, record);
  const isIndependent = independenceTest(record, placed);
  const [terminator] = endings;
  if (ending.canBeEmpty || (terminator && !isIndependent(terminator))) return skimAlone();
  const others = placed
    .flatMap(delimitersOf)
    .filter(({ setting }) => !endings.some((each) => each.setting === setting));
  const spellings = new Set(spellingsOf(ending));
  const isLikeEnding = ({ setting }: PlacedDelimiter) =>
    spellingsOf(setting).some((each) => spellings.has(each));
  const isAmbiguous = others.some(isLikeEnding) || !endings.every(comesOnce);
  // What a scan took for the next record could be a part of this one.
  const endsInside = endings.some(({ instance }) => isRecursive(instance.type));
  if (endsInside || (isAmbiguous && holdsRecursion(record))) return skimAlone();
  const escaped = placed.flatMap(escapedOf);
  const isBlind = escaped.length > 0 && ![...escaped, ...others].every(isIndependent);
  // A scan may then stop inside the record. Only an initiator keeps the rest from passing for one.
  if ((isAmbiguous || isBlind) && !startsWithInitiator(record)) return skimAlone();

  // Most initiators are words, which neither hold the record's delimiter nor come before a quote.
  const matters = ({ term, setting }: PlacedDelimiter) =>
    setting !== term.framing.initiator ||
    escaped.length > 0 ||
    textOf(setting.text).includes(textOf(ending.text));
  const inner = others.filter(
    (each) => matters(each) && !each.setting.canBeEmpty && !isLikeEnding(each),
  );
  const needsSkim = isAmbiguous || isBlind || mayHoldItsDelimiter(record, escaped.length > 0);
  return {
    skim: needsSkim ? skim() : undefined,
    scan: {
      endings,
      inner: inner.filter(isIndependent),
      escaped: escaped.filter(isIndependent),
    },
  };
}
