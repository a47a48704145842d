import { refuse, unsupported } from "../refusals.js";
import { keyOf, type Word } from "../source/words.js";
import type { Clauses, Occurs, Usage, ValueRange } from "./items.js";

/* The clauses of one data description entry. */

const usages = new Map<string, Usage>([
  ...(
    [
      "DISPLAY",
      "DISPLAY-1",
      "NATIONAL",
      "UTF-8",
      "BINARY",
      "COMP-1",
      "COMP-2",
      "COMP-5",
      "PACKED-DECIMAL",
      "INDEX",
      "POINTER",
      "PROCEDURE-POINTER",
    ] as const
  ).map((usage) => [usage, usage] as const),
  ["COMP", "BINARY"],
  ["COMP-0", "BINARY"],
  ["COMP-3", "PACKED-DECIMAL"],
  ["COMP-4", "BINARY"],
  ["POINTER-32", "POINTER"],
  ["FUNCTION-POINTER", "POINTER"],
]);

/** The usages of other compilers, and clauses that give an item no fixed place in a record. */
const foreignClause =
  /^(?:COMP-[6-9NX]|BINARY-(?:CHAR|SHORT|LONG|DOUBLE)|FLOAT-(?:SHORT|LONG|EXTENDED)|BIT|DYNAMIC|TYPEDEF|TYPE|SAME|LIKE|BASED|CONSTANT|OBJECT|SQL)$/;
const clauseStart =
  /^(?:PIC|PICTURE|USAGE|REDEFINES|RENAMES|OCCURS|VALUES?|SIGN|LEADING|TRAILING|JUST|JUSTIFIED|BLANK|SYNC|SYNCHRONIZED|GROUP-USAGE|EXTERNAL|GLOBAL|VOLATILE|IS)$/;
const tablePhrase = /^(?:ASCENDING|DESCENDING|INDEXED|DEPENDING)$/;
const figurative = /^(?:ZERO(?:E?S)?|SPACES?|(?:HIGH|LOW)-VALUES?|QUOTES?|NULLS?)$/;

function shortened(word: Word | undefined): string {
  return keyOf(word).replace(/^COMPUTATIONAL/, "COMP");
}

/** Whether a word after a level number is a clause, so that the item has no name. */
export function startsClause(word: Word | undefined): boolean {
  return clauseStart.test(keyOf(word)) || usages.has(shortened(word));
}

export class ClauseReader {
  readonly #words: readonly Word[];
  readonly #constants: ReadonlyMap<string, string>;
  readonly #clauses: Clauses = {};
  #at: number;

  /** The clauses start at `words[start]`. `constants` are the level-78 names so far. */
  constructor(words: readonly Word[], start: number, constants: ReadonlyMap<string, string>) {
    this.#words = words;
    this.#at = start;
    this.#constants = constants;
  }

  read(): Clauses {
    while (this.#next) this.#readClause();
    return this.#clauses;
  }

  get #next(): Word | undefined {
    return this.#words[this.#at];
  }

