import { isBytes } from "../core/bytes.js";
import { DfdlError, quote } from "../core/errors.js";
import type { Primitive, Value } from "../core/simple-types.js";
import type { ChoiceInfo, ElementInfo, SimpleInfo, TermInfo } from "./description.js";
import {
  findBranchByPresence,
  infosetKey,
  InfosetPath,
  isEmptiableTerm,
  listBranchNames,
  surplusKey,
  type BranchInfo,
} from "./terms.js";

export type Content = Readonly<Record<string, unknown>>;

/** What a value of the type must be, unless it is one. */
export function findExpectation(primitive: Primitive, value: unknown): string | undefined {
  switch (primitive) {
    case "string":
    case "anyURI":
    case "decimal":
    case "date":
    case "time":
    case "dateTime":
      return typeof value === "string" ? undefined : "a string";
    case "boolean":
      return typeof value === "boolean" ? undefined : "a boolean";
    case "float":
    case "double":
      return typeof value === "number" ? undefined : "a number";
    case "hexBinary":
      return isBytes(value) ? undefined : "a Uint8Array";
    default:
      return typeof value === "bigint" || Number.isSafeInteger(value)
        ? undefined
        : "a safe integer or a bigint";
  }
}

function describe(value: unknown): string {
  if (typeof value === "string") return `the string ${quote(value)}`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return "an array";
  return isBytes(value) ? "a Uint8Array" : "an object";
}

export function isContent(value: unknown): value is Content {
  return typeof value === "object" && !Array.isArray(value) && !isBytes(value);
}

/** The branch that the content names, or else that its elements suggest. */
export function findBranchOfContent(choice: ChoiceInfo, content: Content): BranchInfo | undefined {
  const name = content[choice.caseKey];
  if (name !== undefined)
    return choice.branches.find(({ cases }) => cases.includes(name as string));
  return findBranchByPresence(choice, (element) => {
    const value = content[infosetKey(element)];
    return Array.isArray(value) ? value.length > 0 : value !== undefined;
  });
}

/** All the occurrences of an optional element, if it has more than one. */
function withSurplus(
  element: ElementInfo,
  first: unknown,
  content: Content,
): unknown[] | undefined {
  const surplus = element.unboundedByFormat && content[surplusKey(infosetKey(element))];
  return Array.isArray(surplus) ? [first, ...surplus] : undefined;
}

/** The indentation of an infoset's text grows with the square of its depth. */
const maxWalkedLevels = 2000;

/** The steps through one level of a recursive type. It yields those through each level inside. */
type LevelSteps = Generator<LevelSteps, void, void>;

/** Visits the elements of an infoset in document order, and checks its shape on the way. */
export abstract class InfosetWalker {
  protected readonly path = new InfosetPath();
  /** The open elements are only to be closed. */
  protected skipsRest = false;

  protected abstract simple(element: ElementInfo, type: SimpleInfo, value: Value): void;
  protected abstract nil(element: ElementInfo): void;
  protected abstract startComplex(element: ElementInfo): void;
  protected abstract endComplex(element: ElementInfo, content: Content): void;
  /** Called for an empty array too. */
  protected abstract startArray(element: ElementInfo, count: number): void;
  protected abstract endArray(count: number): void;

  /** If this returns, the walk goes on past the faulty value. */
  protected report(error: DfdlError): void {
    throw error;
  }

  protected reject(reason: string): void {
    this.report(new DfdlError("validation", reason, { path: this.path.toString() }));
  }

  protected rejectChild(element: ElementInfo, reason: string): void {
    this.path.push(element.name, 0);
    this.reject(reason);
    this.path.pop();
  }

  protected missing(element: ElementInfo): void {
    if (!isEmptiableTerm(element, true)) this.rejectChild(element, "the element is required");
  }

  protected walk(element: ElementInfo, value: unknown, position = 0): void {
    const { type } = element;
    this.path.push(element.name, position);
    if (value === null) {
      if (element.nillable) this.nil(element);
      else this.reject("found null, but the element is not nillable");
    } else if (type.kind === "simple") {
      const expected = findExpectation(type.primitive, value);
      if (expected === undefined) this.simple(element, type, value as Value);
      else this.reject(`expected ${expected} for xs:${type.primitive}, found ${describe(value)}`);
    } else if (isContent(value)) {
      this.startComplex(element);
      if (element.recursive) this.#walkLevels(type, value);
      else this.#walkTerm(type, value);
      this.endComplex(element, value);
    } else {
      this.reject(`expected an object, found ${describe(value)}`);
    }
    this.path.pop();
  }

