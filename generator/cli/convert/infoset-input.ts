import { getHeapSpaceStatistics, getHeapStatistics } from "node:v8";
import { DfdlError } from "../../../runtime-min/core/errors.js";
import { ExiDecoder } from "../../../runtime-min/exi/decoder.js";
import { InfosetDecoder, unicodeDecoding } from "../../../runtime-min/infoset/decoding.js";
import type { ElementInfo } from "../../../runtime-min/infoset/description.js";
import type { InfosetNode } from "../../../runtime-min/infoset/document.js";
import { JsonInfosetParser } from "../../../runtime-min/infoset/json-parser.js";
import { QuickJsonReader } from "../../../runtime-min/infoset/quick/json-reader.js";
import { QuickXmlReader } from "../../../runtime-min/infoset/quick/xml-reader.js";
import { infosetFromNodes } from "../../../runtime-min/infoset/read-nodes.js";
import { XmlInfosetParser } from "../../../runtime-min/infoset/xml-parser.js";
import { anyXmlDecoding } from "../../xml/xml-encodings.js";
import type { ConversionFlags } from "../flags.js";
import type { Input } from "../input.js";
import { guessInfosetFlags, sampleBytes } from "../misreadings.js";
import { SpooledValues } from "./exi/spooled-values.js";
import { RecordShortcut } from "./record-shortcut.js";
import type { RecordSieve } from "./record-sieve.js";

/** The part of the heap's limit that V8 keeps for young objects. */
const youngBytes = 48 * 0x100000;

/** V8 would abort the process. It collects before garbage alone could bring the heap this far. */
function checkHeap(): void {
  const limitBytes = getHeapStatistics().heap_size_limit - youngBytes;
  const usedBytes = getHeapSpaceStatistics()
    .filter(({ space_name }) => !space_name.startsWith("new"))
    .reduce((total, { space_used_size }) => total + space_used_size, 0);
  if (limitBytes < youngBytes || usedBytes < limitBytes * 0.85) return;
  throw new DfdlError(
    "limit",
    "the infoset is too large for the heap of Node.js; name the repeating element that holds " +
      "most of it with --records, or raise --max-old-space-size in NODE_OPTIONS",
  );
}

/** The quick reader does not watch the heap, so it gets a text only with this much to spare. */
const heapPerTextByte = 64;

async function* resumed(
  held: Uint8Array[],
  rest: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  for (let chunk; (chunk = held.shift());) yield chunk;
  yield* rest;
}

interface NodeReader {
  write(chunk: Uint8Array): void;
  end(): InfosetNode[];
  close?(): void;
}

function textReader(
  { infosetType, limit = {} }: ConversionFlags,
  root: ElementInfo,
  sieve?: RecordSieve,
): NodeReader {
  const isJson = infosetType === "json";
  const decoder = new InfosetDecoder(isJson ? unicodeDecoding : anyXmlDecoding);
  const shortcut = sieve && new RecordShortcut(sieve, isJson);
  const Parser = isJson ? JsonInfosetParser : XmlInfosetParser;
  const parts = [{ limits: limit }, sieve?.listener, shortcut] as const;
  const parser = (!isJson && root.xml?.parser?.(...parts)) || new Parser(...parts);
  return {
    write(chunk) {
      parser.write(decoder.decode(chunk));
      checkHeap();
    },
    end: () => parser.end(decoder.decode(new Uint8Array(0), true)),
  };
}

/** A byte of EXI may stand for several elements, so the heap is checked more often than for text. */
const exiPieceBytes = 0x4000;

function exiReader({ exi, limit = {} }: ConversionFlags, sieve?: RecordSieve): NodeReader {
  const values = new SpooledValues();
  const decoder = new ExiDecoder(exi!.schema, { limits: limit }, sieve?.listener, values);
  return {
    write(chunk) {
      for (let at = 0; at < chunk.length; at += exiPieceBytes) {
        decoder.write(chunk.subarray(at, at + exiPieceBytes));
        checkHeap();
      }
    },
    end: () => decoder.end(),
    close: () => values.close(),
  };
}

/** One XML, JSON or EXI document, which is read in pieces. */
export class InfosetInput {
  readonly #input: Input;
  readonly #flags: ConversionFlags;
  readonly #root: ElementInfo;
  #start = Buffer.alloc(0);

  constructor(input: Input, flags: ConversionFlags, root: ElementInfo) {
    this.#input = input;
    this.#root = root;
    this.#flags = flags;
  }

  /** The whole infoset. A text that is small beside the heap goes to the quick reader first. */
  async readValue(): Promise<unknown> {
    const root = this.#root;
    const chunks = this.#input.chunks();
    const held: Uint8Array[] = [];
    const maxHeldBytes = (getHeapStatistics().heap_size_limit - youngBytes) / heapPerTextByte;
    while (!this.#flags.exi && this.#input.readBytes <= maxHeldBytes) {
      const next = await chunks.next();
      if (!next.done) {
        held.push(Buffer.from(next.value));
        continue;
      }
      const Reader = this.#flags.infosetType === "json" ? QuickJsonReader : QuickXmlReader;
      const limits = this.#flags.limit ?? {};
      const value = new Reader().readDocument(root, Buffer.concat(held), { limits });
      if (value !== undefined) return value;
      break;
    }
    const nodes = await this.#parse(resumed(held, chunks));
    return this.matched(() => infosetFromNodes(root, nodes));
  }

  /** The top level of the document, less what `sieve` takes out. */
  read(sieve: RecordSieve, onChunk: () => void): Promise<InfosetNode[]> {
    return this.#parse(this.#input.chunks(), sieve, onChunk);
  }

  /** Runs what matches the document with the schema. */
  matched(match: () => unknown): unknown {
    try {
      return match();
    } catch (error) {
      throw this.#explained(error);
    }
  }

  async #parse(
    chunks: AsyncIterable<Uint8Array>,
    sieve?: RecordSieve,
    onChunk?: () => void,
  ): Promise<InfosetNode[]> {
    const reader = this.#flags.exi
      ? exiReader(this.#flags, sieve)
      : textReader(this.#flags, this.#root, sieve);
    this.#start = Buffer.alloc(0);
    try {
      for await (const chunk of chunks) {
        if (this.#start.length < sampleBytes) this.#start = Buffer.concat([this.#start, chunk]);
        reader.write(chunk);
        onChunk?.();
      }
      return reader.end();
    } catch (error) {
      throw this.#explained(error);
    } finally {
      reader.close?.();
    }
  }

  /** Adds to an error in the infoset the flags that its look asks for. */
  #explained(error: unknown): unknown {
    if (error instanceof DfdlError) error.message += guessInfosetFlags(this.#start, this.#flags);
    return error;
  }
}
