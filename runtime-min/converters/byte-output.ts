import type { DirectOutput } from "./direct.js";

/** Bytes that grow as they are written. What is not yet accepted can be taken back. */
export class ByteOutput implements DirectOutput {
  bytes = new Uint8Array(0x800);
  view = new DataView(this.bytes.buffer);
  length = 0;
  isWritten = false;
  /** Whether the plain parser may write the next record. */
  isDirect = false;
  private acceptedBytes = 0;
  readonly #encoder = new TextEncoder();

  /** Takes back all that is not accepted. */
  discard(): void {
    this.length = this.acceptedBytes;
    this.isWritten = false;
  }

  restart(): boolean {
    this.discard();
    return this.isDirect;
  }

  accept(): void {
    this.acceptedBytes = this.length;
    this.isWritten = false;
  }

  /** What has been accepted and not yet taken. It is valid until more is written. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.acceptedBytes);
    this.length = this.acceptedBytes = 0;
    return taken;
  }

  /** Makes room for so many more bytes. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.#grow(this.length + count);
  }

  #grow(capacity: number): void {
    const grown = new Uint8Array(Math.max(capacity, Math.min(this.bytes.length * 2, 2 ** 32 - 1)));
    grown.set(this.bytes);
    this.use(grown);
  }

  /** Goes on in other memory, which has all that is written so far. */
  use(bytes: Uint8Array<ArrayBuffer>): void {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  /** Adds text as UTF-8. */
  write(text: string): void {
    this.reserve(text.length * 3);
    const { bytes } = this;
    let at = this.length;
    let index = 0;
    // Encoding costs a view and a call, which a few characters are not worth.
    const end = text.length <= 32 ? text.length : 0;
    for (let code; index < end && (code = text.charCodeAt(index)) < 0x80; index++)
      bytes[at++] = code;
    if (index < text.length)
      at += this.#encoder.encodeInto(text.slice(index), bytes.subarray(at)).written;
    this.length = at;
  }
}