  #walkTerm(term: TermInfo, content: Content): void {
    if (term.kind === "sequence") {
      for (const item of term.items) if (!this.skipsRest) this.#walkTerm(item, content);
    } else if (term.kind === "choice") {
      this.#walkChoice(term, content);
    } else {
      const value = content[infosetKey(term)];
      if (value === undefined) this.missing(term);
      else if (!term.array) this.#walkSingle(term, value, content);
      else if (Array.isArray(value)) this.walkArray(term, value);
      else this.rejectChild(term, `expected an array, found ${describe(value)}`);
    }
  }

  #walkSingle(element: ElementInfo, value: unknown, content: Content): void {
    const items = withSurplus(element, value, content);
    if (items) this.walkArray(element, items);
    else this.walk(element, value);
  }

  /** Keeps a stack of its own, since the data decides how deep it goes. */
  #walkLevels(group: TermInfo, content: Content): void {
    for (const open = [this.#stepsIn(group, content)]; open.length > 0;) {
      const { value: inner } = open.at(-1)!.next();
      if (!inner) open.pop();
      else if (open.push(inner) > maxWalkedLevels) {
        const reason = `the infoset contains itself, or has more than ${maxWalkedLevels} levels`;
        throw new DfdlError("limit", reason, { path: this.path.toString() });
      }
    }
  }

  *#stepsIn(term: TermInfo, content: Content): LevelSteps {
    if (term.kind === "sequence") {
      for (const item of term.items) yield* this.#stepsIn(item, content);
    } else if (term.kind === "choice") {
      const branch = findBranchOfContent(term, content);
      if (branch) yield* this.#stepsIn(branch.term, content);
      else this.#walkChoice(term, content);
    } else {
      const value = term.recursive && content[infosetKey(term)];
      if (!value || (term.array && !Array.isArray(value))) return this.#walkTerm(term, content);
      const items = term.array ? (value as unknown[]) : withSurplus(term, value, content);
      if (!items) return yield this.#stepsOfLevel(term, value, 0);
      this.startArray(term, items.length);
      for (let at = 0; at < items.length; at++) yield this.#stepsOfLevel(term, items[at], at + 1);
      this.endArray(items.length);
    }
  }

  *#stepsOfLevel(element: ElementInfo, value: unknown, position: number): LevelSteps {
    if (value === null || !isContent(value)) return this.walk(element, value, position);
    this.path.push(element.name, position);
    this.startComplex(element);
    yield* this.#stepsIn(element.type as TermInfo, value);
    this.endComplex(element, value);
    this.path.pop();
  }

  protected walkArray(element: ElementInfo, items: readonly unknown[]): void {
    this.startArray(element, items.length);
    for (let index = 0; index < items.length; index++) this.walk(element, items[index], index + 1);
    this.endArray(items.length);
  }

  #walkChoice(choice: ChoiceInfo, content: Content): void {
    const name = content[choice.caseKey];
    const branch = findBranchOfContent(choice, content);
    if (branch) return this.#walkTerm(branch.term, content);
    const found = name === undefined ? "no branch is present" : `found ${describe(name)}`;
    this.reject(`expected ${choice.caseKey} to be one of ${listBranchNames(choice)}; ${found}`);
  }
}

/** Thrown to leave a walk at the array that is written apart. */
const reachedCut = {};

/** A walker that makes an indented document, whole or in pieces around one array. */
export abstract class InfosetWriter extends InfosetWalker {
  protected text = "";
  protected abstract readonly epilogue: string;
  /** What came before `text`. */
  #settled = "";
  readonly #lineStarts: string[] = [];
  #cut: { readonly items: readonly unknown[]; readonly keeps: "head" | "tail" } | undefined;
  #cutElement: ElementInfo | undefined;
  #lastItems: readonly unknown[] | undefined;
  #sink: ((text: string) => void) | undefined;

  /** Hands the start of a long text to `sink` in pieces, so that only its rest is returned. */
  spillingTo(sink: (text: string) => void): this {
    this.#sink = sink;
    return this;
  }

  /** Leaves out all that follows this array. */
  endingWith(items: readonly unknown[]): this {
    this.#lastItems = items;
    return this;
  }

  protected lineStart(depth: number): string {
    return (this.#lineStarts[depth] ??= `\n${"  ".repeat(depth)}`);
  }

  write(root: ElementInfo, value: unknown): string {
    return this.#piece(root, value, 0) + this.epilogue;
  }

  /** The text before the first of `items`, which is a non-empty array somewhere in `value`. */
  writeHead(root: ElementInfo, value: unknown, items: readonly unknown[]): string {
    this.#cut = { items, keeps: "head" };
    return this.#piece(root, value, 0);
  }

  /** After `writeHead`, the text of the next occurrence in that array. */
  writeItem(value: unknown, position: number): string {
    return this.#piece(this.#cutElement!, value, position);
  }

  /** After `writeHead`, goes on as if occurrences had been written. */
  skipItems(): void {
    this.nil(this.#cutElement!);
    this.#settled = this.text = "";
  }

  /** The text after the last of `items`. */
  writeTail(root: ElementInfo, value: unknown, items: readonly unknown[]): string {
    this.#cut = { items, keeps: "tail" };
    return this.write(root, value);
  }

  protected override walk(element: ElementInfo, value: unknown, position = 0): void {
    super.walk(element, value, position);
    if (this.text.length < 0x10000) return;
    // Joined strings take seven times the room of their text, until slicing makes them one.
    const settled = this.text.slice(0, -1);
    if (!this.#sink) this.#settled += settled;
    else if (this.#cut?.keeps !== "tail") this.#sink(settled);
    this.text = this.text.slice(-1);
  }

  protected override walkArray(element: ElementInfo, items: readonly unknown[]): void {
    if (items === this.#lastItems) this.skipsRest = true;
    if (items !== this.#cut?.items) return super.walkArray(element, items);
    this.#cutElement = element;
    this.startArray(element, items.length);
    if (this.#cut.keeps === "head") throw reachedCut;
    this.skipItems();
    this.#cut = undefined;
    this.endArray(items.length);
  }

  #piece(element: ElementInfo, value: unknown, position: number): string {
    try {
      this.walk(element, value, position);
    } catch (error) {
      if (error instanceof RangeError) {
        const reason = this.#sink
          ? "the value is too long for one string"
          : "the infoset is too long for one string; convert it record by record";
        throw new DfdlError("limit", reason, { path: this.path.toString() });
      }
      if (error !== reachedCut) throw error;
    }
    const text = this.#settled + this.text;
    this.#settled = this.text = "";
    return text;
  }
}
