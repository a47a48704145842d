import type { SourceLocation } from "../../diagnostics/diagnostics.js";
import { refuse } from "../refusals.js";
import { isComment, keyOf, type Word } from "../source/words.js";
import { ClauseReader, startsClause } from "./clauses.js";
import { labelOf, type Copybook, type Item } from "./items.js";

/* Makes a tree of items from the entries, by their level numbers. */

interface Sentence {
  readonly words: Word[];
  readonly comments: string[];
}

/** A comment without the rules and boxes that are drawn around it. */
function proseOf({ text }: Word): string[] {
  const prose = text.replace(/^[\s*=-]+|[\s*=-]+$/g, "").replace(/\s+/g, " ");
  return /[\p{L}\p{N}]/u.test(prose) ? [prose] : [];
}

/** Comment lines are about the entry below them, and a comment after an entry is about that. */
function sentencesOf(words: readonly Word[]): Sentence[] {
  const sentences: Sentence[] = [{ words: [], comments: [] }];
  for (const word of words) {
    const open = sentences.at(-1)!;
    const isFresh = open.words.length === 0;
    if (isComment(word)) {
      const owner = word.kind === "lineEndComment" && isFresh ? sentences.at(-2) : open;
      (owner ?? open).comments.push(...proseOf(word));
    } else if (word.kind !== "period") open.words.push(word);
    else if (!isFresh) sentences.push({ words: [], comments: [] });
  }
  const last = sentences.at(-1)!;
  if (last.words.length > 0) return sentences;
  sentences.at(-2)?.comments.push(...last.comments);
  return sentences.slice(0, -1);
}

function sourceOf(words: readonly Word[]): string {
  return words.map(({ text }) => text).join(" ");
}

class TreeBuilder {
  readonly records: Item[] = [];
  readonly files: Item[][] = [];
  readonly #constants = new Map<string, string>();
  /** The last item, and the groups around it. */
  #open: Item[] = [];
  #file: Item[] | undefined;
  #comments: string[] = [];

  add({ words, comments }: Sentence): void {
    const first = words[0]!;
    this.#comments.push(...comments);
    if (/^(FD|SD)$/.test(keyOf(first))) return void this.files.push((this.#file = []));
    if (/^(SECTION|DIVISION)$/.test(keyOf(words[1])) && !/^\d/.test(first.text)) {
      this.#file = undefined;
      return;
    }
    const level = /^\d\d?$/.test(first.text) ? Number(first.text) : undefined;
    if (level === undefined)
      refuse(`expected a level number, but found ${first.text}`, first.location);
    if ((level < 1 || level > 49) && ![66, 77, 78, 88].includes(level))
      refuse(`there is no level ${first.text}`, first.location);
    if (level === 66) return this.#addRenames(words);
    const item = this.#readItem(level, words);
    if (level === 88) this.#addCondition(item);
    else if (level === 78) this.#constants.set(keyOf(words[1]), item.values?.[0]?.from ?? "");
    else this.#addItem(item);
  }

  #readItem(level: number, words: readonly Word[]): Item {
    const [{ location }, second] = words as [Word, Word?];
    // Real copybooks use such reserved words as names, which is plain where a clause follows.
    const isNamed =
      second !== undefined &&
      (!startsClause(second) || /^(INDEX|VALUE|SIGN) PIC/i.test(sourceOf(words.slice(1))));
    if (isNamed && (second.kind !== "word" || !/\p{L}/u.test(second.text)))
      refuse(`expected a name, but found ${second.text}`, second.location);
    return {
      ...new ClauseReader(words, isNamed ? 2 : 1, this.#constants).read(),
      level,
      name: isNamed && keyOf(second) !== "FILLER" ? second.text : undefined,
      source: sourceOf(words),
      location,
      notes: this.#comments.splice(0),
      conditions: [],
      children: [],
    };
  }

  #addRenames(words: readonly Word[]): void {
    const { location } = words[0]!;
    if (keyOf(words[2]) !== "RENAMES") refuse("a level-66 entry needs RENAMES", location);
    const record = this.#open[0] ?? refuse("a level-66 entry must follow a record", location);
    record.notes.push(...this.#comments.splice(0), sourceOf(words));
  }

  #addCondition({ name, values, notes, source, location }: Item): void {
    const owner = this.#open.at(-1) ?? refuse("a level-88 entry must follow an item", location);
    if (!values) refuse("a level-88 entry needs VALUE", location);
    owner.notes.push(...notes, source);
    if (name !== undefined) owner.conditions.push({ name, values });
  }

  #addRecord(record: Item): void {
    this.#open = [record];
    if (record.level === 77) return;
    this.records.push(record);
    this.#file?.push(record);
  }

  #addItem(item: Item): void {
    const { level, location } = item;
    if (level === 1 || level === 77) return this.#addRecord(item);
    // The program that copies these entries supplies their level 01.
    if (!this.#open[0] || this.#open[0].level === 77) {
      const lists = { notes: [], conditions: [], children: [] };
      this.#addRecord({ level: 1, name: undefined, source: "", location, ...lists });
    }
    // As in IBM's compiler, a level that matches none above it joins the nearest lower one.
    while (this.#open.at(-1)!.level >= level) this.#open.pop();
    const parent = this.#open.at(-1)!;
    if (parent.picture !== undefined) {
      const reason = `${labelOf(parent)} has a PICTURE, so it cannot hold ${labelOf(item)}`;
      refuse(`${reason}, whose level is higher`, location);
    }
    parent.children.push(item);
    this.#open.push(item);
  }
}

export function readEntries(words: readonly Word[], start: SourceLocation): Copybook {
  const sentences = sentencesOf(words);
  const dataAt = sentences.findIndex((each) => /^DATA DIVISION$/i.test(sourceOf(each.words)));
  const builder = new TreeBuilder();
  for (const sentence of sentences.slice(dataAt + 1)) builder.add(sentence);
  const { records, files } = builder;
  if (records.length === 0) refuse("the copybook describes no record", start);
  const hasDecimalComma = sentences
    .slice(0, dataAt + 1)
    .some((each) => /\bDECIMAL-POINT (IS )?COMMA\b/i.test(sourceOf(each.words)));
  return { records, files, hasDecimalComma };
}
