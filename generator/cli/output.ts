import { randomUUID } from "node:crypto";
import {
  closeSync,
  fchmodSync,
  fstatSync,
  ftruncateSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { withFile, writeWhole } from "./files.js";
import { Spool } from "./spool.js";

/** Where a command writes, piece by piece. */
export interface Output {
  write(content: string | Uint8Array): void;
  /** Without `isComplete`, a document leaves no file behind. */
  close(isComplete: boolean): void;
}

export const noOutput: Output = { write() {}, close() {} };

const standardOutput: Output = {
  write(content) {
    // The stream may keep what it is given, and the caller may write over its bytes.
    if (content.length > 0)
      process.stdout.write(typeof content === "string" ? content : Buffer.from(content));
  },
  close() {},
};

function fileOutput(file: string, descriptor: number): Output {
  return {
    write(content) {
      const bytes = typeof content === "string" ? Buffer.from(content) : content;
      withFile("write", file, () => writeWhole(descriptor, bytes));
    },
    close: () => withFile("write", file, () => closeSync(descriptor)),
  };
}

export function isStandardOutput(file: string): boolean {
  return /^(?:-|\/dev\/stdout|\/(?:dev|proc\/self)\/fd\/1)$/.test(file);
}

/** What the caller has opened, perhaps to append to it. It is neither replaced nor opened again. */
function inheritedOutput(file: string): Output | undefined {
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(file)?.[1];
  if (isStandardOutput(file)) return standardOutput;
  if (number === undefined && file !== "/dev/stderr") return undefined;
  return { ...fileOutput(file, Number(number ?? 2)), close() {} };
}

/** Passes on what was written only if it is complete. */
function heldOutput(output: Output): Output {
  const spool = new Spool();
  return {
    write: (content) => spool.append(content),
    close(isComplete) {
      try {
        if (isComplete) for (const chunk of spool.chunks()) output.write(chunk);
      } finally {
        spool.close();
        output.close(isComplete);
      }
    },
  };
}

const endingSignals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** The file that a link names, although it does not exist yet. */
function endOfLinks(file: string): string {
  if (!lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  return endOfLinks(resolve(realpathSync(dirname(file)), readlinkSync(file)));
}

function replacingOutput(file: string, existing: Stats | undefined): Output {
  const target = existing ? realpathSync(file) : endOfLinks(file);
  const temporary = join(dirname(target), `.${basename(target)}.${randomUUID()}.tmp`);
  const descriptor = openSync(temporary, "wx", existing?.mode ?? 0o666);
  const output = fileOutput(file, descriptor);
  const cleanUp = () => {
    for (const signal of endingSignals) process.off(signal, interrupt);
    rmSync(temporary, { force: true });
  };
  const interrupt = (signal: NodeJS.Signals) => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of endingSignals) process.on(signal, interrupt);
  if (existing) fchmodSync(descriptor, existing.mode);
  return {
    write: output.write,
    close(isComplete) {
      try {
        output.close(isComplete);
        if (isComplete) withFile("write", file, () => renameSync(temporary, target));
      } finally {
        cleanUp();
      }
    },
  };
}

function growingOutput(file: string, existed: boolean): Output {
  const descriptor = openSync(file, "w");
  const { write, close } = fileOutput(file, descriptor);
  let wholeBytes = 0;
  return {
    write(content) {
      write(content);
      wholeBytes += Buffer.byteLength(content);
    },
    close(isComplete) {
      // A write that failed may have left part of a record.
      const isCut = !isComplete && fstatSync(descriptor).size > wholeBytes;
      if (isCut) withFile("write", file, () => ftruncateSync(descriptor, wholeBytes));
      close(isComplete);
      if (!isComplete && !existed && wholeBytes === 0) rmSync(file, { force: true });
    },
  };
}

/** Whether a document that turns out bad leaves nothing there, at no cost. */
export function isReplaceable(file: string): boolean {
  return (
    !inheritedOutput(file) &&
    withFile("write", file, () => statSync(file, { throwIfNoEntry: false })?.isFile() ?? true)
  );
}

/**
 * One document. A file is written whole or not at all. With `mayFail`, so is what cannot be taken
 * back, such as standard output.
 */
export function openDocumentOutput(file: string, mayFail = false): Output {
  const direct = (output: Output) => (mayFail ? heldOutput(output) : output);
  const inherited = inheritedOutput(file);
  if (inherited) return direct(inherited);
  return withFile("write", file, () => {
    const existing = statSync(file, { throwIfNoEntry: false });
    // Renaming would put a plain file in the place of a device or a pipe.
    if (existing && !existing.isFile()) return direct(fileOutput(file, openSync(file, "w")));
    return replacingOutput(file, existing);
  });
}

/** Records that are each whole. A new file keeps those before an error, and an old one stays. */
export function openRecordOutput(file: string): Output {
  return (
    inheritedOutput(file) ??
    withFile("write", file, () => {
      const existing = statSync(file, { throwIfNoEntry: false });
      const isWorthKeeping = existing?.isFile() && existing.size > 0;
      if (isWorthKeeping) return replacingOutput(file, existing);
      return growingOutput(file, existing !== undefined);
    })
  );
}

/** Runs `work`, and closes the output as complete unless that throws. */
export async function writingTo<T>(output: Output, work: () => Promise<T>): Promise<T> {
  let isComplete = false;
  try {
    const result = await work();
    isComplete = true;
    return result;
  } finally {
    output.close(isComplete);
  }
}

export function writeDocument(file: string, content: string | Uint8Array): Promise<void> {
  const output = openDocumentOutput(file);
  return writingTo(output, async () => output.write(content));
}
