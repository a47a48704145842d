import type { LimitOptions } from "../options.js";
import { DocumentScanner, type InfosetNode } from "./document.js";

const literalPattern = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false/y;

interface OpenValue {
  /** The object's members so far. The items of an array join those of the enclosing object. */
  readonly members: InfosetNode[];
  /** Set for an array. */
  readonly arrayName: string | undefined;
}

class JsonParser extends DocumentScanner {
  readonly #open: OpenValue[] = [];

  parse(): InfosetNode[] {
    const members: InfosetNode[] = [];
    this.skipSpace();
    this.expect("{");
    this.#open.push({ members, arrayName: undefined });
    let isFirst = true;
    for (let parent; (parent = this.#open.at(-1));) {
      const bracket = parent.arrayName === undefined ? "}" : "]";
      this.skipSpace();
      if (this.accept(bracket)) {
        this.#open.pop();
        isFirst = false;
      } else {
        if (!isFirst && !this.accept(",")) this.fail(`expected , or ${bracket}`);
        this.#readValue(parent.arrayName ?? this.#readKey(), parent);
        isFirst = this.#open.at(-1) !== parent;
      }
    }
    this.skipSpace();
    if (this.index < this.source.length) this.fail("there is text after the document");
    return members;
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
    members.push(node);
    if (nil) return;
    if (this.accept("{")) this.#open.push({ members: (node.children = []), arrayName: undefined });
    else node.text = this.accept('"') ? this.#readString() : this.take(literalPattern, "a value");
  }

  /** Reads from just after the opening quote. */
  #readString(): string {
    const { source, index: start } = this;
    let isPlain = true;
    let end = start;
    for (let code; (code = source.charCodeAt(end)) !== 0x22; end += code === 0x5c ? 2 : 1) {
      if (end >= source.length) this.fail("the string has no end");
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

/** The members of a JSON document. Unlike `JSON.parse`, this keeps digits and repeated keys. */
export function parseInfosetJson(source: string, options: LimitOptions = {}): InfosetNode[] {
  return new JsonParser(source, "JSON", options).parse();
}
