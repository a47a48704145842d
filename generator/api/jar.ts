import { readFileSync, statSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import { crc32Of } from "../../runtime-min/layers/crc.js";

/* Reads the files of a JAR, which is a ZIP archive (PKWARE's APPNOTE, section 4.3). */

const signatures = { end: 0x06054b50, end64: 0x06064b50, locator64: 0x07064b50, entry: 0x02014b50 };
const methods = { stored: 0, deflated: 8 };

/** No schema is as large, and a small archive can stand for gigabytes. */
const maxEntryBytes = 0x10000000;

export class Jar {
  readonly #bytes: Buffer;
  /** Where the central directory describes each file. */
  readonly #entries = new Map<string, number>();

  /** Throws if the bytes are no archive. */
  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    const [start, end] = this.#directory();
    for (let at = start; at < end;) {
      if (bytes.readUInt32LE(at) !== signatures.entry) throw new Error("its directory is damaged");
      const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
      this.#entries.set(bytes.toString("utf8", at + 46, nameEnd), at);
      at = nameEnd + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32);
    }
  }

  #directory(): [start: number, end: number] {
    const bytes = this.#bytes;
    let at = bytes.length - 22;
    while (at >= 0 && bytes.readUInt32LE(at) !== signatures.end) at--;
    if (at < 0) throw new Error("it is no ZIP archive, or is cut short");
    let [size, start] = [bytes.readUInt32LE(at + 12), bytes.readUInt32LE(at + 16)];
    if (at >= 20 && bytes.readUInt32LE(at - 20) === signatures.locator64) {
      const wide = (offset: number) => Number(bytes.readBigUInt64LE(offset));
      const record = wide(at - 12);
      if (bytes.readUInt32LE(record) === signatures.end64)
        [size, start] = [wide(record + 40), wide(record + 48)];
    }
    return [start, start + size];
  }

  has(name: string): boolean {
    return !name.endsWith("/") && this.#entries.has(name);
  }

  read(name: string): Buffer {
    const [bytes, at] = [this.#bytes, this.#entries.get(name)];
    if (at === undefined) throw new Error("the archive has no such file");
    const method = bytes.readUInt16LE(at + 10);
    if (bytes.readUInt16LE(at + 8) & 1) throw new Error("it is encrypted");
    if (method !== methods.stored && method !== methods.deflated)
      throw new Error(`it is compressed by the unknown method ${method}`);
    const header = bytes.readUInt32LE(at + 42);
    const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
    const kept = bytes.subarray(start, start + bytes.readUInt32LE(at + 20));
    const content =
      method === methods.stored ? kept : inflateRawSync(kept, { maxOutputLength: maxEntryBytes });
    if (crc32Of(content, 0, content.length) >>> 0 !== bytes.readUInt32LE(at + 16))
      throw new Error("its checksum is wrong");
    return content;
  }
}

const opened = new Map<string, { readonly version: string; readonly jar: Jar }>();

/** Reads an archive, unless it is as it was the last time. */
export function openJar(file: string): Jar {
  const { ino, size, ctimeMs } = statSync(file);
  const version = `${ino} ${size} ${ctimeMs}`;
  if (opened.get(file)?.version !== version)
    opened.set(file, { version, jar: new Jar(readFileSync(file)) });
  return opened.get(file)!.jar;
}
