import { DfdlError } from "../core/errors.js";
import { limitsOf, type LimitOptions } from "../core/options.js";
import type { TextReader } from "./decoding.js";

/** An element of an XML or JSON document, before it is matched with the schema. */
export interface InfosetNode {
  readonly name: string;
  /** Empty for none, and undefined in JSON, which has no namespaces. */
  readonly namespace: string | undefined;
  /** Undefined if the document does not say. */
  readonly nil: boolean | undefined;
  text: string;
  children: InfosetNode[] | undefined;
}

/**
 * Is told of each element that is complete, and of those around it from the root on. The element is
 * then the last child of its parent, and may be removed.
 */
export type NodeListener = (node: InfosetNode, ancestors: readonly InfosetNode[]) => void;

/** Takes the later occurrences of one element straight from the text, so that they get no nodes. */
export interface Shortcut {
  readonly name: string;
  /** Where the last attempt ended or gave up, and the line feeds that it passed. */
  readonly reached: { readonly index: number; readonly lines: number };
  /** Whether it would take an occurrence that follows these nodes. */
  isOpen(siblings: readonly InfosetNode[] | undefined): boolean;
  /** Returns whether it took one. `depthLeft` more levels may open. */
  take(source: string, index: number, depthLeft: number, namespaces?: Namespaces): boolean;
}

/** By prefix. */
export type Namespaces = ReadonlyMap<string, string | undefined>;

/** A shortcut that gives up this near the end of the text at hand may only have run out of it. */
const nearEndLength = 0x100;
const maxAwaitedLength = 0x1000000;

/** Thrown to leave a step whose text has not all arrived. */
const needsMore = {};

/**
 * A place in a document, for the parsers of both formats. The text may come in pieces, and how it
 * is cut changes neither the result nor the error, which `end` throws.
 */
export abstract class DocumentScanner<Result> implements TextReader<Result> {
  /** The text at hand. Before the end it stops after a `boundary`, so only long tokens are cut. */
  protected source = "";
  protected index = 0;
  protected isWhole = false;
  readonly #shortcut: Shortcut | undefined;
  readonly #format: string;
  readonly #boundary: string;
  readonly #maxDepth: number;
  /** What has arrived after `source`. */
  #pending = "";
  #linesBefore = 0;
  #columnsBefore = 0;
  /** The line feeds of `source` before this index are known, and are `#countedLines`. */
  #countedIndex = 0;
  #countedLines = 0;
  #failure: DfdlError | undefined;

  constructor(format: string, boundary: string, options: LimitOptions, shortcut?: Shortcut) {
    this.#shortcut = shortcut;
    this.#maxDepth = limitsOf(options).maxInfosetDepth;
    this.#format = format;
    this.#boundary = boundary;
  }

  /** Reads a token or a few. It changes nothing but `index` before it has all of their text. */
  protected abstract step(): void;
  /** Calls `takeShortcut` if the shortcut is open at this place. */
  protected abstract tryShortcut(shortcut: Shortcut): boolean;
  protected abstract finish(): Result;

  /** A piece as it is to be parsed. */
  protected normalise(text: string): string {
    return text;
  }