  /** Takes the next word if it is one of these. */
  #take(...keywords: string[]): boolean {
    const isThere = keywords.includes(keyOf(this.#next));
    if (isThere) this.#at++;
    return isThere;
  }

  #expected(what: string): never {
    const found = this.#next ? `, but found ${this.#next.text}` : "";
    return refuse(`expected ${what}${found}`, (this.#next ?? this.#words.at(-1)!).location);
  }

  #word(what: string): string {
    if (this.#next?.kind !== "word" || startsClause(this.#next)) this.#expected(what);
    return this.#words[this.#at++]!.text;
  }

  #count(): number {
    const text = this.#constants.get(keyOf(this.#next)) ?? keyOf(this.#next);
    if (!/^\+?\d{1,9}$/.test(text)) this.#expected("a whole number");
    this.#at++;
    return Number(text);
  }

  #set<Name extends keyof Clauses>(name: Name, value: Clauses[Name] & {}, clause: Word): void {
    if (name in this.#clauses && this.#clauses[name] !== value)
      refuse(`this entry already has such a clause as ${clause.text}`, clause.location);
    this.#clauses[name] = value;
  }

  #readClause(): void {
    const clause = this.#next!;
    if (this.#take("IS", "EXTERNAL", "GLOBAL", "VOLATILE")) return;
    if (this.#take("PIC", "PICTURE")) return this.#readPicture(clause);
    if (this.#take("OCCURS")) return this.#set("occurs", this.#readOccurs(clause), clause);
    if (this.#take("VALUE", "VALUES")) return this.#set("values", this.#readValues(), clause);
    if (this.#take("REDEFINES")) return this.#set("redefines", this.#word("a name"), clause);
    if (/^(SIGN|LEADING|TRAILING)$/.test(keyOf(clause))) return this.#readSign(clause);
    if (this.#take("JUST", "JUSTIFIED")) {
      this.#take("RIGHT");
      this.#clauses.isJustified = true;
    } else if (this.#take("SYNC", "SYNCHRONIZED", "SYNCHRONISED")) {
      this.#take("LEFT", "RIGHT");
      this.#clauses.isSynchronized = true;
    } else if (this.#take("BLANK")) {
      this.#take("WHEN");
      if (!this.#take("ZERO", "ZEROS", "ZEROES")) this.#expected("ZERO");
      this.#clauses.isBlankWhenZero = true;
    } else if (this.#take("DATE")) {
      if (!this.#take("FORMAT")) this.#expected("FORMAT");
      this.#take("IS");
      this.#word("a date pattern");
    } else if (tablePhrase.test(keyOf(clause)) && this.#clauses.occurs) {
      this.#clauses.occurs = this.#readTablePhrases(this.#clauses.occurs);
    } else this.#readUsage();
  }

  #readPicture(clause: Word): void {
    this.#take("IS");
    let written = this.#word("a picture");
    // Some compilers let a space come before a count.
    while (this.#next?.text.startsWith("(")) written += this.#word("a count");
    const picture = written.replace(
      /\(([^()]*)\)/g,
      (_, count: string) => `(${this.#constants.get(count.toUpperCase()) ?? count})`,
    );
    this.#set("picture", picture.toUpperCase(), clause);
    if (!this.#take("BYTE-LENGTH")) return;
    this.#take("IS");
    this.#clauses.lengthInBytes = this.#count();
  }

  #readSign(clause: Word): void {
    if (this.#take("SIGN")) this.#take("IS");
    const position = keyOf(this.#next) === "LEADING" ? "leading" : "trailing";
    if (!this.#take("LEADING", "TRAILING")) this.#expected("LEADING or TRAILING");
    const isSeparate = this.#take("SEPARATE");
    if (isSeparate) this.#take("CHARACTER");
    this.#set("sign", { position, isSeparate }, clause);
  }

  #readUsage(): void {
    const isAnnounced = this.#take("USAGE", "GROUP-USAGE");
    if (isAnnounced) this.#take("IS");
    const word = this.#next ?? this.#expected("a usage");
    const usage = usages.get(shortened(word));
    if (foreignClause.test(shortened(word)))
      unsupported(`the clause ${keyOf(word)}`, word.location);
    if (!usage && /^\d\d?$/.test(word.text)) {
      const { location } = this.#words[this.#at - 1]!;
      refuse("this entry lacks its period", location);
    }
    if (!usage) this.#expected(isAnnounced ? "a usage" : "a clause or a period");
    this.#at++;
    this.#take("NATIVE");
    this.#set("usage", usage, word);
  }

  #readOccurs(clause: Word): Occurs {
    const bound = () => (this.#take("UNBOUNDED") ? Infinity : this.#count());
    const first = bound();
    const hasRange = this.#take("TO");
    const [min, max] = hasRange ? [first, bound()] : [0, first];
    this.#take("TIMES");
    if (max === 0 || min > max) refuse("the bounds of OCCURS leave no room", clause.location);
    return this.#readTablePhrases({ min, max, dependingOn: undefined });
  }

  #readTablePhrases(occurs: Occurs): Occurs {
    let { dependingOn } = occurs;
    while (tablePhrase.test(keyOf(this.#next))) {
      if (this.#take("DEPENDING")) {
        this.#take("ON");
        const names = [this.#word("the name of the count")];
        while (this.#take("OF", "IN")) names.push(this.#word("the name of a group"));
        dependingOn = names;
        continue;
      }
      this.#at++;
      for (const optional of ["KEY", "IS", "BY"]) this.#take(optional);
      const isName = (word: Word | undefined) =>
        /[A-Z]/.test(keyOf(word)) && !startsClause(word) && !tablePhrase.test(keyOf(word));
      do this.#word("a name");
      while (isName(this.#next));
    }
    return { ...occurs, dependingOn };
  }

  /** One word may hold several numbers, where no space follows their commas. */
  #literals(): string[] {
    const isRepeated = this.#take("ALL");
    const word = this.#next;
    const key = this.#constants.get(keyOf(word)) ?? keyOf(word);
    const isNumber = /^[+-]?[\d.,]*\d(?:E[+-]?\d+)?$/.test(key);
    if (!/['"]$/.test(key) && !isNumber && !figurative.test(key)) return [];
    this.#at++;
    if (this.#take("&")) return [key.slice(0, -1) + (this.#literals()[0] ?? "''").slice(1)];
    return isNumber ? key.split(",") : [isRepeated && /^['"]/.test(key) ? `ALL ${key}` : key];
  }

  #readValues(): ValueRange[] {
    this.#take("IS", "ARE");
    const values: ValueRange[] = [];
    const takesMany = this.#words[0]!.text === "88";
    for (let literals; (takesMany || !values[0]) && (literals = this.#literals())[0];) {
      values.push(...literals.map((from) => ({ from })));
      if (!this.#take("THRU", "THROUGH")) continue;
      const [to = this.#expected("a literal"), ...more] = this.#literals();
      values.push({ from: values.pop()!.from, to }, ...more.map((from) => ({ from })));
    }
    if (values.length === 0) this.#expected("a literal");
    for (const optional of ["WHEN", "SET", "TO"]) this.#take(optional);
    if (this.#take("FALSE")) {
      this.#take("IS");
      this.#literals();
    }
    return values;
  }
}
