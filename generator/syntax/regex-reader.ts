import { Fault, quote } from "../../runtime-min/core/errors.js";
import { alternation, sequence, type RegexNode } from "./regex-tree.js";

const maxDepth = 200;
const maxCount = 0x7fffffff;

/** What the parsers of all dialects share: a position, and the grammar down to quantifiers. */
export abstract class RegexReader {
  protected readonly text: string;
  protected index = 0;
  #depth = 0;
  readonly #written: string;

  /** @param written The pattern as messages show it. */
  constructor(text: string, written = text) {
    this.text = text;
    this.#written = written;
  }

  /** An atom with its quantifier. */
  protected abstract piece(): RegexNode;

  /** Passes over white space and comments, in a dialect and mode that has them. */
  protected abstract skipIgnored(): void;

  read(): RegexNode {
    const node = this.alternatives();
    if (this.index < this.text.length) this.fail('a ")" closes no group');
    return node;
  }

  protected alternatives(): RegexNode {
    const branches: RegexNode[] = [];
    do {
      const pieces: RegexNode[] = [];
      while (!["", "|", ")"].includes(this.peek())) pieces.push(this.piece());
      branches.push(sequence(...pieces));
    } while (this.accept("|"));
    return alternation(...branches);
  }

  /** The rest of a group whose opening has been read. */
  protected groupBody(): RegexNode {
    const body = this.nested(() => this.alternatives());
    if (!this.accept(")")) this.fail("a group is not closed");
    return body;
  }

  protected nested<T>(read: () => T): T {
    if (++this.#depth > maxDepth) {
      throw new Fault(`a regular expression nested over ${maxDepth} deep`, "unsupported");
    }
    const result = read();
    this.#depth--;
    return result;
  }

  protected quantifier(): readonly [min: number, max: number] | undefined {
    if (this.accept("?")) return [0, 1];
    if (this.accept("*")) return [0, Infinity];
    if (this.accept("+")) return [1, Infinity];
    if (!this.accept("{")) return undefined;
    const min = this.#count();
    const max = this.accept(",") ? (this.#count() ?? Infinity) : min;
    if (min === undefined || max === undefined || !this.accept("}")) {
      this.fail("a repetition must be {n}, {n,} or {n,m}");
    }
    if (min > max) this.fail("a repetition's minimum is above its maximum");
    return [min, max];
  }

  #count(): number | undefined {
    let digits = "";
    while (/\d/.test(this.peek())) digits += this.next();
    if (Number(digits) > maxCount) this.fail("a repetition count is too large");
    return digits === "" ? undefined : Number(digits);
  }

  /** The number of a back-reference: as many digits as still name a group. */
  protected referenceNumber(firstDigit: string, groupCount: number): number {
    let digits = firstDigit;
    while (/\d/.test(this.peek()) && Number(digits + this.peek()) <= groupCount) {
      digits += this.next();
    }
    return Number(digits);
  }

  /** The next character that counts, or "" at the end. */
  protected peek(): string {
    this.skipIgnored();
    const codePoint = this.text.codePointAt(this.index);
    return codePoint === undefined ? "" : String.fromCodePoint(codePoint);
  }

  /** The very next character, ignored or not. */
  protected next(): string {
    return this.match(/[^]/uy)?.[0] ?? this.fail("it ends too soon");
  }

  protected accept(expected: string): boolean {
    this.skipIgnored();
    const found = this.text.startsWith(expected, this.index);
    if (found) this.index += expected.length;
    return found;
  }

  /** Consumes what a sticky expression matches. */
  protected match(sticky: RegExp): RegExpExecArray | undefined {
    sticky.lastIndex = this.index;
    const found = sticky.exec(this.text) ?? undefined;
    if (found) this.index = sticky.lastIndex;
    return found;
  }

  protected fail(reason: string): never {
    const place = this.#written === this.text ? ` (near index ${this.index})` : "";
    const subject = quote(this.#written);
    throw new Fault(`${subject} is not a valid regular expression: ${reason}${place}`, "schema");
  }
}