  write(text: string): void {
    const cut = text.lastIndexOf(this.#boundary) + 1;
    // A step that was left starts over, so it waits until its text has doubled.
    const isDue = cut > 0 && this.#pending.length + cut >= this.source.length - this.index;
    if (isDue) this.#parse(text.slice(0, cut));
    this.#pending = this.#join(this.#pending, isDue ? text.slice(cut) : text);
  }

  end(text = ""): Result {
    this.isWhole = true;
    this.#parse(text);
    if (this.#failure) throw this.#failure;
    return this.finish();
  }

  #join(first: string, second: string): string {
    try {
      return first + second;
    } catch {
      const reason = `a value in the ${this.#format} infoset is too long for one string`;
      throw new DfdlError("limit", reason);
    }
  }

  #parse(text: string): void {
    if (this.#failure) this.index = this.source.length;
    [this.#linesBefore, this.#columnsBefore] = this.#place();
    const rest = this.source.slice(this.index);
    const piece = this.#join(this.#pending, text);
    this.source = this.#join(rest, this.normalise(piece));
    this.#pending = "";
    let start = (this.index = this.#countedIndex = this.#countedLines = 0);
    try {
      if (this.#failure) this.check();
      for (let isChecked = false; !this.#failure && (start = this.index) < this.source.length;) {
        // What a shortcut takes, it has checked.
        if (this.#shortcut && this.tryShortcut(this.#shortcut)) continue;
        if (!isChecked) this.check();
        isChecked = true;
        this.step();
      }
    } catch (thrown) {
      if (thrown === needsMore) this.index = start;
      else if (thrown !== this.#failure) throw thrown;
    }
  }

  /** Looks at new text before the steps do. If it fails, that replaces their earlier failure. */
  protected check(): void {}

  /** The lines before `index`, and the columns on its line. */
  #place(): [lines: number, columns: number] {
    const { source, index } = this;
    const start = index > 0 ? source.lastIndexOf("\n", index - 1) + 1 : 0;
    const columns = index - start + (start === 0 ? this.#columnsBefore : 0);
    return [this.#linesBefore + this.#linesOfSource(), columns];
  }

  #linesOfSource(): number {
    const { source, index } = this;
    let lines = this.#countedLines;
    for (let at = this.#countedIndex; at < index; at++, lines++) {
      at = source.indexOf("\n", at);
      if (at < 0 || at >= index) break;
    }
    return lines;
  }

  /** Returns whether the shortcut took an occurrence, at a place where `depth` levels are open. */
  protected takeShortcut(depth: number, namespaces?: Namespaces): boolean {
    const { source, index } = this;
    const { reached } = this.#shortcut!;
    if (this.#shortcut!.take(source, index, this.#maxDepth - depth, namespaces)) {
      this.#countedLines = this.#linesOfSource() + reached.lines;
      this.#countedIndex = this.index = reached.index;
      return true;
    }
    const mayBeCut = !this.isWhole && source.length - reached.index < nearEndLength;
    if (mayBeCut && source.length - index < maxAwaitedLength) throw needsMore;
    return false;
  }

  /** Whether nothing has been read yet. */
  protected isAtStart(index: number): boolean {
    return index + this.#linesBefore + this.#columnsBefore === 0;
  }

  /** `isAtEnd` says that more text could put it right. */
  protected fail(reason: string, isAtEnd = this.index >= this.source.length): never {
    if (isAtEnd && !this.isWhole) throw needsMore;
    const [lines, columns] = this.#place();
    const place = `line ${lines + 1}, column ${columns + 1}`;
    throw (this.#failure = new DfdlError(
      "unparse",
      `malformed ${this.#format} at ${place}: ${reason}`,
    ));
  }

  protected checkDepth(depth: number): void {
    if (depth < this.#maxDepth) return;
    const reason = `the ${this.#format} infoset is nested more than maxInfosetDepth (${this.#maxDepth}) deep`;
    throw (this.#failure = new DfdlError("limit", reason));
  }

  /** Returns whether there was any. */
  protected skipSpace(): boolean {
    const { source, index: start } = this;
    let index = start;
    for (; ; index++) {
      const code = source.charCodeAt(index);
      if (code !== 0x20 && code !== 0x0a && code !== 0x09 && code !== 0x0d) break;
    }
    this.index = index;
    return index > start;
  }

  protected accept(text: string): boolean {
    if (!this.source.startsWith(text, this.index)) return false;
    this.index += text.length;
    return true;
  }

  protected expect(text: string): void {
    if (!this.accept(text)) this.fail(`expected ${text}`);
  }

  /** Takes what a sticky pattern matches. */
  protected take(pattern: RegExp, what: string): string {
    const start = (pattern.lastIndex = this.index);
    if (!pattern.test(this.source)) this.fail(`expected ${what}`);
    this.index = pattern.lastIndex;
    return this.source.slice(start, this.index);
  }

  /** Takes the text before `terminator`, and steps over that. */
  protected takeUntil(terminator: string): string {
    const start = this.index;
    const end = this.source.indexOf(terminator, start);
    if (end < 0) this.fail(`the document ends before ${terminator}`, true);
    this.index = end + terminator.length;
    return this.source.slice(start, end);
  }
}
