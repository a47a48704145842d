import type { LimitOptions } from "../core/options.js";
import { DocumentScanner, type InfosetNode, type NodeListener, type Shortcut } from "./document.js";

export const jsonLiteralPattern = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false/y;

interface OpenValue {
  /** The object's members so far. The items of an array join those of the enclosing object. */
  readonly members: InfosetNode[];
  /** Set for an array. */
  readonly arrayName: string | undefined;
}

/** Gives the members of a JSON document. Unlike `JSON.parse`, it keeps digits and repeated keys. */
export class JsonInfosetParser extends DocumentScanner<InfosetNode[]> {
  readonly #listener: NodeListener | undefined;
  readonly #open: OpenValue[] = [];
  readonly #ancestors: InfosetNode[] = [];
  #members: InfosetNode[] | undefined;
  #isFirst = true;

  constructor(options: LimitOptions = {}, listener?: NodeListener, shortcut?: Shortcut) {
    super("JSON", ",", options, shortcut);
    this.#listener = listener;
  }

  protected tryShortcut(shortcut: Shortcut): boolean {
    const parent = this.#open.at(-1);
    if (this.#isFirst || parent?.arrayName !== shortcut.name) return false;
    return shortcut.isOpen(parent.members) && this.takeShortcut(this.#open.length);
  }

  protected step(): void {
    const parent = this.#open.at(-1);
    this.skipSpace();
    if (parent) {
      const bracket = parent.arrayName === undefined ? "}" : "]";
      if (this.accept(bracket)) return this.#close();
      if (!this.#isFirst && !this.accept(",")) this.fail(`expected , or ${bracket}`);
      this.#readValue(parent.arrayName ?? this.#readKey(), parent);
      this.#isFirst = this.#open.at(-1) !== parent;
    } else if (!this.#members) {
      this.expect("{");
      this.#open.push({ members: (this.#members = []), arrayName: undefined });
    } else if (this.index < this.source.length) {
      this.fail("there is text after the document");
    }
  }

  protected finish(): InfosetNode[] {
    // A document that is not complete fails in its next step.
    if (this.#open.length > 0 || !this.#members) this.step();
    return this.#members!;
  }

  #close(): void {
    const node = this.#open.pop()!.arrayName === undefined ? this.#ancestors.pop() : undefined;
    this.#isFirst = false;
    if (node) this.#listener?.(node, this.#ancestors);
  }

  #readKey(): string {
    this.skipSpace();
    this.expect('"');
    const key = this.#readString();
    this.skipSpace();
    this.expect(":");
    return key;
  }

  #readValue(name: string, { members, arrayName }: OpenValue): void {
    this.checkDepth(this.#open.length - 1);
    this.skipSpace();
    if (this.accept("[")) {
      if (arrayName !== undefined) this.fail("an infoset has no array directly within an array");
      this.#open.push({ members, arrayName: name });
      return;
    }
    const nil = this.accept("null");
    const node: InfosetNode = { name, namespace: undefined, nil, text: "", children: undefined };
    if (!nil && this.accept("{")) node.children = [];
    else if (!nil)
      node.text = this.accept('"') ? this.#readString() : this.take(jsonLiteralPattern, "a value");
    members.push(node);
    if (!node.children) return this.#listener?.(node, this.#ancestors);
    this.#open.push({ members: node.children, arrayName: undefined });
    this.#ancestors.push(node);
  }

  /** Reads from just after the opening quote. */
  #readString(): string {
    const { source, index: start } = this;
    let isPlain = true;
    let end = start;
    for (let code; (code = source.charCodeAt(end)) !== 0x22; end += code === 0x5c ? 2 : 1) {
      if (end >= source.length) this.fail("the string has no end", true);
      if (code === 0x5c || code < 0x20) isPlain = false;
    }
    const text = isPlain ? source.slice(start, end) : this.#unescape(start, end);
    this.index = end + 1;
    return text;
  }

  #unescape(start: number, end: number): string {
    try {
      return JSON.parse(this.source.slice(start - 1, end + 1)) as string;
    } catch {
      return this.fail("the string has a bad escape or a raw control character");
    }
  }
}
