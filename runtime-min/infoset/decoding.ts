import { DfdlError } from "../core/errors.js";

/* From the bytes of an XML or JSON document to its text. No byte is replaced or dropped. */

export interface Decoding {
  readonly name: string;
  /** Undefined for an encoding that is not known. It throws on bytes that are no character. */
  readonly decode: ((bytes: Uint8Array, isLast: boolean) => string) | undefined;
}

/** Chooses by the first `headBytes` of a document. */
export type DecodingChoice = (head: Uint8Array) => Decoding;

export const headBytes = 0x400;
/** A long document is decoded in pieces, since its text may not fit one string. */
const pieceBytes = 0x100000;

/** Node.js is far quicker without `stream`, which a piece that has only whole characters can do without. */
function utf8Decode(streaming: InstanceType<typeof TextDecoder>): Decoding["decode"] {
  const whole = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  let followsAscii = false;
  return (bytes, isLast) => {
    const startsWhole = followsAscii;
    followsAscii = (bytes.at(-1) ?? 0x80) < 0x80;
    if (startsWhole && followsAscii) return whole.decode(bytes);
    return streaming.decode(bytes, { stream: !isLast });
  };
}

export function hostDecoding(name: string): Decoding {
  try {
    const decoder = new TextDecoder(name, { fatal: true });
    if (decoder.encoding === "utf-8") return { name, decode: utf8Decode(decoder) };
    return { name, decode: (bytes, isLast) => decoder.decode(bytes, { stream: !isLast }) };
  } catch {
    return { name, decode: undefined };
  }
}

/** Tells UTF-16 by its byte-order mark, or by a first character that is ASCII. */
export function sniffEncoding([first, second]: Uint8Array): "utf-8" | "utf-16be" | "utf-16le" {
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  return "utf-8";
}

export const unicodeDecoding: DecodingChoice = (head) => hostDecoding(sniffEncoding(head));

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** Decodes an infoset that comes in chunks. */
export class InfosetDecoder {
  readonly #choose: DecodingChoice;
  #head: Uint8Array = new Uint8Array(0);
  #decoding: Decoding | undefined;

  constructor(choose: DecodingChoice) {
    this.#choose = choose;
  }

  decode(chunk: Uint8Array, isLast = false): string {
    let bytes = chunk;
    if (!this.#decoding) {
      bytes = joinBytes(this.#head, chunk);
      if (bytes.length < headBytes && !isLast) {
        this.#head = new Uint8Array(bytes);
        return "";
      }
      this.#decoding = this.#choose(bytes.subarray(0, headBytes));
    }
    const { name, decode } = this.#decoding;
    if (!decode) throw new DfdlError("unparse", `the infoset's encoding ${name} is not known`);
    try {
      return decode(bytes, isLast);
    } catch {
      throw new DfdlError("unparse", `the infoset cannot be read as ${name}`);
    }
  }
}

/** What takes the text of a document piece by piece. */
export interface TextReader<Result> {
  write(text: string): void;
  end(text?: string): Result;
}

/** Gives a whole document to a reader. */
export function readDocument<Result>(
  source: string | Uint8Array,
  choose: DecodingChoice,
  reader: TextReader<Result>,
): Result {
  if (typeof source === "string") return reader.end(source.replace(/^\ufeff/, ""));
  if (!ArrayBuffer.isView(source)) {
    throw new DfdlError("unparse", "the infoset must be a string or a Uint8Array");
  }
  const decoder = new InfosetDecoder(choose);
  let start = 0;
  for (; start + pieceBytes < source.length; start += pieceBytes) {
    reader.write(decoder.decode(source.subarray(start, start + pieceBytes)));
  }
  return reader.end(decoder.decode(source.subarray(start), true));
}
