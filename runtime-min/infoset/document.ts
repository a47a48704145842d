import { DfdlError } from "../errors.js";
import { limitsOf, type LimitOptions } from "../options.js";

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

export function sniffEncoding(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const declared = /^<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)/.exec(head)?.[1];
  // A declaration that was legible as single bytes cannot be right about UTF-16.
  return declared === undefined || /^utf-?16/i.test(declared) ? "utf-8" : declared;
}

/** TextDecoder takes ISO-8859-1 to mean windows-1252, so the bytes are widened instead. */
function decodeTrueLatin1(bytes: Uint8Array): string {
  const units = new Uint8Array(bytes.length * 2);
  for (let index = 0; index < bytes.length; index++) units[index * 2] = bytes[index]!;
  return new TextDecoder("utf-16le").decode(units);
}

/** The text of a document, by its byte-order mark or declaration (XML 1.0, appendix F). */
export function decodeInfosetDocument(source: string | Uint8Array): string {
  if (typeof source === "string") return source.startsWith("\ufeff") ? source.slice(1) : source;
  if (!ArrayBuffer.isView(source)) {
    throw new DfdlError("unparse", "the infoset must be a string or a Uint8Array");
  }
  const encoding = sniffEncoding(source);
  try {
    if (/^(iso[-_]?8859-1|latin-?1)$/i.test(encoding)) return decodeTrueLatin1(source);
    return new TextDecoder(encoding, { fatal: true }).decode(source);
  } catch {
    throw new DfdlError("unparse", `the infoset cannot be read as ${encoding}`);
  }
}

/** A place in a document, for the parsers of both formats. */
export class DocumentScanner {
  protected readonly source: string;
  protected index = 0;
  readonly #format: string;
  readonly #maxDepth: number;

  constructor(source: string, format: string, options: LimitOptions) {
    this.#maxDepth = limitsOf(options).maxInfosetDepth;
    this.source = source;
    this.#format = format;
  }

  protected fail(reason: string): never {
    const { source, index } = this;
    let line = 1;
    let start = 0;
    for (let end; (end = source.indexOf("\n", start)) >= 0 && end < index; start = end + 1) line++;
    const place = `line ${line}, column ${index - start + 1}`;
    throw new DfdlError("unparse", `malformed ${this.#format} at ${place}: ${reason}`);
  }

  protected checkDepth(depth: number): void {
    if (depth < this.#maxDepth) return;
    const reason = `the ${this.#format} infoset is nested more than maxInfosetDepth (${this.#maxDepth}) deep`;
    throw new DfdlError("limit", reason);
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
    if (end < 0) this.fail(`the document ends before ${terminator}`);
    this.index = end + terminator.length;
    return this.source.slice(start, end);
  }
}
