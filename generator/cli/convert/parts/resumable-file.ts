import {
  closeSync,
  fchmodSync,
  fdatasync,
  ftruncateSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { promisify } from "node:util";
import { fileError, readRange, withFile, writeWhole } from "../../files.js";
import { refuseToReplace } from "../../overwriting.js";
import { digestOf } from "./run-identity.js";

/** How much of a file is known to be good. */
export interface Extent {
  readonly length: number;
  /** Of its last bytes. */
  readonly digest: string;
}

const checkedBytes = 0x1000;

/** An output that outlasts a kill. As without --resume, it may grow under another name at first. */
export class ResumableFile {
  length = 0;
  readonly #file: string;
  readonly #target: string;
  readonly #path: string;
  readonly #descriptor: number;

  /** A new file of whole records grows under its own name. */
  static growsInPlace(file: string, isOneDocument: boolean): boolean {
    return !isOneDocument && !statSync(file, { throwIfNoEntry: false })?.size;
  }

  /** `inputs` must not be written over. */
  constructor(file: string, isInPlace: boolean, inputs: readonly string[]) {
    const existing = statSync(file, { throwIfNoEntry: false });
    this.#file = file;
    this.#target = existing ? realpathSync(file) : file;
    this.#path = isInPlace ? this.#target : `${this.#target}.partial`;
    refuseToReplace(this.#path, "an input", inputs);
    this.#descriptor = withFile("write", this.#path, () => openSync(this.#path, "a+"));
    if (existing && !isInPlace) fchmodSync(this.#descriptor, existing.mode);
  }

  get extent(): Extent {
    return { length: this.length, digest: this.#digestBefore(this.length) };
  }

  has({ length, digest }: Extent): boolean {
    return this.#digestBefore(length) === digest;
  }

  /** Drops what a run wrote after its last checkpoint. */
  cutTo(length: number): void {
    withFile("write", this.#path, () => ftruncateSync(this.#descriptor, length));
    this.length = length;
  }

  readonly write = (content: string | Uint8Array): void => {
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    withFile("write", this.#path, () => writeWhole(this.#descriptor, bytes));
    this.length += bytes.length;
  };

  async sync(): Promise<void> {
    await promisify(fdatasync)(this.#descriptor).catch((error: unknown) => {
      throw fileError("write", this.#path, error);
    });
  }

  /** Leaves the file for a later run. */
  leave(): void {
    closeSync(this.#descriptor);
  }

  /** Without `isComplete`, only the records of a new file stay. */
  close(isComplete: boolean): void {
    withFile("write", this.#file, () => {
      closeSync(this.#descriptor);
      const isInPlace = this.#path === this.#target;
      if (isComplete && !isInPlace) renameSync(this.#path, this.#target);
      if (!isComplete && (!isInPlace || this.length === 0)) rmSync(this.#path, { force: true });
    });
  }

  #digestBefore(end: number): string {
    const read = () => readRange(this.#descriptor, Math.max(end - checkedBytes, 0), end);
    return digestOf(withFile("read", this.#path, read));
  }
}
