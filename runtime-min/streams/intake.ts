import { DfdlError } from "../core/errors.js";

interface WebReader<Item> {
  read(): Promise<{ readonly done?: boolean | undefined; readonly value?: Item | undefined }>;
  cancel(reason?: unknown): Promise<void>;
  releaseLock(): void;
}

/** An iterable, such as a Node stream, or a Web stream. */
export type StreamSource<Item> =
  AsyncIterable<Item> | Iterable<Item> | { getReader(): WebReader<Item> };

export interface StreamControl {
  /** Ends the stream with the signal's reason, even while it waits for its source. */
  readonly signal?: AbortSignal;
}

type Read<Item> = Awaited<ReturnType<WebReader<Item>["read"]>>;

function isSource(source: unknown): boolean {
  const marks = ["getReader", Symbol.asyncIterator, Symbol.iterator];
  return typeof source === "object" && source !== null && marks.some((mark) => mark in source);
}

function readerOf<Item>(source: StreamSource<Item>): WebReader<Item> {
  if ("getReader" in source) return source.getReader();
  const iterator =
    Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  return {
    read: async () => iterator.next(),
    async cancel() {
      // An iterator cannot return while it waits, but a Node stream can be destroyed.
      if ("destroy" in source && typeof source.destroy === "function") source.destroy();
      await iterator.return?.();
    },
    releaseLock() {},
  };
}

/** What turns the items of a source into those of a stream. */
export interface Conversion<Item, Output> {
  readonly direction: "parse" | "unparse";
  /** Takes an item, the end, or nothing if the source was silent for `patienceMs`. */
  take(read: Read<Item> | undefined): Iterable<Output>;
  patienceMs?(): number | undefined;
}

/** Takes items from a source, one at a time and only when asked, and can let go at any moment. */
class Intake<Item> {
  readonly #reader: WebReader<Item>;
  readonly #signal: AbortSignal | undefined;
  readonly #onAbort = () => void this.close(this.#signal?.reason);
  #pending: Promise<Read<Item>> | undefined;
  #interrupt: ((nothing: undefined) => void) | undefined;
  #isExhausted = false;
  #isClosed = false;

  constructor(source: StreamSource<Item>, { signal }: StreamControl) {
    this.#reader = readerOf(source);
    this.#signal = signal;
    signal?.addEventListener("abort", this.#onAbort);
  }

  /** False once it is closed. Throws if that was by the signal. */
  get #isOpen(): boolean {
    this.#signal?.throwIfAborted();
    return !this.#isClosed;
  }

  async *pump<Output>(conversion: Conversion<Item, Output>): AsyncGenerator<Output, void> {
    try {
      while (this.#isOpen && !this.#isExhausted) {
        const read = await this.#read(conversion.patienceMs?.());
        if (!this.#isOpen) return;
        for (const output of conversion.take(read)) {
          yield output;
          if (!this.#isOpen) return;
        }
      }
    } catch (error) {
      await this.close(error);
      throw error;
    }
    await this.close();
  }

  /** Undefined if it is closed meanwhile, or if nothing comes in time. */
  async #read(patienceMs: number | undefined): Promise<Read<Item> | undefined> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      const read = await new Promise<Read<Item> | undefined>((resolve, reject) => {
        this.#interrupt = resolve;
        (this.#pending ??= this.#reader.read()).then(resolve, reject);
        if (patienceMs !== undefined) timer = setTimeout(() => resolve(undefined), patienceMs);
      });
      if (read) this.#pending = undefined;
      if (read?.done) this.#isExhausted = true;
      return read;
    } finally {
      clearTimeout(timer);
    }
  }

  /** Cancels the source unless it has ended. */
  async close(reason?: unknown): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#signal?.removeEventListener("abort", this.#onAbort);
    this.#interrupt?.(undefined);
    // Whatever ended the stream says more than a failure to clean up after it.
    const cancelled = this.#isExhausted ? undefined : this.#reader.cancel(reason).catch(() => {});
    this.#reader.releaseLock();
    if (!this.#pending) await cancelled;
  }
}

/** A stream that reads its source only when asked, and cancels it if it ends first. */
export function convertStream<Item, Output>(
  source: StreamSource<Item>,
  control: StreamControl,
  conversion: Conversion<Item, Output>,
): AsyncIterableIterator<Output> {
  if (!isSource(source)) {
    throw new DfdlError(conversion.direction, "the source must be a stream or an iterable");
  }
  const intake = new Intake(source, control);
  const outputs = intake.pump(conversion);
  return {
    next: () => outputs.next(),
    // A generator alone would not return until the source had given its next item.
    async return() {
      await intake.close();
      return outputs.return();
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
